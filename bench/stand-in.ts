// tsx bench/stand-in.ts URL THREADS SECONDS
// Poses as workers with that many threads in all, each of which takes SECONDS over a batch. It answers every job at
// once with copies of one real summary, so that the coordinator's own costs are all there is to measure.
import { Worker } from 'bullmq';
import { loadKernel } from '../src/kernel/load.node.js';
import { DEFAULT_KERNEL } from '../src/kernel/variants.js';
import { createInlineExecutor } from '../src/runtime/executors/inline.js';
import { NODE_HOST } from '../src/runtime/executors/node/host.node.js';
import { outlineOf } from '../src/runtime/plan/plan.js';
import { parseQueueUrl } from '../src/runtime/queue/address.js';
import { connect } from '../src/runtime/queue/connection.node.js';
import { assignmentOf, encode, stageFor, type JobData } from '../src/runtime/queue/messages.node.js';
import { channelOf, PREFIX, RunStore } from '../src/runtime/queue/store.node.js';
import { HEADER } from '../src/runtime/summary/summary.js';
import { findStudy } from '../src/studies/registry.js';

const [url, threads, batchSeconds] = process.argv.slice(2);
const WORKERS = 8;
const kernel = await loadKernel(DEFAULT_KERNEL);
const [redis, listener] = await Promise.all([connect(parseQueueUrl(url)), connect(parseQueueUrl(url))]);

async function join(store: RunStore): Promise<Worker> {
  const stage = await stageFor(kernel, (await store.description())!, findStudy);
  const { plan } = stage;
  let model = new Float64Array();
  const inline = await createInlineExecutor(kernel, stage, NODE_HOST);
  await inline.run(assignmentOf(plan, { round: 0, batches: [0] }), (summary) => (model = summary.slice()));
  async function answer({ id, data: { batches } }: { id?: string; data: JobData }): Promise<void> {
    const summaries = batches.map((batch) => {
      const summary = model.slice();
      [summary[HEADER.batch], summary[HEADER.replicate]] = [batch, outlineOf(plan, batch).replicate];
      return summary;
    });
    const [seconds, lengths] = [batches.length * Number(batchSeconds), batches.map(() => model.length)];
    await store.send(encode({ kind: 'done', worker: 'stand-in', job: id!, seconds, lengths }, summaries));
  }
  return new Worker(store.id, answer, { connection: redis, prefix: PREFIX, concurrency: 16 }).on('error', () => {});
}

const runs = new Map<string, Promise<Worker>>();
listener.on('message', async (_, id: string) => {
  const store = new RunStore(redis, id);
  if (!runs.has(id)) runs.set(id, join(store));
  const taker = await runs.get(id)!;
  const calls = Array.from({ length: WORKERS }, (_, at) =>
    store.send(encode({ kind: 'present', worker: `stand-in ${at}`, threads: Number(threads) / WORKERS })),
  );
  if ((await Promise.all(calls)).includes(false)) await taker.close(true);
});
await listener.subscribe(channelOf(redis));
console.log('waiting for runs');
