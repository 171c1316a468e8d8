import { join, resolve } from 'node:path';
import { madeOnce, run } from './installed.js';

/** The Python of a fresh environment outside the checkout, with a wheel that was built here. Its tools are conda-forge's. */
export const installedWheel = () =>
  madeOnce('wheel', async (folder) => {
    const python = join(folder, 'environment/bin/python');
    const tools = [process.execPath, resolve('scripts/python-tools.mjs'), 'python'];
    await run(folder, ...tools, '-m', 'venv', '--system-site-packages', '--without-pip', 'environment');
    await run(folder, python, '-B', '-m', 'pip', 'wheel', '--no-index', '--no-deps', resolve('python'));
    await run(folder, python, '-m', 'pip', 'install', '--no-index', '--find-links', '.', 'mimocell');
    return { python };
  });
