// The files that a command reads, which it must never write over.
import { existsSync } from 'node:fs';
import { realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../errors.js';
import { getKey, isTree } from '../scenario/tree.js';

export interface Input {
  /** Such as `scenario`, as it follows "the" in a message. */
  role: string;
  path: string;
}

export const inputIfAny = (role: string, path?: string): Input[] => (path === undefined ? [] : [{ role, path }]);

/** A file that a stored scenario holds a copy of is not read, but is still the user's own. `path` is the store's. */
export function heldFiles(scenarios: readonly { files?: object }[], path = '.'): Input[] {
  const names = new Set(scenarios.flatMap(({ files }) => Object.keys(files ?? {})));
  return [...names]
    .flatMap((name) => [name, resolve(dirname(path), name)])
    .filter((name) => existsSync(name))
    .map((name) => ({ role: "scenario's file", path: name }));
}

/** Those of a result's own scenario, and of any that it holds in its points or to compare with. */
export function filesHeldBy(result: object, path?: string): Input[] {
  const holders = [result, getKey(result, 'points'), getKey(result, 'against')].flat().filter(isTree);
  return heldFiles(holders.map(({ scenario }) => scenario).filter(isTree), path);
}

/** The same for every name of a file, through links and on a disk that ignores case. The file need not exist yet. */
async function identityOf(path: string): Promise<string> {
  const found = await stat(path, { bigint: true }).catch(() => undefined);
  if (found?.ino) return `${found.dev}:${found.ino}`;
  return join(await realpath(dirname(path)).catch(() => resolve(dirname(path))), basename(path));
}

export const isSameFile = async (one: string, other: string): Promise<boolean> =>
  (await identityOf(one)) === (await identityOf(other));

/** @param targets The files that the flag would write, if they are not its value itself. */
export async function checkNotOverwritten(
  flag: string,
  value: string | undefined,
  inputs: Input[],
  targets?: string[],
) {
  if (!value) return;
  const written = new Set(await Promise.all((targets ?? [value]).map(identityOf)));
  for (const { role, path } of inputs) {
    if (!written.has(await identityOf(path))) continue;
    throw new InputError(`${flag} ${value} would overwrite the ${role} ${path}. Name another path.`);
  }
}
