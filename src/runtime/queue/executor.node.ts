// The coordinator's side of a queue. BullMQ hands a dead worker's jobs to another. If Redis itself loses a job, the
// next heartbeat finds that it is missing and posts it again.
import { Queue } from 'bullmq';
import { randomUUID } from 'node:crypto';
import { MimocellError } from '../../errors.js';
import { NATIVE_KERNEL } from '../../kernel/variants.js';
import type { QueueOpener } from '../executors/executor.js';
import { asInputError } from '../executors/failure.js';
import { mapMemory } from '../executors/memory-map.js';
import { footprintOf } from '../study.js';
import type { Summary } from '../summary/summary.js';
import { parseQueueUrl } from './address.js';
import { atMost, connectChecked, redisFault } from './connection.node.js';
import { Dispatch } from './dispatch.node.js';
import { decode, describeRun } from './messages.node.js';
import { HEARTBEAT_SECONDS, PREFIX, RunStore } from './store.node.js';
import { WorkerRegistry } from './worker-registry.node.js';

const LISTEN_SECONDS = 0.2;
const CLOSE_SECONDS = 2;

export const openQueue: QueueOpener = async (url, { kernel, spec, stage, coreSeconds }, { signal, onNotice }) => {
  const footprint = await footprintOf(kernel, stage);
  // A run that is too large for any worker is refused here, before it is posted.
  mapMemory(footprint, 1, Infinity);
  const address = parseQueueUrl(url);
  const description = describeRun(kernel, spec, stage, coreSeconds);
  const redis = await connectChecked(address, signal, onNotice);
  const store = new RunStore(redis, randomUUID());
  const queue = new Queue(store.id, {
    connection: redis,
    prefix: PREFIX,
    skipMetasUpdate: true,
    skipVersionCheck: true,
  });
  queue.on('error', () => {});
  const workerRegistry = new WorkerRegistry(address.label, onNotice);
  let [mostThreads, heartbeatAt] = [0, -Infinity];
  let isAllNative: boolean | undefined;
  let working: Promise<void> = Promise.resolve();

  const orFault = <Value>(command: Promise<Value>): Promise<Value> =>
    command.catch((error) => Promise.reject(redisFault(address, error)));

  async function heartbeat(jobs: string[]): Promise<void> {
    heartbeatAt = performance.now();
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
      await orFault(post(dispatch, dispatch.cut(workerRegistry.threads)));
      if (performance.now() - heartbeatAt >= 1000 * HEARTBEAT_SECONDS) await orFault(heartbeat(dispatch.jobsOut));
      const messages = await orFault(store.receive(LISTEN_SECONDS));
      workerRegistry.recordRedisReply();
      let lost: string[] = [];
      for (const bytes of messages) {
        stop.throwIfAborted();
        const { message, summaries } = decode(bytes);
        if (message.kind === 'failed') {
          const { worker, why, name, key } = message;
          throw asInputError({ name, message: why, key }) ?? new MimocellError(`The worker ${worker} failed. ${why}`);
        }
        if (message.kind === 'lost') lost = lost.concat(message.jobs);
        else if (message.kind !== 'done') workerRegistry.record(message);
        else if (dispatch.settle(message, summaries, workerRegistry.threads)) {
          isAllNative = (isAllNative ?? true) && message.isNative === true;
          summaries.forEach((summary) => accept(summary));
        }
      }
      stop.throwIfAborted();
      mostThreads = Math.max(mostThreads, workerRegistry.threads);
      await orFault(post(dispatch, lost));
    }
  }

  return {
    get threads() {
      return mostThreads;
    },
    get kernelName() {
      return isAllNative ? NATIVE_KERNEL : undefined;
    },
    async run(assignment, accept, signal) {
      signal?.throwIfAborted();
      const stop = new AbortController();
      const abort = (): void => stop.abort(signal?.reason);
      signal?.addEventListener('abort', abort);
      // The timer is separate from the work, which waits without end while Redis is away.
      const watch = setInterval(() => {
        try {
          workerRegistry.tick();
        } catch (error) {
          stop.abort(error);
        }
      }, 1000 * HEARTBEAT_SECONDS);
      try {
        await new Promise((resolve, reject) => {
          stop.signal.addEventListener('abort', () => reject(stop.signal.reason));
          working = work(new Dispatch(stage.plan, assignment, footprint.summaryLength), accept, stop.signal);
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
