import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { start } from './command.js';

/** Runs a program that must succeed, and returns what it printed. */
export async function run(cwd, program, ...args) {
  const { status, stdout, stderr } = await start(program, args, cwd).ended;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** Packs the package as it is built, and returns the tarball's path. */
export async function pack(folder) {
  const packed = await run('.', 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder);
  return join(folder, packed.trim().split('\n').at(-1));
}

/** Makes a project that has nothing but the package. */
export async function install(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', source);
}
