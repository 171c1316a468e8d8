import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';

const [SOURCE, BUILT] = ['../../src/', '../../dist/'].map((folder) => new URL(folder, import.meta.url).href);

/**
 * A Vite plugin that makes the source start its worker threads from dist/, as the installed package does. From the
 * source, each thread would compile the library again, and take ten times as long to start.
 */
export const builtWorkers = {
  name: 'built-workers',
  transform(code: string, id: string) {
    const url = pathToFileURL(resolve(id)).href;
    if (!url.startsWith(SOURCE) || !url.endsWith('.node.ts') || !code.includes('startThread(')) return undefined;
    const built = url.replace(SOURCE, BUILT).replace(/\.ts$/, '.js');
    return { code: code.replaceAll('import.meta.url', JSON.stringify(built)), map: null };
  },
};
