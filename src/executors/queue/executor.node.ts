// The coordinator's side of a queue. BullMQ hands a dead worker's jobs to another. Whatever Redis itself loses, the
// next beat finds missing and posts again.
import { randomUUID } from 'node:crypto';
import { Queue } from 'bullmq';
import { MimocellError } from '../../errors.js';
import type { Summary } from '../../statistics/summary.js';
import { footprintOf } from '../compute.js';
import type { QueueOpener } from '../executor.js';
import { mapMemory } from '../memory-map.js';
import { parseQueueUrl } from './address.js';
import { atMost, connectChecked, redisFault } from './connection.node.js';
import { Dispatch } from './dispatch.node.js';
import { decode, describeRun } from './messages.node.js';
import { Roster } from './worker-registry.node.js';
import { BEAT_SECONDS, PREFIX, RunStore } from './store.node.js';

const LISTEN_SECONDS = 0.2;
const CLOSE_SECONDS = 2;

export const openQueue: QueueOpener = async (url, { kernel, job, plan }, { signal, onNotice }) => {
  const footprint = await footprintOf(kernel, plan);
  // Refuses here what every worker would.
  mapMemory(footprint, 1);
  const address = parseQueueUrl(url);
  const description = describeRun(kernel, job);
  const redis = await connectChecked(address, signal, onNotice);
  const store = new RunStore(redis, randomUUID());
  const queue = new Queue(store.id, {
    connection: redis,
    prefix: PREFIX,
    skipMetasUpdate: true,
    skipVersionCheck: true,
  });
  queue.on('error', () => {});
  const roster = new Roster(address.label, onNotice);
  let [mostThreads, beatAt] = [0, -Infinity];
  let working: Promise<void> = Promise.resolve();

  const orFault = <Value>(command: Promise<Value>): Promise<Value> =>
    command.catch((error) => Promise.reject(redisFault(address, error)));

  async function beat(jobs: string[]): Promise<void> {
    beatAt = performance.now();
    if (!(await store.renew(jobs))) await store.describe(description);
    await store.announce();
  }

  async function post(dispatch: Dispatch, ids: string[]): Promise<void> {
    const jobs = ids.flatMap((jobId) => {
      const data = dispatch.dataOf(jobId);
      return data ? [{ name: 'batches', data, opts: { jobId, removeOnComplete: true, removeOnFail: true } }] : [];
    });
    if (jobs.length === 0) return;
    await queue.addBulk(jobs);
    await store.renew(ids);
  }

  async function work(dispatch: Dispatch, accept: (summary: Summary) => void, stop: AbortSignal): Promise<void> {
    while (!dispatch.isDone) {
      await orFault(post(dispatch, dispatch.cut(roster.threads)));
      if (performance.now() - beatAt >= 1000 * BEAT_SECONDS) await orFault(beat(dispatch.jobsOut));
      const messages = await orFault(store.receive(LISTEN_SECONDS));
      roster.hearRedis();
      let lost: string[] = [];
      for (const bytes of messages) {
        stop.throwIfAborted();
        const { message, summaries } = decode(bytes);
        if (message.kind === 'failed') throw new MimocellError(`The worker ${message.worker} failed. ${message.why}`);
        if (message.kind === 'lost') lost = lost.concat(message.jobs);
        else if (message.kind !== 'done') roster.hear(message);
        else if (dispatch.settle(message, summaries, roster.threads)) summaries.forEach((summary) => accept(summary));
      }
      stop.throwIfAborted();
      mostThreads = Math.max(mostThreads, roster.threads);
      await orFault(post(dispatch, lost));
    }
  }

  return {
    get threads() {
      return mostThreads;
    },
    async run(assignment, accept, signal) {
      signal?.throwIfAborted();
      const stop = new AbortController();
      const abort = (): void => stop.abort(signal?.reason);
      signal?.addEventListener('abort', abort);
      // Apart from the work, which stands still while Redis is away.
      const watch = setInterval(() => {
        try {
          roster.tick();
        } catch (error) {
          stop.abort(error);
        }
      }, 1000 * BEAT_SECONDS);
      try {
        await new Promise((resolve, reject) => {
          stop.signal.addEventListener('abort', () => reject(stop.signal.reason));
          working = work(new Dispatch(plan, assignment, footprint.summaryLength), accept, stop.signal);
          working.then(resolve, reject);
        });
      } finally {
        clearInterval(watch);
        signal?.removeEventListener('abort', abort);
      }
    },
    async close() {
      const ended = working.catch(() => {}).then(() => store.end());
      await atMost(
        CLOSE_SECONDS,
        ended.then(() => queue.close()),
      );
      redis.disconnect();
    },
  };
};
