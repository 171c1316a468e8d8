// One part of a run, for a batch cluster. Shards take the batches in turn, so all have the same mix of work.
import { InputError } from '../errors.js';
import { quote } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import type { SweepAxes } from '../scenario/sweep.js';
import type { Provenance } from '../studies/capacity/result.js';
import { runRounds, type Platform } from './coordinator.js';
import type { RunOptions } from './options.js';
import { isSystemJob, type Job } from './plan/job.js';
import { outlineOf } from './plan/outline.js';
import { HEADER } from './summary/summary.js';

export interface ShardOptions extends RunOptions<ShardReport> {
  /** Which part of how many, from 1, such as `'2/8'`. */
  shard: string;
  checkpoint: string;
  /** As for `sweep`. */
  axes?: SweepAxes;
}

/** What a shard has saved. */
export interface ShardReport extends Provenance {
  kind: 'shard';
  shard: string;
  checkpoint: string;
  batches: number;
  snapshots: number;
}

export const shardOf = (batch: number, count: number): number => (batch % count) + 1;

export function parseShard(text: unknown): { index: number; count: number } {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(String(text)) ?? []).map(Number);
  if (index >= 1 && index <= count && count <= LIMITS.shards) return { index, count };
  const expected = `I/N, such as 2/8, with I from 1 to N and N up to ${LIMITS.shards}`;
  throw new InputError(`shard is ${quote(text)}. It must be ${expected}.`, 'shard');
}

export function checkShardable(job: Job): void {
  if (job.points[0].scenario.sampling.precision === undefined) return;
  const why = 'sampling.precision needs all the results so far, which a shard does not have.';
  throw new InputError(
    `${why} Set sampling.${isSystemJob(job) ? 'drops' : 'positions'} instead, or use --queue.`,
    'sampling.precision',
  );
}

/** It keeps no summaries, only a mark for each batch. */
export function runShardOf(platform: Platform, job: Job, { shard, ...options }: ShardOptions): Promise<ShardReport> {
  const { index, count } = parseShard(shard);
  const { checkpoint } = options;
  if (checkpoint === undefined) {
    throw new InputError('A shard keeps its work in a checkpoint. Name one with --checkpoint.', 'checkpoint');
  }
  checkShardable(job);
  return runRounds(platform, job, options, (plan) => {
    const wanted = new Uint8Array(plan.batchesPerRound).map((_, batch) => Number(shardOf(batch, count) === index));
    const snapshots = wanted.reduce((sum, is, batch) => (is ? sum + outlineOf(plan, batch).snapshots : sum), 0);
    const saved = { batches: 0, snapshots: 0 };
    return {
      shard: { index, count, batches: plan.batchesPerRound },
      snapshots,
      has: (batch) => !wanted[batch],
      accept({ [HEADER.batch]: batch }) {
        wanted[batch] = 0;
        saved.batches++;
        saved.snapshots += outlineOf(plan, batch).snapshots;
      },
      isReached: () => saved.snapshots === snapshots,
      likelyRounds: () => 1,
      outcome: (made) => ({ kind: 'shard' as const, shard: `${index}/${count}`, checkpoint, ...saved, ...made }),
    };
  });
}
