// The native kernel for tests. A compile takes long, so the integration tests share one.
import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { installedPackage, madeOnce, run } from './installed.js';

/** The cache that the installed package has built its add-on into, that add-on's name there, and the package's command. */
export const installedAddon = () =>
  madeOnce('native', async (folder) => {
    const [{ project }, cache] = [await installedPackage(), join(folder, 'cache')];
    const main = join(project, 'node_modules/mimocell/dist/cli/main.js');
    await run(project, 'env', `MIMOCELL_CACHE=${cache}`, process.execPath, main, 'kernels', '--build');
    return { cache, name: readdirSync(cache)[0], main };
  });

/** Writes a stand-in for a compiler, and returns a value for CC. It links by copying a built add-on, and adds a line to `FILE.log`. */
export function copyingCompiler(file, { cache, name }) {
  const link = `sleep 1; echo linked >> ${file}.log; cp ${join(cache, name)} kernel.node`;
  writeFileSync(file, `case "$*" in *kernel.node) ${link} ;; esac\n`);
  return `sh ${file}`;
}
