// Opens a .npy, .npz or .mat file. Its content tells which it is, not its name.
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { fileFault } from '../../scenario/file.node.js';
import { HEADER_BYTES, isMat, readMat } from './mat.node.js';
import { isNpy, readNpy } from './npy.js';
import { isZip, readNpz } from './npz.node.js';
import type { Bytes, StoredArray } from './stored.js';

export interface ArrayFile {
  path: string;
  format: 'npy' | 'npz' | 'mat';
  /** That of a .npy file has the name `''`. */
  arrays: StoredArray[];
  close(): void;
}

function fileBytes(descriptor: number): Bytes {
  const { size } = fstatSync(descriptor);
  let buffer = new Uint8Array(0);
  return {
    length: size,
    read(offset, wanted) {
      const length = Math.max(0, Math.min(wanted, size - offset));
      if (buffer.length < length) buffer = new Uint8Array(length);
      let filled = 0;
      for (let got = 1; got > 0 && filled < length; filled += got) {
        got = readSync(descriptor, buffer, filled, Math.min(length - filled, 1 << 30), offset + filled);
      }
      return buffer.subarray(0, filled);
    },
  };
}

async function listArrays(path: string, file: Bytes): Promise<Pick<ArrayFile, 'format' | 'arrays'>> {
  const start = Uint8Array.from(file.read(0, HEADER_BYTES));
  if (isNpy(start)) return { format: 'npy', arrays: [readNpy('', path, file)] };
  if (isZip(start)) return { format: 'npz', arrays: await readNpz(path, file) };
  if (isMat(start)) return { format: 'mat', arrays: readMat(path, file) };
  const advice = "Save the matrices with numpy.save, or in MATLAB or Octave with save('-v7', 'channels.mat', 'H').";
  throw new InputError(
    `${path} is ${file.length ? 'not a .npy, .npz or version 5 to 7 .mat file' : 'empty'}. ${advice}`,
  );
}

export async function openArrays(path: string): Promise<ArrayFile> {
  let descriptor: number;
  try {
    if (!statSync(path).isFile()) throw new Error('it is not an ordinary file');
    descriptor = openSync(path, 'r');
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${fileFault(error)}.`);
  }
  const close = (): void => closeSync(descriptor);
  try {
    return { path, close, ...(await listArrays(path, fileBytes(descriptor))) };
  } catch (error) {
    close();
    throw error;
  }
}
