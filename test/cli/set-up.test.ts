// What a clone builds, and when. Its build steps are stand-ins that only write their files and a line of a log.
import { cpSync, existsSync, mkdirSync, readFileSync, rmSync, symlinkSync, utimesSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

/** It stands for npm, and copies a step's files from this clone. */
const NPM = `#!/bin/sh
[ "$1" = ci ] && { echo ci >> log; mkdir -p node_modules; touch node_modules/.package-lock.json; exit; }
step=$3; shift 3; [ "$1" = -- ] && shift
echo $step "$@" >> log
mkdir -p wasm dist/bundle
case $step in
  build:kernels) for name; do cp ${resolve('wasm')}/$name.* wasm; done ;;
  build:modules) touch dist/index.node.js; [ $2 = false ] || touch dist/index.node.d.ts ;;
  build:programs) touch dist/bundle/licences.txt ;;
  build:explorer) mkdir -p dist/site; echo page > dist/site/index.html ;;
esac
`;

function freshClone() {
  const path = scratchFolder();
  for (const name of ['scripts/set-up.mjs', 'asconfig.json', 'package.json']) cpSync(name, path(name));
  for (const name of ['src', 'assembly', 'bin']) mkdirSync(path(name));
  writeFileSync(path('bin', 'npm'), NPM, { mode: 0o755 });
  for (const name of ['package-lock.json', 'src/index.ts', 'assembly/index.ts']) {
    writeFileSync(path(name), '');
    utimesSync(path(name), 1, 1);
  }
  /** Runs a program of the clone. Its `steps` are the builds that it started, in alphabetical order. */
  async function node(program, ...args) {
    writeFileSync(path('log'), '');
    const variables = [`PATH=${path('bin')}:${process.env.PATH}`, 'npm_lifecycle_event='];
    const ended = await start('env', [...variables, process.execPath, path(program), ...args]).ended;
    return { ...ended, steps: readFileSync(path('log'), 'utf8').split('\n').filter(Boolean).sort() };
  }
  return { path, node, setUp: async (...parts) => (await node('scripts/set-up.mjs', ...parts)).steps };
}

test('npm start builds only what a run needs, and a whole set-up then builds only the rest', async () => {
  const { setUp } = freshClone();
  const [, part] = /set-up\.mjs (\w+) &&/.exec(JSON.parse(readFileSync('package.json', 'utf8')).scripts.start);
  const modules = (withTypes) => [`build:modules --declaration ${withTypes}`, 'build:programs'];
  expect(await setUp(part)).toEqual(['build:kernels map terrain simd', ...modules(false), 'ci']);
  expect(await setUp(part)).toEqual([]);
  const others = 'build:kernels simd-f64 simd-fma scalar native-8 native-16';
  expect(await setUp()).toEqual(['build:explorer', others, ...modules(true)]);
  expect(await setUp()).toEqual([]);
});

test('after a change to the kernel, no part of the earlier sources is left to be used', async () => {
  const { path, setUp } = freshClone();
  await setUp();
  writeFileSync(path('assembly/index.ts'), 'changed');
  expect(await setUp('run')).toEqual(['build:kernels map terrain simd']);
  expect(['wasm/scalar.wasm', 'wasm/native-8.c.gz', 'dist/site'].filter((name) => existsSync(path(name)))).toEqual([]);
});

test('the command builds a kernel or the explorer when it first needs them, but not in an installed package', async () => {
  const { path, node, setUp } = freshClone();
  await setUp('run');
  rmSync(path('node_modules'), { recursive: true });
  symlinkSync(resolve('node_modules'), path('node_modules'));
  for (const name of ['dist/bundle', 'dist/cli/main.js']) cpSync(name, path(name), { recursive: true });
  const run = (kernel) =>
    node('dist/cli/main.js', 'run', '--set', 'sampling.positions=2', '--kernel', kernel, '--json');
  const { stdout, steps } = await run('scalar');
  expect([JSON.parse(stdout).kernel.name, steps]).toEqual(['scalar', ['build:kernels scalar']]);
  rmSync(path('scripts'), { recursive: true });
  expect(await run('simd-f64')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('is not built'),
    steps: [],
  });
  cpSync('scripts/set-up.mjs', path('scripts/set-up.mjs'));
  expect(await node('dist/cli/main.js', 'explore', '--out', path('page'))).toMatchObject({
    status: 0,
    steps: ['build:explorer', 'build:kernels simd-f64 simd-fma'],
  });
});
