import { createHash } from 'node:crypto';
import { closeSync, fdatasyncSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { InputError, MimocellError } from '../errors.js';
import { fileFault } from '../scenario/file.node.js';
import { getKey, quote, SCENARIO_KEYS } from '../scenario/keys.js';
import { assemble } from './assemble.js';
import { headerLine, readHeader, readRecords, recordLine } from './checkpoint-file.node.js';
import type { Checkpoint, RunIdentity } from './coordinator.js';
import { checkWritable, statIfAny, writeFileAtomic } from './files.node.js';
import { emptyLedger } from './job.js';
import type { Result, SweepResult } from './result.js';

export { isCheckpoint } from './checkpoint-file.node.js';

const SYNC_MILLISECONDS = 2000;

const digest = (value: unknown = {}): string =>
  createHash('sha256').update(JSON.stringify(value)).digest('hex').slice(0, 12);

/** The first thing that makes a saved run another than this one. */
export function difference(saved: RunIdentity, own: RunIdentity): string | undefined {
  const facts = ({ kernel, job }: RunIdentity): [string, unknown][] => [
    ['the kernel', kernel.name],
    ['the numerics version', kernel.numerics],
    ['the number of points', job.points.length],
    ...job.points.flatMap(({ scenario }): [string, unknown][] => [
      ...SCENARIO_KEYS.map(({ key }): [string, unknown] => [key, getKey(scenario, key)]),
      ['the digest of the pattern and sites files', digest(scenario.files)],
    ]),
  ];
  const [there, here] = [facts(saved), facts(own)];
  const at = there.findIndex(([, value], index) => JSON.stringify(value) !== JSON.stringify(here[index][1]));
  if (at < 0) return undefined;
  const [was, is] = [there, here].map((list) => (list[at][1] === undefined ? 'not set' : quote(list[at][1])));
  return `${there[at][0]} is ${was} there and ${is} here`;
}

function shardDifference(...runs: [saved: RunIdentity, own: RunIdentity]): string | undefined {
  const [was, is] = runs.map(({ shard }) => (shard ? `${shard.index}/${shard.count}` : 'not set'));
  return was === is ? undefined : `the shard is ${was} there and ${is} here`;
}

function endsMidLine(descriptor: number): boolean {
  const last = Buffer.alloc(1);
  readSync(descriptor, last, 0, 1, fstatSync(descriptor).size - 1);
  return last.toString() !== '\n';
}

/** Opens a checkpoint of this run, or starts one. Any other file is refused and left as it is. */
export async function openCheckpoint(path: string, identity: RunIdentity): Promise<Checkpoint> {
  await checkWritable(path);
  if ((await statIfAny(path))?.size) {
    const saved = await readHeader(path);
    const differs = difference(saved, identity) ?? shardDifference(saved, identity);
    if (differs) {
      const advice = 'Name another file, or run what it was made with.';
      throw new InputError(`The checkpoint ${path} is of another run: ${differs}. ${advice}`, 'checkpoint');
    }
  } else {
    await writeFileAtomic(path, headerLine(identity));
  }

  const descriptor = openSync(path, 'a+');
  let separator = endsMidLine(descriptor) ? '\n' : '';
  let syncedAt = performance.now();
  return {
    saved: readRecords(path),
    save(summary) {
      try {
        writeFileSync(descriptor, separator + recordLine(summary));
        separator = '';
        if (performance.now() - syncedAt < SYNC_MILLISECONDS) return;
        fdatasyncSync(descriptor);
        syncedAt = performance.now();
      } catch (error) {
        const advice = 'It holds the work so far, and the same run resumes from it.';
        throw new MimocellError(`Cannot add to the checkpoint ${path}: ${fileFault(error)}. ${advice}`);
      }
    },
    close: () => closeSync(descriptor),
  };
}

/** The result of a checkpoint's finished batches, whichever release made it. It computes nothing. */
export async function readCheckpoint(path: string): Promise<Result | SweepResult> {
  const { format, version, kernel, job } = await readHeader(path);
  const ledger = emptyLedger(job);
  try {
    for await (const summary of readRecords(path)) ledger.accept(summary);
    ledger.skipGaps();
  } catch {
    throw new InputError(`The checkpoint ${path} holds batches that are not of the run in its first line.`);
  }
  const timing = { seconds: 0, threads: 0, snapshotsPerSecond: 0 };
  const result = assemble(job, ledger.tallies, { format, version, kernel, timing });
  if (!result) throw new InputError(`The checkpoint ${path} has too few finished batches for an interval.`);
  return result;
}
