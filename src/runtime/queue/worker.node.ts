// A worker: it listens for the runs that coordinators announce, and stays with each until that is over.
import { randomBytes } from 'node:crypto';
import { EventEmitter, once } from 'node:events';
import { availableParallelism, hostname } from 'node:os';
import { loadKernel } from '../../kernel/load.node.js';
import { parseQueueUrl } from './address.js';
import { atMost, connect, connectChecked, redisFault } from './connection.node.js';
import { encode, type Message } from './messages.node.js';
import { channelOf, HEARTBEAT_SECONDS, RunStore } from './store.node.js';
import { Turns } from './turns.js';
import {
  connectWorker,
  type WorkerConnection,
  type WorkerContext,
  type WorkerPlatform,
} from './worker-connection.node.js';

export interface WorkerOptions {
  threads?: number;
  kernel?: string;
  signal: AbortSignal;
  log(message: string): void;
}

const RUN_ID = /^[\da-f-]{36}$/;
const LEAVE_SECONDS = 1;
/** A killed coordinator announces nothing, so a worker also checks on its own whether the run is still there. */
const POLL_SECONDS = 3 * HEARTBEAT_SECONDS;

/** Answers each of a run's announcements, with its threads or its refusal, until the run or the worker ends. */
async function serveRun(context: WorkerContext, id: string, calls: EventEmitter): Promise<void> {
  const { worker, redis, signal, log } = context;
  const store = new RunStore(redis, id);
  const description = await store.description();
  if (description === null) return;
  const preparing = encode({ kind: 'present', worker, threads: 0 });
  await store.send(preparing);
  // It may first build the native kernel, and the coordinator must not give it up meanwhile.
  const reassure = setInterval(() => store.send(preparing).catch(() => {}), 1000 * POLL_SECONDS);
  let workerConnection: WorkerConnection | undefined;
  let answer: Message;
  try {
    workerConnection = await connectWorker(context, store, description);
    answer = { kind: 'present', worker, threads: workerConnection.threads };
    log(`Joined run ${id}.`);
  } catch (error) {
    answer = { kind: 'refused', worker, why: (error as Error).message };
    if (!signal.aborted) log(`Refused run ${id}. ${answer.why}`);
  }
  clearInterval(reassure);

  let leave!: () => void;
  const call = (): void => {
    if (redis.status === 'ready') store.send(encode(answer)).then((isOn) => isOn || leave(), leave);
  };
  const timer = setInterval(call, 1000 * POLL_SECONDS);
  await new Promise<void>((resolve) => {
    leave = resolve;
    calls.on('call', call).on('stop', leave);
    if (signal.aborted) leave();
    else call();
  });
  clearInterval(timer);
  calls.removeAllListeners();
  await workerConnection?.end();
  // This also removes whatever BullMQ wrote after the run had ended.
  await atMost(LEAVE_SECONDS, store.send(encode({ kind: 'left', worker })));
  if (workerConnection) log(`Left run ${id}.`);
}

/** Serves a queue until the signal aborts. */
export async function serveQueue(
  platform: WorkerPlatform,
  url: string,
  { signal, log, ...options }: WorkerOptions,
): Promise<void> {
  const address = parseQueueUrl(url);
  const kernel = await loadKernel(options.kernel);
  if (kernel.remark) log(kernel.remark);
  const { threads } = options;
  // Containers may share a host name and a process id.
  const worker = `${hostname()}/${process.pid}/${randomBytes(2).toString('hex')}`;
  const redis = await connectChecked(address, signal, log);
  const listener = await connect(address, signal).catch((error) => {
    redis.disconnect();
    throw error;
  });
  const context: WorkerContext = {
    ...platform,
    worker,
    redis,
    kernel,
    askedKernel: options.kernel,
    threads,
    signal,
    turns: new Turns(),
    log,
  };
  const runs = new Map<string, { calls: EventEmitter; served: Promise<unknown> }>();

  listener.on('message', (_, id: string) => {
    if (runs.has(id)) return void runs.get(id)!.calls.emit('call');
    if (!RUN_ID.test(id) || signal.aborted) return;
    const calls = new EventEmitter();
    const served = serveRun(context, id, calls).catch((error) => log(redisFault(address, error).message));
    runs.set(id, { calls, served: served.finally(() => runs.delete(id)) });
  });
  let isAway = false;
  listener.on('reconnecting', () => {
    if (!isAway) log(`Lost Redis at ${address.label}. Trying again until it is back.`);
    isAway = true;
  });
  listener.on('ready', () => {
    isAway = false;
    log('Redis is back.');
  });

  try {
    await listener.subscribe(channelOf(redis)).catch((error) => Promise.reject(redisFault(address, error)));
    const means = `threads: ${threads ?? availableParallelism()}, kernel: ${kernel.name}`;
    log(`Worker ${worker} is waiting for runs at ${address.label} (${means}).`);
    if (!signal.aborted) await once(signal, 'abort');
    for (const { calls } of runs.values()) calls.emit('stop');
    await atMost(4 * LEAVE_SECONDS, Promise.all([...runs.values()].map(({ served }) => served)));
  } finally {
    listener.disconnect();
    redis.disconnect();
  }
}
