// Snapshots into an .npz or .mat file, a block at a time.
import { writeSync } from 'node:fs';
import { statfs } from 'node:fs/promises';
import { dirname, extname } from 'node:path';
import type { ChannelSnapshot } from '../../channels/snapshot.js';
import { InputError } from '../../errors.js';
import { checkWritable, writeFileAtomic } from '../../storage/files.node.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { matWriter } from '../arrays/mat-writer.node.js';
import { npzWriter } from '../arrays/npz-writer.node.js';
import { sizeOf } from '../arrays/stored.js';
import type { ArraySpec, ArrayWriter, Put } from '../arrays/writer.js';
import { fixedArrays, snapshotArrays } from './exported.js';

interface Format {
  writerOf(specs: ArraySpec[], rowsName?: string): ArrayWriter;
  blockNumbers: number;
  needsWholeRows: boolean;
}

/** A MAT-file takes a write for each entry of a snapshot in every block, so its blocks are larger. */
const FORMATS: Record<string, Format> = {
  '.npz': { writerOf: npzWriter, blockNumbers: 1 << 19, needsWholeRows: false },
  '.mat': { writerOf: matWriter, blockNumbers: 1 << 22, needsWholeRows: true },
};

export interface Export {
  scenario: ResolvedScenario;
  /** How many `snapshots` yields. */
  count: number;
  snapshots: AsyncIterable<ChannelSnapshot>;
  /** Whether to add H(s) and R(s). */
  response?: boolean;
}

export const putTo =
  (descriptor: number): Put =>
  (offset, { buffer, byteOffset, byteLength }) => {
    const bytes = new Uint8Array(buffer, byteOffset, byteLength);
    for (let at = 0; at < byteLength;) at += writeSync(descriptor, bytes, at, byteLength - at, offset + at);
  };

export async function checkRoom(path: string, bytes: number, rowsName = 'snapshots'): Promise<void> {
  await checkWritable(path);
  const { bavail = 0, bsize = 0 } = (await statfs(dirname(path)).catch(() => undefined)) ?? {};
  if (bavail > 0 && bytes > bavail * bsize) {
    throw new InputError(
      `${path} would take ${bytes} bytes, and its disk has ${bavail * bsize} free. Write fewer ${rowsName}.`,
    );
  }
}

export function formatOf(path: string): Format {
  const format = FORMATS[extname(path).toLowerCase()];
  if (!format) throw new InputError(`--out is ${path}. It must end in ${Object.keys(FORMATS).join(' or ')}.`);
  return format;
}

export const shapesOf = (specs: ArraySpec[]) => Object.fromEntries(specs.map(({ name, shape }) => [name, shape]));

/** Writes the file whole or not at all, and returns its size and what it holds. */
export async function writeChannels(path: string, { scenario, count, snapshots, response = false }: Export) {
  const format = formatOf(path);
  const [growing, fixed] = [snapshotArrays(scenario, response), fixedArrays(scenario)];
  const specs: ArraySpec[] = [...growing.map((array) => ({ ...array, shape: [count, ...array.shape] })), ...fixed];
  const writer = format.writerOf(specs);
  await checkRoom(path, writer.bytes);

  const widths = growing.map(({ type, shape }) => sizeOf(shape) * (type === 'complex' ? 2 : 1));
  const blockRows = Math.min(count, Math.ceil(format.blockNumbers / widths.reduce((sum, width) => sum + width)));
  const blocks = widths.map((width) => new Float64Array(blockRows * width));
  await writeFileAtomic(path, async (file) => {
    const put = putTo(file.fd);
    let [rows, done] = [0, 0];
    for await (const snapshot of snapshots) {
      growing.forEach(({ of }, array) => blocks[array].set(of(snapshot), rows * widths[array]));
      [rows, done] = [rows + 1, done + 1];
      if (rows < blockRows && done < count) continue;
      blocks.forEach((block, array) => writer.append(put, array, block.subarray(0, rows * widths[array])));
      rows = 0;
    }
    fixed.forEach(({ values }, array) => writer.append(put, growing.length + array, Float64Array.from(values)));
    writer.finish(put);
  });
  return { bytes: writer.bytes, shapes: shapesOf(specs) };
}
