// The explorer's built files, and a server that gives out those alone.
import { readdir, readFile } from 'node:fs/promises';
import { createServer, type Server } from 'node:http';
import { extname, join, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { InputError, MimocellError } from '../errors.js';
import { setUpIfMissing } from '../set-up.node.js';

/** The files' contents by their paths, such as `assets/index.js`. */
export type Site = Map<string, Buffer>;

export const HOST = '127.0.0.1';

const TYPES: Record<string, string> = {
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript; charset=utf-8',
  '.css': 'text/css; charset=utf-8',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** With these, a page's workers may share memory. */
const ISOLATION = { 'Cross-Origin-Opener-Policy': 'same-origin', 'Cross-Origin-Embedder-Policy': 'require-corp' };

const BUILT = fileURLToPath(new URL('../../dist/site', import.meta.url));

export async function readSite(folder = BUILT): Promise<Site> {
  if (folder === BUILT) await setUpIfMissing('explorer', join(BUILT, 'index.html'));
  const entries = await readdir(folder, { recursive: true, withFileTypes: true }).catch(() => {
    throw new MimocellError("The explorer is not built. Install mimocell again, with npm's scripts allowed.");
  });
  const site: Site = new Map();
  for (const entry of entries.filter((each) => each.isFile())) {
    const path = join(entry.parentPath, entry.name);
    site.set(relative(folder, path).replaceAll(sep, '/'), await readFile(path));
  }
  return site;
}

/** Listens on the loopback address. A request is looked up in `site`, and never reaches the file system. */
export function serveSite(site: Site, port: number, headers: Record<string, string> = ISOLATION): Promise<Server> {
  const server = createServer(({ method, url = '/', headers: { host = '' } }, response) => {
    const name = url.split('?')[0].replace(/\/$/, '/index.html').slice(1);
    const answer = (status: number, body: string | Buffer, type = 'text/plain; charset=utf-8'): void => {
      const own = { 'Content-Type': type, 'X-Content-Type-Options': 'nosniff', 'Cache-Control': 'no-cache' };
      response.writeHead(status, { ...headers, ...own, Allow: 'GET, HEAD' }).end(body);
    };
    // Another name means that some other site has pointed its own at this machine.
    if (!/^(127\.0\.0\.1|localhost)(:\d+)?$/i.test(host)) answer(403, `Open this page at ${HOST} or localhost.\n`);
    else if (method !== 'GET' && method !== 'HEAD') answer(405, 'This server only gives out files.\n');
    else if (site.has(name)) answer(200, site.get(name)!, TYPES[extname(name)]);
    else answer(404, 'The explorer has no such file.\n');
  });
  return new Promise((resolve, reject) => {
    server.on('error', ({ code, message }: NodeJS.ErrnoException) => {
      const reason = code === 'EADDRINUSE' ? 'it is in use' : code === 'EACCES' ? 'that is not allowed' : message;
      reject(new InputError(`Cannot listen on port ${port}: ${reason}. Choose another with --port.`, 'port'));
    });
    server.listen(port, HOST, () => resolve(server));
  });
}
