// Cuts a round's batches into jobs, and keeps track of those that are out.
import { MimocellError } from '../../errors.js';
import type { Assignment } from '../executors/executor.js';
import { outlineOf, type Group, type Plan } from '../plan/plan.js';
import { HEADER, type Summary } from '../summary/summary.js';
import { MAX_JOB_BATCHES, type JobData } from './messages.node.js';

/** A job is this much of one thread's work, or more where the coordinator would get too many jobs a second. */
const JOB_SECONDS = 0.5;
const JOBS_A_SECOND = 500;
const JOB_BYTES = 4e6;
/** For each thread, one job runs and others wait in Redis, so that no thread waits for the coordinator. */
const JOBS_A_THREAD = 3;
/** The most summaries that may pile up in the reducer behind a late job: so much, and so much more for each thread. */
const [WINDOW_BYTES, WINDOW_BYTES_A_THREAD] = [32e6, 1e6];

export class Dispatch {
  /** In the order in which they were cut. `first` is a place in the assignment, as `next` is. */
  private readonly out = new Map<string, JobData & { first: number }>();
  private next = 0;
  /** Batches to a job, by how long they took. Groups may differ a thousandfold, so each starts at one. */
  private readonly sizes = new Map<Group, number>();
  /** Of the summaries so far. Most are far below their bound. */
  private longest = 0;

  /** @param summaryLength The most doubles in a summary. */
  constructor(
    private readonly plan: Plan,
    private readonly assignment: Assignment,
    private readonly summaryLength: number,
  ) {}

  get isDone(): boolean {
    return this.next === this.assignment.batches.length && this.out.size === 0;
  }

  get jobsOut(): string[] {
    return [...this.out.keys()];
  }

  /** Undefined once the job is done. */
  dataOf(id: string): JobData | undefined {
    const job = this.out.get(id);
    return job && { round: job.round, batches: job.batches };
  }

  /** The ids of as many new jobs as keep `threads` busy. */
  cut(threads: number): string[] {
    const { round, batches } = this.assignment;
    const [summaryBytes, mostOut] = [8 * (this.longest || this.summaryLength), JOBS_A_THREAD * threads];
    const window = Math.max(Math.floor((WINDOW_BYTES + threads * WINDOW_BYTES_A_THREAD) / summaryBytes), mostOut);
    const oldest = this.out.values().next().value?.first ?? this.next;
    const end = Math.min(batches.length, oldest + window);
    const ids = [];
    while (this.next < end && this.out.size < mostOut) {
      const first = this.next;
      const { group } = outlineOf(this.plan, batches[first]);
      // Jobs shrink towards the end, so that all threads finish together.
      const share = Math.min(batches.length - first, window / 2) / mostOut;
      const size = Math.min(this.sizes.get(group) ?? 1, share, JOB_BYTES / summaryBytes, MAX_JOB_BATCHES, end - first);
      const own = batches.subarray(first, first + Math.ceil(size)).filter((batch) => batch < group.endBatch);
      const id = `job-${round.index}-${own[0]}`;
      this.out.set(id, { round: round.index, batches: [...own], first });
      this.next += own.length;
      ids.push(id);
    }
    return ids;
  }

  /** Checks a job's summaries and marks it as done. False for a job that was already done. */
  settle(done: { job: string; worker: string; seconds: number }, summaries: Summary[], threads: number): boolean {
    const job = this.out.get(done.job);
    if (!job) return false;
    const due = new Set(job.batches.map((batch) => job.round * this.plan.batchesPerRound + batch));
    if (!summaries.every((summary) => due.delete(summary[HEADER.batch]) && this.fits(summary)) || due.size > 0) {
      throw new MimocellError(`The worker ${done.worker} sent summaries that are not those of its job.`);
    }
    this.out.delete(done.job);
    this.longest = Math.max(this.longest, ...summaries.map(({ length }) => length));
    const growth = Math.min(Math.max(JOB_SECONDS, threads / JOBS_A_SECOND) / done.seconds, 4);
    this.sizes.set(outlineOf(this.plan, job.batches[0]).group, growth * summaries.length);
    return true;
  }

  private fits(summary: Summary): boolean {
    const { replicate, count, group } = outlineOf(this.plan, summary[HEADER.batch]);
    const header = { replicate, positions: group.placedPoints ? count : 0, points: group.placedPoints ?? 1 };
    const agrees = (['replicate', 'positions', 'points'] as const).every((key) => summary[HEADER[key]] === header[key]);
    return agrees && summary.length > HEADER.length && summary.length <= this.summaryLength;
  }
}
