// The command starts from a bundle and its bytecode.
import { cpSync, readdirSync, readFileSync, renameSync, symlinkSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { simulate } from '../../src/index.node.js';
import { start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

test('V8 accepts the bytecode of the bundle', async () => {
  const program = "import { script } from './dist/bundle/launch.js'; console.log(script.cachedDataRejected);";
  expect((await start(process.execPath, ['--input-type=module', '-e', program]).ended).stdout).toBe('false\n');
});

test("without a module, a package or this Node's bytecode, the bundle alone gives the library's bits", async () => {
  const path = scratchFolder();
  for (const name of ['package.json', 'dist/bundle', 'dist/cli/main.js', 'dist/studies/worker.node.js'])
    cpSync(name, path(name), { recursive: true });
  symlinkSync(resolve('wasm'), path('wasm'));
  for (const name of readdirSync(path('dist/bundle')).filter((own) => own.endsWith('.bytecode')))
    renameSync(path('dist/bundle', name), path('dist/bundle', name.replace(process.version, 'v0.0.0')));
  const nr = { usersPerSector: 2, slots: 10, warmUpSlots: 5 };
  const scenario = { preset: 'imt2020-rural-a', network: { sites: 1 }, nr, sampling: { drops: 2 } };
  const flags = Object.entries(scenario).flatMap(([key, value]) => ['--set', `${key}=${JSON.stringify(value)}`]);
  const args = [path('dist/cli/main.js'), 'run', ...flags, '--threads', '2', '--json'];
  const { stdout, stderr } = await start(process.execPath, args).ended;
  expect(stdout, stderr).not.toBe('');
  expect(JSON.parse(stdout).system).toEqual(JSON.parse(JSON.stringify((await simulate(scenario)).system)));
});

test('the licence of every package in the bundle comes with it', () => {
  const licences = readFileSync('dist/bundle/licences.txt', 'utf8');
  const paths = readFileSync('dist/bundle/programs.js', 'utf8').matchAll(/node_modules\/((?:@[\w-]+\/)?[\w-]+)\//g);
  const names = new Set([...paths].map(([, name]) => name));
  expect(names).toContain('zod');
  for (const name of names) expect(licences).toContain(`# ${name}\n`);
});
