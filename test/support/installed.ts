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

/** What `make` returns in a folder of this name. The first test file to ask makes it, and the others wait. */
export async function madeOnce(name, make) {
  const folder = join(inject('sharedFolder'), name);
  const record = join(folder, 'outcome.json');
  // It gives a path only to the one caller that made the folder.
  if (mkdirSync(folder, { recursive: true })) {
    const outcome = await make(folder).catch((error) => ({ failure: String(error) }));
    writeFileSync(`${record}.part`, JSON.stringify(outcome));
    renameSync(`${record}.part`, record);
  }
  await until(() => existsSync(record), 600);
  const outcome = JSON.parse(readFileSync(record, 'utf8'));
  if (outcome.failure) throw new Error(outcome.failure);
  return outcome;
}

/** The tarball, and a project that has installed it. */
export const installedPackage = () =>
  madeOnce('package', async (folder) => {
    const [project, tarball] = [join(folder, 'project'), await pack(folder)];
    await install(project, tarball);
    return { tarball, project };
  });
