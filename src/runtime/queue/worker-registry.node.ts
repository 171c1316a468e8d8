// The workers of a run, and what to tell the user when it has none. Time is counted in heartbeats, so that a coordinator
// that was suspended does not give up as soon as it wakes.
import { MimocellError } from '../../errors.js';
import type { Message } from './messages.node.js';
import { HEARTBEAT_SECONDS } from './store.node.js';

/** After this long without a message, a worker or Redis counts as gone. */
const SILENT_SECONDS = 5;
/** How long a run that has begun waits for them to come back. */
const MOST_WAIT_SECONDS = 120;

export class WorkerRegistry {
  /** Of the workers that are present. */
  threads = 0;
  private readonly present = new Map<string, { threads: number; seenAt: number }>();
  /** The first worker to give each reason. */
  private readonly refusals = new Map<string, string>();
  private now = 0;
  private redisSeenAt = 0;
  private hasBegun = false;
  private waitingSince: number | undefined;

  constructor(
    private readonly label: string,
    private readonly notify?: (message: string) => void,
  ) {}

  recordRedisReply(): void {
    this.redisSeenAt = this.now;
  }

  record(message: Extract<Message, { kind: 'present' | 'refused' | 'left' }>): void {
    this.drop(message.worker);
    if (message.kind === 'present') {
      this.present.set(message.worker, { threads: message.threads, seenAt: this.now });
      this.threads += message.threads;
      this.hasBegun ||= message.threads > 0;
    } else if (message.kind === 'refused' && !this.refusals.has(message.why)) {
      this.refusals.set(message.why, message.worker);
      this.notify?.(`The worker ${message.worker} refuses this run. ${message.why}`);
    }
  }

  /** To be called at each heartbeat. Throws when the run should give up. */
  tick(): void {
    this.now += HEARTBEAT_SECONDS;
    for (const [worker, { threads, seenAt }] of this.present) {
      // A worker cannot answer while it checks a large sweep.
      if (this.now - seenAt > (threads > 0 ? SILENT_SECONDS : MOST_WAIT_SECONDS)) this.drop(worker);
    }
    const fault = this.fault();
    if (!fault) {
      if (this.waitingSince !== undefined) this.notify?.('The run goes on.');
      this.waitingSince = undefined;
    } else if (!this.hasBegun) {
      if (this.now >= SILENT_SECONDS) throw new MimocellError(fault);
    } else if (this.waitingSince === undefined) {
      this.waitingSince = this.now;
      this.notify?.(`${fault} Waiting up to ${MOST_WAIT_SECONDS} s.`);
    } else if (this.now - this.waitingSince >= MOST_WAIT_SECONDS) {
      throw new MimocellError(`${fault} Gave up after ${MOST_WAIT_SECONDS} s.`);
    }
  }

  private drop(worker: string): void {
    this.threads -= this.present.get(worker)?.threads ?? 0;
    this.present.delete(worker);
  }

  private fault(): string | undefined {
    if (this.now - this.redisSeenAt >= SILENT_SECONDS) return `Redis at ${this.label} does not answer.`;
    if (this.present.size > 0) return undefined;
    const reasons = [...this.refusals].map(([why, worker]) => `${worker} refuses it. ${why}`);
    if (reasons.length > 0) return `No worker at ${this.label} takes this run. ${reasons.join(' ')}`;
    return `No worker is at ${this.label}. Start "mimocell worker" with the same --queue.`;
  }
}
