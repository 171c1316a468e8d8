import type { Maker } from '../result.js';
import type { Spec } from '../study.js';
import type { Column } from '../summary/columns.js';
import type { Summary } from '../summary/summary.js';

/** Part `index` of `count`, from 1, of a run that has `batches` in all. */
export interface Shard {
  index: number;
  count: number;
  batches: number;
}

/** What a checkpoint says of its run. */
export interface RunIdentity<Result = unknown> extends Maker {
  shard?: Shard;
  spec: Spec<Result>;
}

/** A checkpoint's first line. */
export interface Header<Result = unknown> extends RunIdentity<Result> {
  /** Those of its summaries, in a list for each point. */
  columns: Column[][];
}

export interface Checkpoint {
  saved: AsyncIterable<Summary>;
  save(summary: Summary): void;
  close(): void;
}
