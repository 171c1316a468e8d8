import { randomBytes } from 'node:crypto';
import { renameSync, rmSync, writeFileSync } from 'node:fs';
import { access, constants, mkdir, open, realpath, rm, stat, writeFile, type FileHandle } from 'node:fs/promises';
import { dirname, resolve, sep } from 'node:path';
import { InputError, MimocellError } from '../../errors.js';
import { fileFault } from '../../scenario/file.node.js';

/** The folder stays as it is written: `join` would shorten `missing/..`, which the system does not. */
const temporaryIn = (folder: string): string => `${folder}${sep}.mimocell-${randomBytes(6).toString('hex')}.tmp`;

export const isTemporary = (name: string): boolean => /^\.mimocell-[\da-f]{12}\.tmp$/.test(name);

/** The file that writing to `path` replaces, behind any symbolic link, with its mode if it exists. */
async function targetOf(path: string): Promise<{ target: string; mode?: number }> {
  if (path === '' || /[/\\]$/.test(path)) throw new Error('that is not the name of a file');
  const status = await statIfAny(path);
  if (!status) return { target: path };
  if (!status.isFile()) throw new Error(status.isDirectory() ? 'it is a folder' : 'it is not an ordinary file');
  await access(path, constants.W_OK);
  return { target: await realpath(path), mode: status.mode };
}

export function statIfAny(path: string) {
  return stat(path).catch((error: NodeJS.ErrnoException) =>
    error.code === 'ENOENT' ? undefined : Promise.reject(error),
  );
}

export type Content = string | Uint8Array | Iterable<string> | ((file: FileHandle) => Promise<void>);

const temporaries = new Set<string>();

/** For a process that is about to exit in the middle of a write. */
export function removeTemporaryFiles(): void {
  for (const path of temporaries) rmSync(path, { force: true });
}

/**
 * Writes files that belong together. All are filled under temporary names first. Then, with nothing awaited, the
 * `outdated` ones go and the new ones take their places in order, so that a kill leaves no old file beside a new one.
 */
export async function writeFilesAtomic(files: Iterable<[string, Content]>, outdated: string[] = []): Promise<void> {
  const staged: { path: string; temporary: string; target: string }[] = [];
  let current = '';
  try {
    for (const [path, data] of files) {
      const { target, mode } = await targetOf((current = path));
      const temporary = temporaryIn(dirname(target));
      staged.push({ path, temporary, target });
      temporaries.add(temporary);
      const file = await open(temporary, 'wx', mode);
      try {
        await (typeof data === 'function' ? data(file) : writeFile(file, data));
        await file.sync();
      } finally {
        await file.close();
      }
    }
    // The first file is replaced in one step, so it is never missing.
    const replaced = staged.slice(1).map(({ target }) => target);
    for (current of [...outdated, ...replaced.toReversed()]) rmSync(current, { force: true });
    for (const { path, temporary, target } of staged) {
      current = path;
      renameSync(temporary, target);
    }
  } catch (error) {
    for (const { temporary } of staged) await rm(temporary, { force: true }).catch(() => {});
    if (error instanceof MimocellError) throw error;
    throw new MimocellError(`Cannot write ${current}: ${fileFault(error)}.`);
  } finally {
    for (const { temporary } of staged) temporaries.delete(temporary);
  }
}

/** Writes a file whole or not at all. `data` may be a function that fills it. */
export const writeFileAtomic = (path: string, data: Content): Promise<void> => writeFilesAtomic([[path, data]]);

async function probe(path: string, findFolder: () => Promise<string>): Promise<void> {
  try {
    const temporary = temporaryIn(await findFolder());
    try {
      writeFileSync(temporary, '\n', { flag: 'wx' });
    } finally {
      rmSync(temporary, { force: true });
    }
  } catch (error) {
    throw new InputError(`Cannot write ${path || '""'}: ${fileFault(error)}.`);
  }
}

/** Throws an `InputError` unless `writeFileAtomic` could write this file. It leaves nothing behind. */
export function checkWritable(path: string): Promise<void> {
  return probe(path, async () => dirname((await targetOf(path)).target));
}

/** Throws an `InputError` unless this folder takes files, or could be made. It leaves nothing behind. */
export function checkWritableFolder(path: string): Promise<void> {
  return probe(path, async () => {
    if (path === '') throw new Error('that is not the name of a folder');
    for (let folder = resolve(path); ; folder = dirname(folder)) {
      const status = await statIfAny(folder);
      if (status?.isDirectory() || folder === dirname(folder)) return folder;
      if (status) throw new Error('it is a file, not a folder');
    }
  });
}

/** Makes a folder for files, or throws an `InputError`. */
export async function prepareFolder(path: string): Promise<void> {
  await checkWritableFolder(path);
  await mkdir(path, { recursive: true }).catch((error) => {
    throw new InputError(`Cannot write ${path}: ${fileFault(error)}.`);
  });
}
