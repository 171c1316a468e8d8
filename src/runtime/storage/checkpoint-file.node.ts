// A checkpoint is lines of JSON. The first says which run it is, and lists its columns. Each later one is a batch's
// summary, as little-endian doubles, deflated and in base 64. A torn or damaged line fails zlib's checksum, and is skipped.
import { createReadStream } from 'node:fs';
import { text } from 'node:stream/consumers';
import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '../../errors.js';
import { fileFault } from '../../scenario/file.node.js';
import { checkedAsStored } from '../../scenario/resolve.js';
import { CHECKPOINT_OPENING } from '../../scenario/text.js';
import { FORMAT } from '../../studies/capacity/result.js';
import { migrateScenario } from '../../studies/migrations.js';
import { jobColumns } from '../plan/job.js';
import { engineOf } from '../provenance.js';
import { HEADER, type Summary } from '../summary/summary.js';
import type { Header, RunIdentity } from './checkpoint.js';
import { convertersOf, storedColumns } from './stored-columns.js';

const MAX_SUMMARY_BYTES = 1 << 28;

export function headerLine(identity: RunIdentity): string {
  const { job } = identity;
  const header = { kind: engineOf(job.points[0].scenario), ...identity, columns: jobColumns(job) };
  return `${CHECKPOINT_OPENING}${JSON.stringify(header).slice(1)}\n`;
}

export function recordLine(summary: Summary): string {
  const bytes = new Uint8Array(summary.buffer, summary.byteOffset, summary.byteLength);
  const packed = deflateSync(bytes, { level: 1 }).toString('base64');
  return `{"batch":${summary[HEADER.batch]},"summary":"${packed}"}\n`;
}

export function parseRecord(line: Buffer): Summary | undefined {
  try {
    const record = JSON.parse(line.toString());
    const bytes = inflateSync(Buffer.from(record.summary, 'base64'), { maxOutputLength: MAX_SUMMARY_BYTES });
    const summary = new Float64Array(new Uint8Array(bytes).buffer);
    return summary[HEADER.batch] === record.batch ? summary : undefined;
  } catch {
    return undefined;
  }
}

/** Each line as bytes, with its place in the file. */
export async function* lines(path: string): AsyncGenerator<{ line: Buffer; offset: number }> {
  let pieces: Buffer[] = [];
  let offset = 0;
  for await (const chunk of createReadStream(path) as AsyncIterable<Buffer>) {
    let start = 0;
    for (let end; (end = chunk.indexOf('\n', start)) >= 0; start = end + 1) {
      const line = Buffer.concat([...pieces, chunk.subarray(start, end)]);
      yield { line, offset };
      [pieces, offset] = [[], offset + line.length + 1];
    }
    pieces.push(chunk.subarray(start));
  }
  yield { line: Buffer.concat(pieces), offset };
}

/** The summaries that a checkpoint holds, in today's columns. */
export async function* readRecords(path: string): AsyncGenerator<Summary> {
  const { read } = convertersOf(await readHeader(path));
  for await (const { line } of lines(path)) {
    const summary = parseRecord(line);
    if (summary) yield read(summary);
  }
}

export async function isCheckpoint(path: string): Promise<boolean> {
  try {
    return (await text(createReadStream(path, { end: CHECKPOINT_OPENING.length - 1 }))) === CHECKPOINT_OPENING;
  } catch (error) {
    throw new InputError(`Cannot read ${path}: ${fileFault(error)}.`);
  }
}

export async function readHeader(path: string): Promise<Header> {
  if (!(await isCheckpoint(path))) throw new InputError(`${path} is not a mimocell checkpoint. Name another file.`);
  const reader = lines(path);
  const { value: first } = await reader.next();
  await reader.return(undefined);
  let format: unknown = FORMAT;
  try {
    const header: Header = JSON.parse(first.line.toString());
    format = header.format;
    for (const point of header.job.points) point.scenario = checkedAsStored(migrateScenario(point.scenario));
    header.columns = storedColumns(header.job, header.columns);
    if (format === FORMAT && header.kernel.name && header.job.points.length > 0) return header;
  } catch {
    // The error below says whether the file is newer or damaged.
  }
  throw new InputError(
    Number(format) > FORMAT
      ? `${path} is a checkpoint of format ${format}, which needs a newer mimocell.`
      : `The first line of the checkpoint ${path} is damaged. Name another file.`,
  );
}
