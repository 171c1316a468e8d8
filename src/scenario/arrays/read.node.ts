// Opens a .npy, .npz, .mat or HDF5 file. Its content tells which it is, not its name.
import { closeSync, fstatSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../../errors.js';
import { fileFault } from '../file.node.js';
import { HEADER_BYTES, isLevel5, isMat, readMat } from './mat.node.js';
import { isNpy, readNpy } from './npy.js';
import { isZip, readNpz } from './npz.node.js';
import type { ArrayFile, Bytes } from './stored.js';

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

const HDF5_SIGNATURE = '\x89HDF\r\n\x1a\n';

/** The signature is at the start, or after a user's block of 512 bytes or any power of two above that. */
function isHdf5(file: Bytes): boolean {
  for (let offset = 0; offset < file.length; offset = Math.max(512, 2 * offset))
    if (String.fromCharCode(...file.read(offset, HDF5_SIGNATURE.length)) === HDF5_SIGNATURE) return true;
  return false;
}

async function listArrays(
  path: string,
  file: Bytes,
): Promise<Pick<ArrayFile, 'format' | 'arrays'> & Partial<ArrayFile>> {
  const start = Uint8Array.from(file.read(0, HEADER_BYTES));
  if (isNpy(start)) return { format: 'npy', arrays: [readNpy('', path, file)] };
  if (isZip(start)) return { format: 'npz', arrays: await readNpz(path, file) };
  if (isMat(start) && isLevel5(start)) return { format: 'mat', arrays: readMat(path, file) };
  if (isMat(start) || isHdf5(file)) {
    const { readHdf5 } = await import('./hdf5.node.js');
    return { format: isMat(start) ? 'mat' : 'hdf5', ...(await readHdf5(path, isMat(start))) };
  }
  const advice = "Save the matrices with numpy.save, or in MATLAB or Octave with save('-v7', 'channels.mat', 'H').";
  throw new InputError(
    `${path} is ${file.length ? 'not a .npy, .npz, HDF5 or version 5 to 7.3 .mat file' : 'empty'}. ${advice}`,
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
  try {
    const listed = await listArrays(path, fileBytes(descriptor));
    return { path, ...listed, close: () => (listed.close?.(), closeSync(descriptor)) };
  } catch (error) {
    closeSync(descriptor);
    throw error;
  }
}
