import { mkdirSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const SCRIPT = `import { simulate, type Scenario } from 'mimocell';
const scenario: Scenario = { csit: ['none'], sampling: { positions: 100 } };
// @ts-expect-error There is no such key.
export const wrong: Scenario = { bs: { antenas: 4 } };
const mean: number | undefined = (await simulate(scenario)).capacity.none?.ergodic.mean;
console.log(mean);
`;

async function run(cwd, program, ...args) {
  const { status, stdout, stderr } = await start(program, args, cwd).ended;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

test('installed from its tarball, the package runs the base case as a command and as a typed library', async () => {
  const path = scratchFolder();
  const packed = await run('.', 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', path());
  const user = path('user');
  mkdirSync(user);
  writeFileSync(path('user', 'package.json'), '{ "type": "module" }');
  writeFileSync(path('user', 'main.ts'), SCRIPT);
  await run(user, 'npm', 'install', '--prefer-offline', '--no-audit', path(packed.trim().split('\n').at(-1)));
  await run(user, resolve('node_modules/.bin/tsc'), '--strict', '--module', 'nodenext', 'main.ts');

  const fromLibrary = Number(await run(user, process.execPath, 'main.js'));
  const settings = ['--set', 'csit=none', '--set', 'sampling.positions=100', '--json'];
  const { capacity } = JSON.parse(await run(user, path('user', 'node_modules/.bin/mimocell'), 'run', ...settings));
  expect(capacity.none.ergodic.mean).toBe(fromLibrary);
  expect(Math.abs(fromLibrary - 8.655)).toBeLessThan(2 * capacity.none.ergodic.halfWidth);
});
