// Going on from a checkpoint whose batches today's kernel might refuse to compute.
import { InputError } from '../errors.js';
import { createInlineExecutor } from '../executors/inline.js';
import { loadPortableKernel } from '../executors/node/choose-kernel.node.js';
import { freeBytes } from '../executors/node/threads.node.js';
import { planRun } from '../plan/plan.js';
import { roundOf } from '../plan/round.js';
import { LOST_PRECISION, mayHaveLostPrecision } from '../results/corrections.js';
import { isSweepResult } from '../results/result.js';
import { isSystemOutcome } from '../results/system-result.js';
import { readHeader } from '../storage/checkpoint-file.node.js';
import type { Checkpoint, RunIdentity } from '../storage/checkpoint.js';
import { notResumable, openCheckpoint, readCheckpoint } from '../storage/checkpoint.node.js';

/** Where an old checkpoint's signals are strong enough to be in doubt, computes a batch for each replicate again. */
export async function checkPrecisionHeld(path: string): Promise<void> {
  const { numerics } = (await readHeader(path)).kernel;
  if (numerics >= LOST_PRECISION.numerics) return;
  // With too few batches for a result, those that are still to come are the trial.
  const saved = await readCheckpoint(path).catch((error) =>
    error instanceof InputError ? undefined : Promise.reject(error),
  );
  const doubtful = (!saved || isSystemOutcome(saved) ? [] : isSweepResult(saved) ? saved.points : [saved]).filter(
    mayHaveLostPrecision,
  );
  if (doubtful.length === 0) return;
  const plan = planRun(doubtful.map(({ scenario }) => scenario));
  const batches = plan.groups.flatMap(({ firstBatch, replicates }) =>
    Array.from({ length: replicates }, (_, batch) => firstBatch + batch),
  );
  const executor = await createInlineExecutor(await loadPortableKernel(), plan, freeBytes());
  try {
    await executor.run({ round: roundOf(plan, 0), batches: Uint32Array.from(batches) }, () => {});
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw notResumable(
      path,
      `its result was corrected after numerics version ${numerics}, where ${LOST_PRECISION.reason}`,
    );
  } finally {
    await executor.close();
  }
}

export async function openSoundCheckpoint(path: string, identity: RunIdentity): Promise<Checkpoint> {
  const checkpoint = await openCheckpoint(path, identity);
  try {
    await checkPrecisionHeld(path);
    return checkpoint;
  } catch (error) {
    checkpoint.close();
    throw error;
  }
}
