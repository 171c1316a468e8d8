import { closeSync, fdatasyncSync, fstatSync, openSync, readSync, writeFileSync } from 'node:fs';
import { InputError, MimocellError } from '../../errors.js';
import { fileFault } from '../../scenario/file.node.js';
import { untimed } from '../result.js';
import type { StudyFinder } from '../study.js';
import { difference, headerLine, readHeader, readRecords, recordLine } from './checkpoint-file.node.js';
import { lockCheckpoint } from './checkpoint-lock.node.js';
import type { Checkpoint, Header, RunIdentity } from './checkpoint.js';
import { checkWritable, statIfAny, writeFileAtomic } from './files.node.js';
import { convertersOf } from './stored-columns.js';

const SYNC_MILLISECONDS = 2000;

function shardDifference(...runs: [saved: RunIdentity, own: RunIdentity]): string | undefined {
  const [was, is] = runs.map(({ shard }) => (shard ? `${shard.index}/${shard.count}` : 'not set'));
  return was === is ? undefined : `the shard is ${was} there and ${is} here`;
}

function endsMidLine(descriptor: number): boolean {
  const last = Buffer.alloc(1);
  readSync(descriptor, last, 0, 1, fstatSync(descriptor).size - 1);
  return last.toString() !== '\n';
}

/** The file's first line. Throws an `InputError` unless this run may go on from the file. */
export async function resumableHeader(path: string, own: RunIdentity, findStudy: StudyFinder): Promise<Header> {
  const saved = await readHeader(path, findStudy);
  if (saved.kernel.numerics !== saved.spec.numerics) {
    const reason = `mimocell ${saved.version} made it with numerics version ${saved.kernel.numerics}, and this release has version ${saved.spec.numerics}, whose results must not be mixed with those`;
    const opener = saved.shard
      ? 'It still merges with the other shards of its run'
      : 'It still opens as a result, with "mimocell plot"';
    throw new InputError(
      `The checkpoint ${path} cannot be resumed: ${reason}. ${opener}. Name another file to run afresh.`,
      'checkpoint',
    );
  }
  const otherRun = difference(saved, own) ?? shardDifference(saved, own);
  if (otherRun) {
    const advice = 'Name another file, or run what it was made with.';
    throw new InputError(`The checkpoint ${path} is of another run: ${otherRun}. ${advice}`, 'checkpoint');
  }
  return saved;
}

async function openLocked(path: string, identity: RunIdentity, findStudy: StudyFinder): Promise<Checkpoint> {
  let header: Header = { ...identity, columns: identity.spec.columns };
  if ((await statIfAny(path))?.size) header = await resumableHeader(path, identity, findStudy);
  else await writeFileAtomic(path, headerLine(identity));

  const { write } = convertersOf(header);
  const descriptor = openSync(path, 'a+');
  let separator = endsMidLine(descriptor) ? '\n' : '';
  let syncedAt = performance.now();
  return {
    saved: readRecords(path, header),
    save(summary) {
      try {
        writeFileSync(descriptor, separator + recordLine(write(summary)));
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

/** Opens a checkpoint of this run, or starts one. Any other file, and one in use, is refused and left as it is. */
export async function openCheckpoint(
  path: string,
  identity: RunIdentity,
  findStudy: StudyFinder,
  signal?: AbortSignal,
): Promise<Checkpoint> {
  await checkWritable(path);
  const release = await lockCheckpoint(path, signal);
  try {
    const checkpoint = await openLocked(path, identity, findStudy);
    return {
      ...checkpoint,
      close() {
        release();
        checkpoint.close();
      },
    };
  } catch (error) {
    release();
    throw error;
  }
}

/** The result of a checkpoint's finished batches, whichever release made it. It computes nothing. */
export async function readCheckpoint<Result>(path: string, findStudy: StudyFinder<Result>): Promise<Result> {
  const header = await readHeader(path, findStudy);
  const reducer = header.spec.reducer(header);
  try {
    for await (const summary of readRecords(path, header)) reducer.accept(summary);
    reducer.skipGaps?.();
  } catch {
    throw new InputError(`The checkpoint ${path} holds batches that are not of the run in its first line.`);
  }
  const result = reducer.result(untimed(header));
  const advice = header.shard ? ' It is one shard, so merge it with the others of its run.' : '';
  if (!result) throw new InputError(`The checkpoint ${path} has too few finished batches for a result.${advice}`);
  return result;
}
