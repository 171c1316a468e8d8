// The files that a command reads, which it must never write over.
import { existsSync } from 'node:fs';
import { readdir, realpath, stat } from 'node:fs/promises';
import { basename, dirname, join, normalize, resolve } from 'node:path';
import { InputError } from '../errors.js';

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

/** Refuses a folder in which a report would replace an input. */
export async function checkFolderNotOverwritten(folder: string, inputs: Input[]): Promise<void> {
  const { isFileOfAnyReport } = await import('../output/figures/report-files.js');
  const names = [...(await readdir(normalize(folder)).catch(() => [])), ...inputs.map(({ path }) => basename(path))];
  const targets = names.filter((name) => isFileOfAnyReport(name.toLowerCase()));
  // Where the disk tells cases apart, Map.csv is not the map.csv that is written.
  await checkNotOverwritten(
    '--out',
    folder,
    inputs,
    targets.map((name) => join(folder, name.toLowerCase())),
  );
}
