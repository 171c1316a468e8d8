// Reads a file or a folder of paths, in any of the formats, and opens it for the engines.
import { createHash, type Hash } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { basename } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { InputError } from '../../errors.js';
import type { PathsFile, PathStore } from '../../radio/model/paths.js';
import { refuseUnreadable } from '../file.node.js';
import { openCopy, writeCopy, type Copy } from './cache.node.js';
import { deepMimoFour, deepMimoThree } from './deepmimo.node.js';
import { insite } from './insite.node.js';
import { ownLayout } from './own-layout.node.js';
import { packPlaces } from './pack.js';
import type { FoundPaths } from './source.js';

const FOLDER_FORMATS = [deepMimoFour, deepMimoThree, insite];

async function findPaths(path: string): Promise<FoundPaths> {
  if (!(await stat(path).catch(refuseUnreadable(path))).isDirectory()) {
    if (/\.p2m$|^BS\d+_UE_|_t\d+_tx\d+_r\d+\.|^params\./i.test(basename(path)))
      throw new InputError(`${path} is one of several files that belong together. Name its folder.`);
    return ownLayout(path);
  }
  // macOS leaves a hidden file beside each that it copies.
  const names = (await readdir(path).catch(refuseUnreadable(path))).filter((name) => !name.startsWith('.')).sort();
  for (const format of FOLDER_FORMATS) {
    const found = format(path, names);
    if (found) return found;
  }
  throw new InputError(
    `${path} has no paths. A folder must hold DeepMIMO's power_t*_tx*_r* or BS*_UE_*.mat files, or InSite's *.paths.*.p2m files.`,
  );
}

async function addBytes(hash: Hash, path: string): Promise<void> {
  if (!(await stat(path)).isFile()) throw new Error('it is not an ordinary file');
  for await (const chunk of createReadStream(path, { highWaterMark: 1 << 20 })) hash.update(chunk);
}

async function hashOf(path: string, { files }: FoundPaths): Promise<string> {
  const hash = createHash('sha256');
  for (const file of files) {
    if (file !== path) hash.update(`${basename(file)}\0`);
    await addBytes(hash, file).catch(refuseUnreadable(file));
  }
  return hash.digest('hex');
}

async function copyOf(path: string, found: FoundPaths, sha256: string): Promise<Copy> {
  const copy = await openCopy(sha256);
  if (copy) return copy;
  const source = await found.open();
  try {
    await writeCopy(sha256, (write) => packPlaces(path, source, write));
  } finally {
    source.close?.();
  }
  return (await openCopy(sha256))!;
}

/** Makes the copy again, from a file that must be as it was. */
async function restore({ path, sha256 }: PathsFile): Promise<Copy> {
  const found = await findPaths(path);
  if ((await hashOf(path, found)) === sha256) return copyOf(path, found, sha256);
  throw new InputError(
    `${path} has changed since this scenario was stored: its SHA-256 was ${sha256}. To use it as it is now, take it out of the scenario's files.`,
    'channel.file',
  );
}

export async function openPaths(file: PathsFile): Promise<PathStore> {
  const { summary, store } = (await openCopy(file.sha256)) ?? (await restore(file));
  const sizesOf = (own: Copy['summary']) => [own.sitePositions.length, own.places, own.hasMatrices, own.raysByTap];
  // The kernel's memory is laid out by these.
  if (isDeepStrictEqual(sizesOf(file), sizesOf(summary))) return store;
  throw new InputError(
    `What the scenario's files say of ${file.path} is not what it holds. Take it out of them.`,
    'files',
  );
}

/** @param held What a stored scenario keeps of it. It may since have moved, along with the scenario. */
export async function readPaths(path: string, held?: PathsFile): Promise<PathsFile> {
  if (held) {
    const file = existsSync(held.path) || !existsSync(path) ? held : { ...held, path };
    await openPaths(file);
    return file;
  }
  const found = await findPaths(path);
  const sha256 = await hashOf(path, found);
  return { path, sha256, ...(await copyOf(path, found, sha256)).summary };
}
