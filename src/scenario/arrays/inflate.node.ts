// Deflated data, unpacked no further than their header announces.
import { constants, inflateRawSync, inflateSync } from 'node:zlib';
import { InputError } from '../../errors.js';
import { bytesOf, type Bytes } from './stored.js';

/** Enough to hold an array's header. Deflate can make a thousand times as much of it, and no more. */
const START_BYTES = 4096;

const WRAPPINGS = { raw: inflateRawSync, zlib: inflateSync };

function guarded(source: string, inflate: () => Uint8Array): Bytes {
  try {
    return bytesOf(inflate());
  } catch (error) {
    const isLong = (error as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE';
    const reason = isLong ? 'it unpacks to more than its header says' : (error as Error).message;
    throw new InputError(`${source} is damaged: ${reason}.`);
  }
}

export function inflateStart(source: string, packed: Bytes, wrapping: keyof typeof WRAPPINGS): Bytes {
  return guarded(source, () =>
    WRAPPINGS[wrapping](packed.read(0, START_BYTES), { finishFlush: constants.Z_SYNC_FLUSH }),
  );
}

export function inflateWhole(source: string, packed: Bytes, wrapping: keyof typeof WRAPPINGS, length: number): Bytes {
  // One chunk of the whole length spares a second copy.
  const options = { maxOutputLength: length + 8, chunkSize: length + 64 };
  return guarded(source, () => WRAPPINGS[wrapping](packed.read(0, packed.length), options));
}
