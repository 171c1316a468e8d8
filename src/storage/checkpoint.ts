import type { Job } from '../plan/job.js';
import type { Provenance } from '../results/result.js';
import type { Summary } from '../statistics/summary.js';

/** Part `index` of `count`, from 1, of a run that has `batches` in all. */
export interface Shard {
  index: number;
  count: number;
  batches: number;
}

/** What a checkpoint says of its run. */
export interface RunIdentity extends Omit<Provenance, 'timing'> {
  shard?: Shard;
  job: Job;
}

export interface Checkpoint {
  saved: AsyncIterable<Summary>;
  save(summary: Summary): void;
  close(): void;
}
