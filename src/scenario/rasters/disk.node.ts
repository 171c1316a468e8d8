// The files of a raster, or of a folder of tiles, on the disk.
import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { readdir, stat } from 'node:fs/promises';
import { join, relative } from 'node:path';
import { InputError } from '../../errors.js';
import type { RasterFile } from '../embedded.js';
import { refuseUnreadable } from '../file.node.js';
import { LIMITS } from '../limits.js';
import { digestOf } from './digest.js';
import { isRasterPart, type LargeFile } from './raster.js';
import type { LargeFileFinder } from './relief.js';

/** Each read opens the file anew, so that thousands of tiles hold no descriptors. */
function fileAt(path: string, name: string, size: number): LargeFile {
  async function read(offset: number, length: number) {
    const bytes = new Uint8Array(Math.max(Math.min(length, size - offset), 0));
    let descriptor: number | undefined;
    try {
      descriptor = openSync(path, 'r');
      return bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, offset));
    } catch (error) {
      return refuseUnreadable(path)(error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  }
  return { name, size, read };
}

/** A file with any .prj file beside it, or the rasters of a folder in the order of their names. `name` is the scenario's own. */
export async function rasterFilesAt(path: string, name: string): Promise<LargeFile[]> {
  const unreadable = refuseUnreadable(path);
  const found = await stat(path).catch(unreadable);
  if (found.isFile()) {
    const beside = (own: string, end: string): string => own.replace(/(\.\w+)?$/, end);
    const end = /\.(tiff?|hgt|prj)$/i.test(path)
      ? undefined
      : ['.prj', '.PRJ'].find((own) => existsSync(beside(path, own)));
    const prj = end ? [fileAt(beside(path, end), beside(name, end), (await stat(beside(path, end))).size)] : [];
    return [fileAt(path, name, found.size), ...prj];
  }
  const entries = await readdir(path, { recursive: true, withFileTypes: true }).catch(unreadable);
  const names = entries.map((entry) => relative(path, join(entry.parentPath, entry.name))).filter(isRasterPart);
  if (names.length > LIMITS.rasterFiles)
    throw new InputError(`${path} has ${names.length} rasters. The limit is ${LIMITS.rasterFiles}.`);
  const files: LargeFile[] = [];
  for (const own of names.sort()) {
    const status = await stat(join(path, own)).catch(unreadable);
    if (status.isFile()) files.push(fileAt(join(path, own), join(name, own), status.size));
  }
  return files;
}

/** One that has moved keeps its hash, so that another file of its name is not taken for it. */
export async function findRaster(path: string, name: string, held?: RasterFile): Promise<RasterFile> {
  if (held) return existsSync(held.path) ? held : { ...held, path };
  return { path, sha256: await digestOf(await rasterFilesAt(path, name)) };
}

/** A result may have moved with its rasters, so they are also looked for under their name in the current folder. */
export const findOnDisk: LargeFileFinder = async ({ name, path, sha256 }) => {
  const present = [path, name].find(existsSync) ?? path;
  const files = await rasterFilesAt(present, name);
  if ((await digestOf(files)) === sha256) return files;
  throw new InputError(
    `${present} is not the raster that this scenario was made with: its hash differs. To use it as it is now, take ${name} out of the section files.`,
  );
};
