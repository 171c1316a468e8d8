// The rasters that a page has been given. A browser has no paths, so they are found again by their hash.
import { InputError } from '../../errors.js';
import type { RasterFile } from '../embedded.js';
import { digestOf } from './digest.js';
import type { LargeFile } from './raster.js';
import type { LargeFileFinder } from './relief.js';

const held = new Map<string, LargeFile[]>();

export const fileOfBlob = (name: string, blob: Blob): LargeFile => ({
  name,
  size: blob.size,
  read: async (offset, length) => new Uint8Array(await blob.slice(offset, offset + length).arrayBuffer()),
});

/** Returns what a scenario keeps of them under `files`. */
export async function holdRasters(path: string, files: LargeFile[]): Promise<RasterFile> {
  const sha256 = await digestOf(files);
  held.set(sha256, files);
  return { path, sha256 };
}

export const findHeld: LargeFileFinder = async ({ name, sha256 }) => {
  const files = held.get(sha256);
  if (!files) throw new InputError(`${name} is not open, or is not the raster that this scenario was made with.`);
  return files;
};
