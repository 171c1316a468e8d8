// The packed copy of a file of paths, from which any thread reads one place at a time. It lies in the user's cache, named by the
// file's hash. It has the places, then the byte at which each begins and the last ends, then a summary as JSON, and then the
// bytes at which those two begin. All its numbers are doubles.
import { randomUUID } from 'node:crypto';
import { closeSync, fstatSync, openSync, readSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { access, constants, mkdir, readdir, rm, stat, utimes } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { LinkValue, PlaceValue } from '../../radio/model/path-layout.js';
import type { PathStore } from '../../radio/model/paths.js';
import { cacheFolder, fileFault } from '../file.node.js';
import type { PathsSummary } from './pack.js';

/** It rises if this layout changes, or if a reader gives other numbers. */
const FORMAT = 1;

/** Beside the newest copy, those that were used last are kept up to this size, and for this long. */
const KEPT = { bytes: 4e9, milliseconds: 7 * 24 * 3600e3 };

/** The second is for a user whose cache cannot be written. */
const folders = (): string[] => [
  join(cacheFolder(), 'paths'),
  join(tmpdir(), `mimocell-paths-${process.getuid?.() ?? 0}`),
];

const nameOf = (sha256: string): string => `${sha256}-${FORMAT}.bin`;

async function writableFolder(): Promise<string> {
  const [own, temporary] = folders();
  const prepare = (folder: string) =>
    mkdir(folder, { recursive: true, mode: 0o755 })
      .then(() => access(folder, constants.W_OK))
      .then(() => folder);
  return prepare(own).catch(() => prepare(temporary));
}

export interface Copy {
  summary: PathsSummary;
  store: PathStore;
}

const descriptors = new FinalizationRegistry<number>(closeSync);

function storeOf(read: (out: Float64Array, byte: number) => Float64Array, indexByte: number, count: number): PathStore {
  const pair = new Float64Array(2);
  const bytesOf = (place: number): Float64Array => read(pair, indexByte + 8 * place);
  return {
    count,
    positionOf(place) {
      const [x, y, z] = read(new Float64Array(PlaceValue.LinkStarts), bytesOf(place)[0]);
      return { x, y, z };
    },
    placeAt(place) {
      const [start, end] = bytesOf(place);
      const paths = read(new Float64Array((end - start) / 8), start);
      return { x: paths[PlaceValue.X], y: paths[PlaceValue.Y], paths };
    },
    readLink(out, place, site) {
      const [start] = bytesOf(place);
      const [first, end] = read(pair, start + 8 * (PlaceValue.LinkStarts + site));
      return read(out.subarray(0, end - first), start + 8 * first)[LinkValue.TapCount] > 0;
    },
  };
}

/** Undefined where there is none, or it is damaged, or another user has put it in the temporary folder. */
async function copyAt(path: string): Promise<Copy | undefined> {
  let descriptor: number;
  try {
    descriptor = openSync(path, 'r');
  } catch {
    return undefined;
  }
  function read<View extends NodeJS.ArrayBufferView>(out: View, byte: number): View {
    if (readSync(descriptor, out, 0, out.byteLength, byte) < out.byteLength) throw new Error(`${path} is cut short.`);
    return out;
  }
  // The file stays open for as long as anything can read it.
  descriptors.register(read, descriptor);
  await utimes(path, new Date(), new Date()).catch(() => undefined);
  try {
    const { size, uid } = fstatSync(descriptor);
    if (path.startsWith(folders()[1]) && uid !== (process.getuid?.() ?? uid)) return undefined;
    const footerByte = size - 16;
    const [indexByte, summaryByte] = read(new Float64Array(2), footerByte);
    const summary: PathsSummary = JSON.parse(read(Buffer.alloc(footerByte - summaryByte), summaryByte).toString());
    return { summary, store: storeOf(read, indexByte, summary.places.withPaths) };
  } catch {
    return undefined;
  }
}

export async function openCopy(sha256: string): Promise<Copy | undefined> {
  const [own, temporary] = folders().map((folder) => join(folder, nameOf(sha256)));
  return (await copyAt(own)) ?? copyAt(temporary);
}

async function forgetOldCopies(folder: string): Promise<void> {
  const paths = (await readdir(folder)).map((name) => join(folder, name));
  const found = await Promise.all(
    paths.map((path) =>
      stat(path).then(
        ({ size, mtimeMs }) => [{ path, size, mtimeMs }],
        () => [],
      ),
    ),
  );
  let bytes = 0;
  for (const { path, size, mtimeMs } of found.flat().sort((one, other) => other.mtimeMs - one.mtimeMs)) {
    const isOld = Date.now() - mtimeMs > KEPT.milliseconds;
    // One that is not yet whole may be another run's.
    if (isOld || (path.endsWith('.bin') && (bytes += size) > KEPT.bytes))
      await rm(path, { force: true }).catch(() => undefined);
  }
}

/** Places are written in pieces of so many doubles. */
const PIECE_LENGTH = 1 << 17;

/** Writes a copy whole or not at all. `pack` hands it the places. */
export async function writeCopy(
  sha256: string,
  pack: (write: (place: Float64Array) => void) => Promise<PathsSummary>,
): Promise<void> {
  let [folder] = folders();
  let temporary = '';
  let descriptor: number | undefined;
  try {
    folder = await writableFolder();
    temporary = join(folder, `${randomUUID()}.part`);
    await forgetOldCopies(folder);
    descriptor = openSync(temporary, 'wx', 0o600);
    const append = (data: NodeJS.ArrayBufferView): void => writeFileSync(descriptor!, data);
    const piece = new Float64Array(PIECE_LENGTH);
    const starts = [0];
    let filled = 0;
    const summary = await pack((place) => {
      starts.push(starts.at(-1)! + place.byteLength);
      if (filled + place.length <= piece.length) return piece.set(place, (filled += place.length) - place.length);
      append(piece.subarray(0, filled));
      append(place);
      filled = 0;
    });
    const indexByte = starts.at(-1)!;
    append(piece.subarray(0, filled));
    append(Float64Array.from(starts));
    append(Buffer.from(JSON.stringify(summary)));
    append(Float64Array.of(indexByte, indexByte + 8 * starts.length));
    renameSync(temporary, join(folder, nameOf(sha256)));
  } catch (error) {
    if (!(error instanceof Error && 'syscall' in error)) throw error;
    throw new InputError(
      `Cannot keep a copy of the paths in ${folder}: ${fileFault(error)}. Set MIMOCELL_CACHE to another folder.`,
    );
  } finally {
    if (descriptor !== undefined) {
      closeSync(descriptor);
      rmSync(temporary, { force: true });
    }
  }
}
