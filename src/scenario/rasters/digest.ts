// The hash by which a result names its rasters.
import { sum } from 'd3-array';
import type { LargeFile } from './raster.js';

/** Files that are longer together are hashed by their lengths and by evenly spaced pieces, so that gigabytes take no longer. */
const WHOLE_BYTES = 64 << 20;
const PIECES = 64;
const LEAST_PIECE_BYTES = 1024;

async function partsOf(file: LargeFile, share: number): Promise<BlobPart[]> {
  if (file.size <= share) return [await file.read(0, file.size)];
  const count = Math.min(Math.max(Math.floor(share / LEAST_PIECE_BYTES), 2), PIECES);
  const length = Math.max(Math.floor(share / count), 1);
  const parts = [new TextEncoder().encode(String(file.size))];
  for (let piece = 0; piece < count; piece++)
    parts.push(await file.read(Math.floor((piece * (file.size - length)) / (count - 1)), length));
  return parts;
}

/** Of one file that is not too long, it is the SHA-256 of its bytes. */
export async function digestOf(files: LargeFile[]): Promise<string> {
  const share = sum(files, ({ size }) => size) <= WHOLE_BYTES ? Infinity : WHOLE_BYTES / files.length;
  const parts: BlobPart[] = [];
  for (const file of files) parts.push(...(await partsOf(file, share)));
  const hash = await crypto.subtle.digest('SHA-256', await new Blob(parts).arrayBuffer());
  return Array.from(new Uint8Array(hash), (byte) => byte.toString(16).padStart(2, '0')).join('');
}
