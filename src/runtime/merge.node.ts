// Joins the checkpoints of shards. One pass notes where each batch lies, and a second reads them in the order of the
// batches, so only one summary is held at a time.
import { closeSync, openSync, readSync } from 'node:fs';
import { InputError } from '../errors.js';
import { LIMITS } from '../scenario/limits.js';
import { checkOptions, type RunOptions } from './options.js';
import { pacer } from './pacer.js';
import { untimed } from './result.js';
import { shardOf } from './shard.js';
import { difference, lines, parseRecord, readHeader } from './storage/checkpoint-file.node.js';
import type { RunIdentity, Shard } from './storage/checkpoint.js';
import { convertersOf } from './storage/stored-columns.js';
import type { StudyFinder } from './study.js';
import { HEADER, type Summary } from './summary/summary.js';

interface Part extends Shard {
  path: string;
  /** Turns one of its summaries into today's columns. */
  read(summary: Summary): Summary;
}

type Pace = ReturnType<typeof pacer>;

const MAX_FAULTS = 20;

function refusal(faults: string[]): InputError {
  const more = faults.length > MAX_FAULTS ? [`And ${faults.length - MAX_FAULTS} more.`] : [];
  return new InputError(['Cannot merge:', ...faults.slice(0, MAX_FAULTS), ...more].join('\n  '));
}

async function readPart<Result>(path: string, isAlone: boolean, findStudy: StudyFinder<Result>) {
  const identity = await readHeader(path, findStudy);
  if (!identity.shard) {
    const fault = isAlone ? 'is not a shard: it was' : 'is the checkpoint of another run,';
    throw new InputError(`${path} ${fault} made without --shard. "mimocell plot" opens it as a result.`);
  }
  const { index, count, batches } = identity.shard;
  const within = (value: number, most: number): boolean => Number.isInteger(value) && value >= 1 && value <= most;
  if (within(count, LIMITS.shards) && within(index, count) && within(batches, LIMITS.batches)) {
    return { identity, part: { path, index, count, batches, read: convertersOf(identity).read } };
  }
  throw new InputError(`The first line of the checkpoint ${path} is damaged.`);
}

/** The result takes its title and provenance from the first shard, in whatever order they are given. */
const takesPrecedence = (one: RunIdentity, other: RunIdentity): boolean => one.shard!.index < other.shard!.index;

/** The run that most of the files are of, its parts, and what is wrong with the other files. */
async function groupByRun<Result>(paths: readonly string[], pace: Pace, findStudy: StudyFinder<Result>) {
  const runs: { identity: RunIdentity<Result>; parts: Part[] }[] = [];
  const faults: string[] = [];
  const distinct = new Set(paths);
  for (const path of distinct) {
    await pace();
    try {
      const { identity, part } = await readPart(path, distinct.size === 1, findStudy);
      const known = runs.find((run) => !difference(run.identity, identity));
      if (!known) runs.push({ identity, parts: [part] });
      else {
        known.parts.push(part);
        if (takesPrecedence(identity, known.identity)) known.identity = identity;
      }
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      faults.push(error.message);
    }
  }
  const [own, ...others] = runs.sort((first, second) => second.parts.length - first.parts.length);
  if (!own) throw refusal(faults);
  for (const { identity, parts } of others) {
    const why = `another run than ${own.parts[0].path}: ${difference(identity, own.identity)}`;
    for (const { path } of parts) faults.push(`${path} is of ${why}.`);
  }
  return { ...own, faults };
}

/** For each batch, the part that holds it and its line there. A length of 0 marks one that no part holds. */
async function locate(parts: Part[], pace: Pace) {
  const [{ batches }] = parts;
  const [holders, lengths, offsets] = [new Uint32Array(batches), new Uint32Array(batches), new Float64Array(batches)];
  for (const [holder, { path }] of parts.entries()) {
    for await (const { line, offset } of lines(path)) {
      await pace();
      const batch = parseRecord(line)?.[HEADER.batch];
      if (batch !== undefined) [holders[batch], lengths[batch], offsets[batch]] = [holder, line.length, offset];
    }
  }
  return { holders, lengths, offsets };
}

/** Names the shards that lack batches, in the division that most of the parts have. */
function gaps(parts: Part[], lengths: Uint32Array): string[] {
  const votes = new Map<number, number>();
  for (const { count } of parts) votes.set(count, (votes.get(count) ?? 0) + 1);
  const [[count]] = [...votes].sort(([, first], [, second]) => second - first);
  const lacking = new Uint32Array(count + 1);
  lengths.forEach((length, batch) => (lacking[shardOf(batch, count)] += Number(length === 0)));

  const given = new Map(parts.filter((part) => part.count === count).map(({ index, path }) => [index, path]));
  const short = [...lacking.keys()].filter((index) => lacking[index] > 0);
  const missing = short.filter((index) => !given.has(index)).map((index) => `${index}/${count}`);
  const unfinished = short
    .filter((index) => given.has(index))
    .map((index) => {
      const lack = `${lacking[index]} ${lacking[index] === 1 ? 'batch' : 'batches'}`;
      return `Shard ${index}/${count} is unfinished: ${given.get(index)} lacks ${lack}. Run it again.`;
    });
  if (missing.length === 0) return unfinished;
  return [
    missing.length === 1 ? `Shard ${missing} is missing.` : `Shards ${missing.join(', ')} are missing.`,
    ...unfinished,
  ];
}

/** Opens the file each time, since there may be more shards than a process can hold open. */
function readRecord(path: string, offset: number, length: number): Summary | undefined {
  const [line, descriptor] = [Buffer.alloc(length), openSync(path, 'r')];
  try {
    readSync(descriptor, line, 0, length, offset);
    return parseRecord(line);
  } finally {
    closeSync(descriptor);
  }
}

export async function merge<Result>(
  findStudy: StudyFinder<Result>,
  paths: readonly string[],
  options: Pick<RunOptions, 'signal'> = {},
): Promise<Result> {
  checkOptions(options, ['signal']);
  if (!Array.isArray(paths) || paths.length === 0 || paths.some((path) => typeof path !== 'string')) {
    throw new InputError("merge needs a list of the shards' checkpoint files.");
  }
  const pace = pacer(options.signal);
  const { identity, parts, faults } = await groupByRun(paths, pace, findStudy);
  const { holders, lengths, offsets } = await locate(parts, pace);
  const allFaults = [...gaps(parts, lengths), ...faults];
  if (allFaults.length > 0) throw refusal(allFaults);

  const reducer = identity.spec.reducer(identity);
  for (let batch = 0; batch < lengths.length; batch++) {
    await pace();
    const { path, read } = parts[holders[batch]];
    const summary = readRecord(path, offsets[batch], lengths[batch]);
    try {
      reducer.accept(read(summary!));
    } catch {
      throw refusal([`${path} holds batches that are not of the run in its first line.`]);
    }
  }
  if (!reducer.isFinished()) throw refusal(['The batches do not add up to the run that the first lines describe.']);
  return reducer.result(untimed(identity))!;
}
