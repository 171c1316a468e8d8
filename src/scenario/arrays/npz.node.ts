// NumPy's .npz format: a zip archive of .npy files. One that is not compressed is read in place.
import { crc32 } from 'node:zlib';
import yauzl, { type Entry } from 'yauzl';
import { InputError } from '../../errors.js';
import { inflateStart, inflateWhole } from './inflate.node.js';
import { readNpy } from './npy.js';
import { checkUnpackable, partOf, type Bytes, type StoredArray } from './stored.js';

const [STORED, DEFLATED] = [0, 8];
const CHUNK_BYTES = 1 << 20;
const MAX_ENTRIES = 10_000;

export const isZip = (start: Uint8Array): boolean => start[0] === 0x50 && start[1] === 0x4b;

function readEntry(path: string, entry: Entry, packed: Bytes): StoredArray {
  const name = entry.fileName.slice(0, -'.npy'.length);
  const source = `${name} in ${path}`;
  if (entry.isEncrypted() || ![STORED, DEFLATED].includes(entry.compressionMethod)) {
    throw new InputError(`${source} is encrypted, or packed by a method other than deflate. Save it with numpy.savez.`);
  }
  const isPacked = entry.compressionMethod === DEFLATED;
  return readNpy(name, source, isPacked ? inflateStart(source, packed, 'raw') : packed, () => {
    if (isPacked) checkUnpackable(source, entry.uncompressedSize, 'Save it with numpy.save, which has no limit.');
    const whole = isPacked ? inflateWhole(source, packed, 'raw', entry.uncompressedSize) : packed;
    let checksum = 0;
    for (let at = 0; at < whole.length; at += CHUNK_BYTES) checksum = crc32(whole.read(at, CHUNK_BYTES), checksum);
    if (checksum !== entry.crc32) throw new InputError(`${source} is damaged: its checksum is wrong.`);
    return whole;
  });
}

export async function readNpz(path: string, file: Bytes): Promise<StoredArray[]> {
  const members: [Entry, number][] = [];
  let archive: yauzl.ZipFile | undefined;
  try {
    archive = await yauzl.openPromise(path, { autoClose: false });
    if (archive.entryCount > MAX_ENTRIES) throw new Error(`it has over ${MAX_ENTRIES} entries`);
    for await (const entry of archive.eachEntry()) {
      if (!entry.fileName.endsWith('.npy') || entry.fileName.startsWith('__MACOSX/')) continue;
      members.push([entry, (await archive.readLocalFileHeaderPromise(entry, { minimal: true })).fileDataStart]);
    }
  } catch (error) {
    throw new InputError(`${path} is a damaged or incomplete archive: ${(error as Error).message.replace(/\.$/, '')}.`);
  } finally {
    archive?.close();
  }
  return members.map(([entry, start]) => readEntry(path, entry, partOf(file, start, entry.compressedSize)));
}
