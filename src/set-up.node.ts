// In a clone, `npm start` builds only what a default run needs. Any other part is built when it is first used.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { MimocellError } from './errors.js';

/** Builds a part of scripts/set-up.mjs, if its `product` is missing. An installed package has no scripts, and is left as it is. */
export async function setUpIfMissing(part: string, product: string | URL, signal?: AbortSignal): Promise<void> {
  const script = fileURLToPath(new URL('../scripts/set-up.mjs', import.meta.url));
  if (existsSync(product) || !existsSync(script)) return;
  const build = spawn(process.execPath, [script, '--only', part], { stdio: ['ignore', 2, 2], signal });
  const [status] = await once(build, 'exit').finally(() => signal?.throwIfAborted());
  if (status !== 0) throw new MimocellError(`${part} could not be built. Run "node scripts/set-up.mjs".`);
}
