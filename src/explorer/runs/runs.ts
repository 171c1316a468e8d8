// The page's runs. They belong to no view, so they outlive a change of view. One that must give up the cores is paused,
// and later goes on from its finished batches.
import { InputError } from '../../errors.js';
import type { Summary } from '../../runtime/summary/summary.js';

export interface Run<Outcome> {
  /** The latest estimate, which is of an earlier request while `isStale`. */
  result?: Outcome;
  isStale: boolean;
  isDone: boolean;
  isRunning: boolean;
  /** From 0 to 1. Neither this nor `count` ever falls. */
  progress: number;
  /** Of the work done, in the job's own unit. */
  count: number;
  /** Spent on it, without the pauses. */
  seconds: number;
  error?: Error;
  /** Those that the request alone decides. They come before any estimate. */
  warnings: string[];
  /** Starts a run again that failed for no fault of its input, as when a worker could not be loaded. */
  retry?(): void;
}

export interface News<Outcome> {
  progress: number;
  count?: number;
  /** It is called only if a view is there to show it. */
  estimate?(): Outcome | undefined;
}

export interface Control<Outcome> {
  signal: AbortSignal;
  /** The batches that were finished before a pause, by the names of their checkpoints. */
  saved: Map<string, Summary[]>;
  report(news: News<Outcome>): void;
  warn(text: string): void;
}

export interface Job<Outcome> {
  /** A text that stands for all of `start`'s input. */
  request: string;
  start(control: Control<Outcome>): Promise<Outcome>;
  /** A `brief` job runs beside any other. A `steady` one would lose much by a pause, so others wait for it instead. */
  kind?: 'brief' | 'steady';
}

interface Entry extends Omit<Run<unknown>, 'isStale' | 'isRunning' | 'retry'> {
  request: string;
  kind: Job<unknown>['kind'];
  saved: Control<unknown>['saved'];
  stop?(): void;
}

/** So many finished runs of a lane are kept, for Undo to show at once, and as many paused ones, for it to go on with. */
const KEPT_RUNS = 4;

const unstarted = () => ({ isDone: false, progress: 0, count: 0, seconds: 0, warnings: [] });

const hasBatches = ({ saved }: Entry): boolean => [...saved.values()].some(({ length }) => length > 0);

const canBeRetried = ({ error }: Entry): boolean => error !== undefined && !(error instanceof InputError);

/** The runs of one kind, such as curves. Only the latest may be running. */
export class Lane<Outcome> {
  /** The view that shows it, and the least time between its estimates. */
  viewer?: { redraw(): void; milliseconds: number };
  private entries: Entry[] = [];
  private lastResult?: Outcome;

  constructor() {
    lanes.push(this);
  }

  runOf(request?: string): Run<Outcome> {
    const entry = this.entries.find((own) => own.request === request);
    const result = entry?.result as Outcome | undefined;
    return {
      ...(entry ?? unstarted()),
      result: result ?? this.lastResult,
      isStale: !result,
      isRunning: Boolean(entry?.stop),
      retry: entry && canBeRetried(entry) ? () => this.forgetFailures() : undefined,
    };
  }

  /** A run that is still wanted then goes on from its finished batches. */
  forgetFailures(): void {
    const failed = this.entries.filter(canBeRetried);
    for (const entry of failed) entry.error = undefined;
    if (failed.length > 0) this.viewer?.redraw();
  }

  pause(isSpared: (kind: Entry['kind']) => boolean = () => false): void {
    const entry = this.entries.at(-1);
    if (!entry?.stop || isSpared(entry.kind)) return;
    entry.stop();
    this.viewer?.redraw();
  }

  /** Starts the job or goes on with it, unless it is running or over. */
  want(job: Job<Outcome>): void {
    const { request, kind } = job;
    const entry: Entry = this.entries.find((own) => own.request === request) ?? {
      ...unstarted(),
      request,
      kind,
      saved: new Map(),
    };
    if (entry !== this.entries.at(-1)) {
      this.pause();
      const newest = (isKept: (own: Entry) => boolean): Entry[] =>
        this.entries.filter((own) => own !== entry && isKept(own)).slice(-KEPT_RUNS);
      this.entries = [...newest(({ isDone }) => isDone), ...newest(hasBatches), entry];
      this.forgetFailures();
      this.lastResult = (entry.result as Outcome) ?? this.lastResult;
    }
    if (entry.stop || entry.isDone || entry.error) return;
    if (kind !== 'brief') makeRoom();
    this.start(job, entry);
    this.viewer?.redraw();
  }

  private start(job: Job<Outcome>, entry: Entry): void {
    const [controller, startedAt] = [new AbortController(), performance.now()];
    const { signal } = controller;
    let shownAt = -Infinity;
    const show = (news: Partial<Entry>): void => {
      if (signal.aborted) return;
      Object.assign(entry, news);
      this.lastResult = (entry.result as Outcome) ?? this.lastResult;
      this.viewer?.redraw();
    };
    const end = (news: Partial<Entry>): void => {
      if (signal.aborted) return;
      show(news);
      entry.stop!();
    };
    entry.stop = () => {
      controller.abort();
      Object.assign(entry, { stop: undefined, seconds: entry.seconds + (performance.now() - startedAt) / 1000 });
    };
    const report = ({ progress, count = 0, estimate }: News<Outcome>): void => {
      // A run that goes on after a pause says nothing until it is as far as it was.
      if (signal.aborted || count < entry.count) return;
      Object.assign(entry, { progress: Math.max(entry.progress, progress), count });
      if (!this.viewer || performance.now() - shownAt < this.viewer.milliseconds) return;
      const result = estimate?.();
      if (result || !estimate) shownAt = performance.now();
      show(result ? { result } : {});
    };
    const warn = (text: string): void => show({ warnings: [...new Set([...entry.warnings, text])] });
    (async () => job.start({ signal, saved: entry.saved, report, warn }))().then(
      (result) => end({ result, progress: 1, isDone: true, saved: new Map() }),
      (error: Error) => end({ error, result: undefined }),
    );
  }
}

const lanes: Pick<Lane<unknown>, 'pause'>[] = [];

/** Frees the cores of the runs that lose nothing by a pause. */
export function makeRoom(): void {
  for (const lane of lanes) lane.pause((kind) => kind !== undefined);
}

/** Those that a view still shows go on at once. */
export function pauseRuns(): void {
  for (const lane of lanes) lane.pause((kind) => kind === 'brief');
}
