// A checkpoint is lines of JSON. The first says which run it is, and lists its columns. Each later one is a batch's
// summary, as little-endian doubles, deflated and in base 64. A torn or damaged line fails zlib's checksum, and is skipped.
import { createHash } from 'node:crypto';
import { createReadStream } from 'node:fs';
import { text } from 'node:stream/consumers';
import { deflateSync, inflateSync } from 'node:zlib';
import { InputError } from '../../errors.js';
import { kernelFamily } from '../../kernel/variants.js';
import { fileFault } from '../../scenario/file.node.js';
import { CHECKPOINT_OPENING } from '../../scenario/text.js';
import { FORMAT } from '../result.js';
import type { Fact, StudyFinder } from '../study.js';
import { HEADER, type Summary } from '../summary/summary.js';
import type { Header, RunIdentity } from './checkpoint.js';
import { firstDifference } from './identity.js';
import { convertersOf, storedColumns } from './stored-columns.js';

const MAX_SUMMARY_BYTES = 1 << 28;

export function headerLine({ spec, ...made }: RunIdentity): string {
  const header = { kind: spec.kind, ...made, job: spec.job, columns: spec.columns };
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
export async function* readRecords(path: string, header: Header): AsyncGenerator<Summary> {
  const { read } = convertersOf(header);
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

export async function readHeader<Result>(path: string, findStudy: StudyFinder<Result>): Promise<Header<Result>> {
  if (!(await isCheckpoint(path))) throw new InputError(`${path} is not a mimocell checkpoint. Name another file.`);
  const reader = lines(path);
  const { value: first } = await reader.next();
  await reader.return(undefined);
  let format: unknown = FORMAT;
  try {
    const stored = JSON.parse(first.line.toString());
    const { version, kernel, shard } = stored;
    format = stored.format;
    const study = await findStudy(stored);
    const spec = study.parse(study.read(stored.job));
    const columns = storedColumns(spec, stored.columns);
    if (format === FORMAT && kernel.name) return { format, version, kernel, shard, spec, columns };
  } catch {
    // The error below says whether the file is newer or damaged.
  }
  throw new InputError(
    Number(format) > FORMAT
      ? `${path} is a checkpoint of format ${format}, which needs a newer mimocell.`
      : `The first line of the checkpoint ${path} is damaged. Name another file.`,
  );
}

const digest = (contents: string): string => createHash('sha256').update(contents).digest('hex').slice(0, 12);

/** The first thing that makes a saved run another than this one. */
export function difference(saved: RunIdentity, own: RunIdentity): string | undefined {
  const facts = ({ kernel, spec }: RunIdentity): Fact[] => [
    ['the study', spec.kind],
    ['the kernel', kernel.name, kernelFamily(kernel.name)],
    ['the numerics version', kernel.numerics],
    ...spec.facts(digest),
  ];
  return firstDifference(facts(saved), facts(own));
}
