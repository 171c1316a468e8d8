import { build } from 'esbuild';
import { expect, test } from 'vitest';
import { start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

test.each(['esm', 'cjs'])('bundled for Node as %s, the library says to mark it external', async (format) => {
  const outfile = scratchFolder()('app', 'dist', format === 'esm' ? 'main.mjs' : 'main.cjs');
  const contents =
    "import { simulate } from './dist/index.node.js'; simulate().catch((error) => console.log(error.message));";
  const js =
    format === 'esm'
      ? "import { createRequire as requireAt } from 'node:module'; const require = requireAt(import.meta.url);"
      : '';
  await build({
    stdin: { contents, resolveDir: '.' },
    outfile,
    format,
    banner: { js },
    bundle: true,
    platform: 'node',
    logLevel: 'silent',
  });
  expect((await start(process.execPath, [outfile]).ended).stdout).toContain('--external:mimocell');
});
