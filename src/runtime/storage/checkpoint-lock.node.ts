// Keeps a second run off a checkpoint. A hidden file beside it names the process that holds it, which rewrites that file
// as a heartbeat. So the lock of a run that was killed lapses by itself, on any machine and whatever the clocks say.
import { randomUUID } from 'node:crypto';
import { closeSync, openSync, readFileSync, rmSync, writeSync } from 'node:fs';
import { realpath } from 'node:fs/promises';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError } from '../../errors.js';
import { fileFault } from '../../scenario/file.node.js';

const HEARTBEAT_MILLISECONDS = 250;
/** A holder that misses this many heartbeats in a row is taken for dead. */
const SILENT_BEATS = 40;

interface Holder {
  host: string;
  pid: number;
  /** It tells two runs of one process apart. */
  run: string;
  beat: number;
}

function textOf(lock: string): string | undefined {
  try {
    return readFileSync(lock, 'utf8');
  } catch {
    return undefined;
  }
}

function holderIn(text?: string): Partial<Holder> {
  try {
    return { ...JSON.parse(text ?? '') };
  } catch {
    return {};
  }
}

function isKnownDead({ host, pid }: Partial<Holder>): boolean {
  if (host !== hostname() || !pid) return false;
  try {
    process.kill(pid, 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ESRCH';
  }
}

/** Returns once the lock is gone, and throws if its holder shows that it is alive. */
async function outwait(lock: string, path: string, signal?: AbortSignal): Promise<void> {
  const first = textOf(lock);
  for (let beats = 0; beats < SILENT_BEATS && !isKnownDead(holderIn(first)); beats++) {
    await sleep(HEARTBEAT_MILLISECONDS);
    signal?.throwIfAborted();
    const now = textOf(lock);
    if (now === undefined) return;
    const { pid, host } = holderIn(now);
    if (now === first || !pid) continue;
    const advice = 'Wait for it to end, or name another file. To share the work of one run, use --shard or --queue.';
    throw new InputError(
      `The checkpoint ${path} is in use by another run, process ${pid} on ${host}. ${advice}`,
      'checkpoint',
    );
  }
  if (textOf(lock) === first) rmSync(lock, { force: true });
}

/** Returns the function that releases the checkpoint. Throws an `InputError` if another run holds it. */
export async function lockCheckpoint(path: string, signal?: AbortSignal): Promise<() => void> {
  const file = await realpath(path).catch(() => path);
  const lock = join(dirname(file), `.${basename(file)}.mimocell-lock`);
  let descriptor: number | undefined;
  while (descriptor === undefined) {
    try {
      descriptor = openSync(lock, 'wx');
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EEXIST')
        throw new InputError(`Cannot write ${lock}: ${fileFault(error)}.`, 'checkpoint');
      await outwait(lock, path, signal);
    }
  }
  const holder: Holder = { host: hostname(), pid: process.pid, run: randomUUID(), beat: 0 };
  const beat = (): void => {
    try {
      writeSync(descriptor, JSON.stringify({ ...holder, beat: holder.beat++ }), 0);
    } catch {
      // If the disk is full, the checkpoint's own next write says so.
    }
  };
  beat();
  const heartbeat = setInterval(beat, HEARTBEAT_MILLISECONDS).unref();
  const release = (): void => {
    clearInterval(heartbeat);
    process.off('exit', release);
    closeSync(descriptor);
    // A run that was suspended for long may have lost its lock to another.
    if ((holderIn(textOf(lock)).run ?? holder.run) === holder.run) rmSync(lock, { force: true });
  };
  process.once('exit', release);
  return release;
}
