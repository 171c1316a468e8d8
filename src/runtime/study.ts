// All that the runtime knows of a study. Threads, checkpoints, shards, the queue and forecasts work through this.
import { backendOf } from '../kernel/backend.js';
import type { Kernel } from '../kernel/kernel.js';
import type { AnyResolved } from '../scenario/schema.js';
import type { Engine, Host } from './executors/engine.js';
import type { Footprint } from './executors/memory-map.js';
import { batchCount, type Plan, type Work } from './plan/plan.js';
import type { Maker, Provenance } from './result.js';
import type { Column } from './summary/columns.js';
import type { Summary } from './summary/summary.js';
import type { Lands } from './terrain.js';

/**
 * @typeParam Job What was asked for, checked.
 * @typeParam Own A group of its batches, as its engine takes it.
 */
export interface Study<Job = unknown, Result = unknown, Own extends Work = Work> {
  /** Its name in the registry, and in results and checkpoints. */
  kind: string;
  /**
   * It rises whenever a change moves the results by more than their last bits, or divides the batches differently. Work
   * of two versions is never joined.
   */
  numerics: number;
  engine: Engine<Own>;
  /** Whether the option `kernel` chooses its arithmetic. */
  usesKernel: boolean;
  /** Whether a batch tells of its progress while it is under way, so that even a long one soon shows a run's speed. */
  sendsPreviews?: boolean;
  /** If its batches are brief: the cost of work that pays for one more thread. The calling thread then does one thread's work. */
  threadCost?: number;
  /** Checks `Spec.job` as a checkpoint of any release holds it. */
  read(stored: unknown): Job;
  /** Checks `Spec.posted`, if the study's specs have that. */
  receive?(posted: unknown): Job;
  parse(job: Job): Spec<Result>;
  /** One thread's seconds for each unit of a group's cost, found in about `seconds`. By default it is `time(group)`. */
  trial?(
    kernel: Kernel,
    group: Own,
    seconds: number,
    time: (group: Work) => Promise<number>,
    host: Host,
  ): Promise<number>;
  /** A change to the input that would make these groups much quicker. */
  shortcut?(groups: Own[]): Shortcut | undefined;
}

export interface Shortcut {
  /** It goes on from "With". */
  change: string;
  speedup: number;
  /** What is given up, as a sentence. */
  price: string;
}

/** A fact as messages show it, and what is compared if that is something else. */
export type Fact = [name: string, shown: unknown, meaning?: unknown];

/** A job that has been parsed, once. */
export interface Spec<Result = unknown> {
  kind: string;
  numerics: number;
  /** As plain data, for a checkpoint. */
  job: object;
  /** A shorter form of it, for a queue. */
  posted?: object;
  scenarios: AnyResolved[];
  /** What its progress counts, in the plural. */
  unit: string;
  /** With `sampling.precision`, the key that sets the size of a round. */
  roundKey?: string;
  /** Of its summaries, in a list for each point. */
  columns: Column[][];
  /** Those that every checkpoint has, if there are more today. */
  firstColumns?: Column[][];
  /** Those whose terrains must be loaded before any batch, and before `warnings` can tell of them. */
  lands?: Lands;
  /** They run one after another in each round. Most jobs have one. */
  stages(): Stage[];
  /** Those that the input alone decides. */
  warnings(): string[];
  /** All that reaches the numbers. Two jobs with the same facts are one run. */
  facts(digest: (contents: string) => string): Fact[];
  reducer(maker: Maker): Reducer<Result>;
}

/** The batches of a job that one study's engine computes. */
export interface Stage {
  study: Study;
  plan: Plan;
}

/** Takes a run's summaries, in any order, to its result. */
export interface Reducer<Result> {
  /** True for a batch that is done, or not wanted. */
  has(batch: number): boolean;
  /** The caller may reuse `summary` afterwards. */
  accept(summary: Summary): void;
  /** Takes the summary of a batch that is under way, for running estimates alone. */
  show?(summary: Summary): void;
  /** Gives up on the batches that are missing, if there can be a result without them. */
  skipGaps?(): void;
  isFinished(): boolean;
  /** One by default. */
  likelyRounds?(): number;
  /** Undefined until there is enough for one. */
  result(made: Provenance): Result | undefined;
}

/** Loads the study of a checkpoint or of a run on a queue. Rejects if there is none. */
export type StudyFinder<Result = unknown> = (stored: {
  kind?: unknown;
  job?: unknown;
}) => Promise<Study<unknown, Result>>;

/** Roughly how many times as long a stage takes on this kernel as its cost says. */
export const slownessOf = (kernel: Kernel, { study }: Stage): number =>
  study.usesKernel ? backendOf(kernel).slowness : 1;

export const footprintOf = async (kernel: Kernel, { study, plan }: Stage): Promise<Footprint> => ({
  batches: batchCount(plan),
  ...(await study.engine.footprint(kernel, plan.groups)),
});
