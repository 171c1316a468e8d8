import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, inject } from 'vitest';
import { start } from './command.js';
import { until } from './redis.js';

/** Runs a program that must succeed, and returns what it printed. */
export async function run(cwd, program, ...args) {
  const { status, stdout, stderr } = await start(program, args, cwd).ended;
  expect(status, stdout + stderr).toBe(0);
  return stdout;
}

/** Packs the package as it is built, and returns the tarball's path. */
async function pack(folder) {
  const packed = await run('.', 'npm', 'pack', '--ignore-scripts', '--silent', '--pack-destination', folder);
  return join(folder, packed.trim().split('\n').at(-1));
}

/** Makes a project that has nothing but the package. */
export async function install(folder, source) {
  mkdirSync(folder);
  writeFileSync(join(folder, 'package.json'), '{ "type": "module" }');
  await run(folder, 'npm', 'install', '--prefer-offline', '--no-audit', source);
}

/** The tarball, and a project that has installed it. The first test file to ask makes them, and the others wait. */
export async function installedPackage() {
  const folder = join(inject('sharedFolder'), 'package');
  const [project, record] = [join(folder, 'project'), join(folder, 'outcome.json')];
  // It gives a path only to the one caller that made the folder.
  if (mkdirSync(folder, { recursive: true })) {
    const outcome = await pack(folder)
      .then((tarball) => install(project, tarball).then(() => ({ tarball })))
      .catch((error) => ({ failure: String(error) }));
    writeFileSync(`${record}.part`, JSON.stringify(outcome));
    renameSync(`${record}.part`, record);
  }
  await until(() => existsSync(record), 600);
  const { tarball, failure } = JSON.parse(readFileSync(record, 'utf8'));
  if (failure) throw new Error(failure);
  return { tarball, project };
}
