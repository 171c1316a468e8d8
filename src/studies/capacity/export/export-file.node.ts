// The .npz or .mat file of an export.
import { writeSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import { InputError } from '../../../errors.js';
import { matWriter } from '../../../output/arrays/mat-writer.node.js';
import { npzWriter } from '../../../output/arrays/npz-writer.node.js';
import { numbersOf, type ArraySpec, type Numbers, type Put } from '../../../output/arrays/writer.js';
import { checkWritable, writeFileAtomic } from '../../../runtime/storage/files.node.js';
import type { ExportReader } from './export-options.js';
import { FORMAT } from './fixed-arrays.js';

/** A MAT-file takes whole rows, and a write for each entry of a row in every block, so its rows are gathered in blocks. */
const MAT_BLOCK_NUMBERS = 1 << 22;

/** Adds the next values of one of the arrays, in row-major order. They are the caller's again once it returns. */
export type Append = (array: number, values: Numbers) => void;

const putTo =
  (descriptor: number): Put =>
  (offset, { buffer, byteOffset, byteLength }) => {
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    for (let at = 0; at < byteLength;) at += writeSync(descriptor, bytes, at, byteLength - at, offset + at);
  };

async function checkRoom(path: string, bytes: number, rowsName: string): Promise<void> {
  await checkWritable(path);
  const { bavail = 0, bsize = 0 } = (await statfs(dirname(path)).catch(() => undefined)) ?? {};
  if (bavail > 0 && bytes > bavail * bsize) {
    throw new InputError(
      `${path} would take ${bytes} bytes, and its disk has ${bavail * bsize} free. Write fewer ${rowsName} or arrays.`,
    );
  }
}

/** Passes on each array in blocks of whole rows, and its last block once the array is full. */
function inBlocks(specs: ArraySpec[], append: Append): Append {
  const total = specs.reduce((sum, spec) => sum + numbersOf(spec), 0);
  const blocks = specs.map((spec) => {
    const rows = Math.ceil(spec.shape[0] * Math.min(1, MAT_BLOCK_NUMBERS / total));
    return { numbers: new Float64Array((rows * numbersOf(spec)) / spec.shape[0]), filled: 0, left: numbersOf(spec) };
  });
  return (array, values) => {
    const block = blocks[array];
    for (let at = 0; at < values.length;) {
      const piece = values.subarray(at, at + block.numbers.length - block.filled);
      block.numbers.set(piece, block.filled);
      [at, block.filled, block.left] = [at + piece.length, block.filled + piece.length, block.left - piece.length];
      if (block.filled < block.numbers.length && block.left > 0) continue;
      append(array, block.numbers.subarray(0, block.filled));
      block.filled = 0;
    }
  };
}

/** Refuses, before any work, a file that its format or its disk has no room for. @param rowsName Such as `snapshots`. */
export async function planFile(read: ExportReader, arrays: ArraySpec[], rowsName: string) {
  const [file, isSingle] = [read.values.out, read.flag('single')];
  const extension = extname(file).toLowerCase();
  if (!['.npz', '.mat'].includes(extension))
    throw new InputError(`${read.spelling('out')} is ${file}. It must end in .npz or .mat.`, 'out');
  const specs = arrays.map((spec) => ({ ...spec, isSingle }));
  // A file of chosen arrays holds those alone, so its version goes where no reader takes it for an array.
  const comment = read.values.arrays === undefined ? '' : `channels format ${FORMAT}`;
  const writer = extension === '.mat' ? matWriter(specs, rowsName, comment) : npzWriter(specs, comment);
  await checkRoom(file, writer.bytes, rowsName);
  return {
    report: {
      kind: 'channels' as const,
      file,
      bytes: writer.bytes,
      shapes: Object.fromEntries(specs.map(({ name, shape }) => [name, shape])),
    },
    /** Writes the file whole or not at all. */
    write: (fill: (append: Append) => Promise<void>): Promise<void> =>
      writeFileAtomic(file, async ({ fd }) => {
        const put = putTo(fd);
        const append: Append = (array, values) => writer.append(put, array, values);
        await fill(extension === '.mat' ? inBlocks(specs, append) : append);
        writer.finish(put);
      }),
  };
}
