import { InputError } from '../errors.js';
import { isTree, quote } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import { parseQueueUrl } from './queue/address.js';

export interface Progress<Outcome = unknown> {
  /** Snapshots so far, over all points, with those from a checkpoint. A system-level run counts user-slots, and a map pixels. */
  done: number;
  /** Snapshots at the end of this round. It rises with each round that `sampling.precision` adds. */
  total: number;
  /** Snapshots at the end of the run, as far as can be told. It is above `total` while more rounds are to come. */
  likelyTotal?: number;
  seconds: number;
  /** Until `done` reaches `total`, at this call's speed so far. */
  secondsLeft: number;
  /** The result of the work done by the time it is called, once there is enough for an interval. */
  estimate(): Outcome | undefined;
}

/** What some work is likely to take on this machine. */
export interface Forecast {
  /** Still to be computed. */
  snapshots: number;
  seconds: number;
  /** Of memory, at the peak. */
  megabytes: number;
  /** That `seconds` counts on. For a run on a queue it is 1. */
  threads: number;
  /** True where `sampling.precision` may add rounds that are not counted. */
  isLowerBound: boolean;
}

export interface RunOptions<Outcome = unknown> {
  /** One a core by default. The result does not depend on it. */
  threads?: number;
  /** A variant's name, or the path of a `.wasm` file. On Node the default is `native` once it is built, else `simd`. A long run builds it. */
  kernel?: string;
  /** Stops the run, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  /** Called up to twenty times a second, and at the end of each round. */
  onProgress?: (progress: Progress<Outcome>) => void;
  /** A file that finished batches are saved in, and that the same run resumes from. */
  checkpoint?: string;
  /** A `redis://` or `rediss://` URL. The batches are then computed by the `mimocell worker`s there. Node only. */
  queue?: string;
  /**
   * The path of a module that replaces steps of a system-level run. `sweep` also takes a list, and gives each one's
   * paired gain over the first. The name `built-in` stands for the engine's own rule. Node only.
   */
  policy?: string | readonly string[];
  /** A lone policy is run beside the built-in rule, for its `policyGain`. With false it runs alone. */
  baseline?: boolean;
  /**
   * Told when a long run builds the native kernel, or fails to. Without it, that goes to standard error. Also told when a
   * run on a queue loses Redis or its workers, when it goes on, and when a worker refuses it.
   */
  onNotice?: (message: string) => void;
  /** Told, before the work starts, each warning about the input or the kernel. The result has them too. */
  onWarning?: (message: string) => void;
  /** Told the likely time of a large run before it starts, from a trial of a second or two at most. Node only. */
  onForecast?: (forecast: Forecast) => void;
}

const [LEAST_THREADS, MOST_THREADS] = LIMITS.threads;
const isName = (value: unknown): boolean => typeof value === 'string' && value !== '';

const isFunction = (value: unknown): boolean => typeof value === 'function';

const RULES: Record<keyof RunOptions, [expected: string, holds: (value: unknown) => boolean]> = {
  threads: [
    `a whole number from ${LEAST_THREADS} to ${MOST_THREADS}`,
    (value) => Number.isInteger(value) && Number(value) >= LEAST_THREADS && Number(value) <= MOST_THREADS,
  ],
  kernel: ["a kernel's name", isName],
  signal: ['an AbortSignal', (value) => typeof (value as AbortSignal | null)?.throwIfAborted === 'function'],
  onProgress: ['a function', isFunction],
  checkpoint: ['the path of a file', isName],
  // The parser throws its own errors, which do not quote a password.
  queue: ['a URL', (value) => Boolean(parseQueueUrl(value))],
  policy: ['the path of a module, or a list of them', (value) => [value].flat().every(isName) && String(value) !== ''],
  baseline: ['true or false', (value) => typeof value === 'boolean'],
  onNotice: ['a function', isFunction],
  onWarning: ['a function', isFunction],
  onForecast: ['a function', isFunction],
};

export const POLICY_FREE_OPTIONS = Object.keys(RULES).filter((name) => name !== 'policy' && name !== 'baseline');
export const KERNEL_FREE_OPTIONS = POLICY_FREE_OPTIONS.filter((name) => name !== 'kernel');

export function checkOptions(options: unknown, allowed = Object.keys(RULES)): void {
  if (!isTree(options)) throw new InputError(`The options are ${quote(options)}. They must be an object.`);
  for (const [name, value] of Object.entries(options)) {
    if (!allowed.includes(name)) {
      throw new InputError(`Unknown option ${quote(name)}. The options are ${allowed.join(', ')}.`, name);
    }
    const [expected, holds] = RULES[name as keyof RunOptions];
    if (value !== undefined && !holds(value)) {
      throw new InputError(`${name} is ${quote(value)}. It must be ${expected}.`, name);
    }
  }
  if (options.queue !== undefined && options.policy !== undefined) {
    const why = "A queue takes no policy, since its workers never run a user's code.";
    throw new InputError(`${why} To share the run between machines, use --shard.`, 'policy');
  }
  if (options.queue !== undefined && options.threads !== undefined) {
    throw new InputError('threads has no effect with a queue. Give --threads to each worker instead.', 'threads');
  }
}
