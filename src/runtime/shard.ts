// One part of a run, for a batch cluster. Shards take the batches in turn, so all have the same mix of work.
import { sum } from 'd3-array';
import { InputError } from '../errors.js';
import { quote } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import { runSpec, type Platform } from './coordinator.js';
import type { RunOptions } from './options.js';
import { pendingIn } from './plan/plan.js';
import type { Provenance } from './result.js';
import type { Shard } from './storage/checkpoint.js';
import type { Reducer, Spec } from './study.js';
import { HEADER } from './summary/summary.js';

export interface ShardRunOptions extends RunOptions<ShardReport> {
  /** Which part of how many, from 1, such as `'2/8'`. */
  shard: string;
  checkpoint: string;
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

/** The shard that a text such as `2/8` names. Throws an `InputError` if the job cannot have it. */
export function shardOfSpec({ roundKey, stages }: Spec, text: unknown): Shard {
  const [, index, count] = (/^(\d+)\/(\d+)$/.exec(String(text)) ?? []).map(Number);
  if (!(index >= 1 && index <= count && count <= LIMITS.shards)) {
    const expected = `I/N, such as 2/8, with I from 1 to N and N up to ${LIMITS.shards}`;
    throw new InputError(`shard is ${quote(text)}. It must be ${expected}.`, 'shard');
  }
  if (!roundKey) return { index, count, batches: stages()[0].plan.batchesPerRound };
  const why = 'sampling.precision needs all the results so far, which a shard does not have.';
  throw new InputError(`${why} Set ${roundKey} instead, or use --queue.`, 'sampling.precision');
}

/** It keeps no summaries, only a mark for each batch. */
export function runShardOf(platform: Platform, spec: Spec, { shard: named, ...options }: ShardRunOptions) {
  const shard = shardOfSpec(spec, named);
  const { index, count, batches } = shard;
  const { checkpoint } = options;
  if (checkpoint === undefined) {
    throw new InputError('A shard keeps its work in a checkpoint. Name one with --checkpoint.', 'checkpoint');
  }
  const wanted = new Uint8Array(batches).map((_, batch) => Number(shardOf(batch, count) === index));
  const has = (batch: number): boolean => !wanted[batch];
  const stages = spec.stages();
  const pending = stages.map(({ plan }) => pendingIn(plan, 0, has));
  const whole = { batches: sum(pending, (own) => own.batches.length), snapshots: sum(pending, ({ size }) => size) };
  let left = whole.batches;
  const reducer: Reducer<ShardReport> = {
    has,
    accept(summary) {
      wanted[summary[HEADER.batch]] = 0;
      left--;
    },
    isFinished: () => left === 0,
    result: (made) =>
      left > 0 ? undefined : { kind: 'shard', shard: `${index}/${count}`, checkpoint, ...whole, ...made },
  };
  return runSpec(platform, { ...spec, stages: () => stages, reducer: () => reducer }, options, shard);
}
