// What a second worker gains, what a queue costs over local threads, and what a batch costs its coordinator and Redis.
import { Redis } from 'ioredis';
import { singleJob } from '../src/runtime/plan/job.js';
import { CAPACITY } from '../src/studies/capacity/study.js';
import { start, startMimocell } from '../test/support/command.js';
import { freePort, startRedis, watch } from '../test/support/redis.js';
import { runCommand } from './command.js';
import type { Figure } from './figure.js';
import { pathOf } from './paths.js';

/** Of the base case. A multiple of 120 makes all batches equal, which the stand-in needs. */
const POSITIONS = { real: 1440, few: 120_000, many: 480_000 };

const batchesOf = (positions: number): number =>
  CAPACITY.parse(singleJob({ sampling: { positions } })).stages()[0].plan.batchesPerRound;

function run(positions: number, ...flags: string[]) {
  const outcome = runCommand('run', '--json', '--set', `sampling.positions=${positions}`, ...flags);
  if (outcome.status !== 0) throw new Error('A run failed.');
  return outcome;
}

async function beside<Value>(started: ReturnType<typeof start>, measure: () => Value | Promise<Value>): Promise<Value> {
  const worker = watch(started);
  try {
    await worker.says('waiting for runs');
    return await measure();
  } finally {
    await worker.kill();
  }
}

async function redisSeconds(url: string): Promise<number> {
  const redis = new Redis(url);
  const info = await redis.info('cpu').finally(() => redis.disconnect());
  return [...info.matchAll(/^used_cpu_(?:sys|user):(\S+)/gm)].reduce((sum, [, seconds]) => sum + Number(seconds), 0);
}

/** Each worker has one thread, and the run is of eight drops. */
async function workerScaling(url: string): Promise<Figure[]> {
  const settings = [
    'preset=imt2020-rural-a',
    'network.sites=7',
    'nr={ warmUpSlots: 200, slots: 200 }',
    'sampling.drops=8',
  ];
  const startWorker = () => startMimocell('worker', '--queue', url, '--threads', '1');
  function timeRun(): number {
    const { status, wallSeconds } = runCommand('run', '--queue', url, ...settings.flatMap((own) => ['--set', own]));
    if (status !== 0) throw new Error('A run failed.');
    return wallSeconds;
  }
  const [one, two] = await beside(startWorker(), async () => [timeRun(), await beside(startWorker(), timeRun)]);
  return [
    { name: 'A system-level run of eight drops on one worker', value: one, unit: 's' },
    { name: 'Two workers, over one', value: one / two, unit: '×', atLeast: 1.7 },
  ];
}

async function measureOn(url: string): Promise<Figure[]> {
  const pairs = await beside(startMimocell('worker', '--queue', url), () =>
    Array.from({ length: 2 }, () => ({ local: run(POSITIONS.real), queued: run(POSITIONS.real, '--queue', url) })),
  );
  const least = (value: (pair: (typeof pairs)[number]) => number): number => Math.min(...pairs.map(value));
  const cost = least(({ queued }) => queued.wallSeconds) / least(({ local }) => local.wallSeconds) - 1;
  // A long run has more positions in a batch than this one.
  const positionSeconds = least(({ local }) => local.seconds) / POSITIONS.real;
  const batchSeconds = (positionSeconds * POSITIONS.many) / batchesOf(POSITIONS.many);

  const standIn = (threads: number) =>
    start(process.execPath, ['--import', 'tsx', pathOf('bench/stand-in.ts'), url, `${threads}`, `${batchSeconds}`]);
  const [few, tenfold] = await beside(standIn(8), () =>
    [1, 10].map((times) => run(times * POSITIONS.few, '--queue', url)),
  );
  const before = await redisSeconds(url);
  const many = await beside(standIn(1000), () => run(POSITIONS.many, '--queue', url));
  const [coordinator, redis] = [many.seconds, (await redisSeconds(url)) - before].map(
    (seconds) => seconds / batchesOf(POSITIONS.many),
  );
  return [
    { name: 'A queue over local threads, on the same cores', value: 100 * cost, unit: '%', atMost: 10 },
    { name: 'A batch of the base case: one core', value: 1e3 * batchSeconds, unit: 'ms' },
    { name: 'A batch of the base case: the coordinator', value: 1e3 * coordinator, unit: 'ms' },
    { name: 'A batch of the base case: Redis', value: 1e3 * redis, unit: 'ms' },
    { name: 'One coordinator feeds', value: batchSeconds / coordinator, unit: 'cores', atLeast: 1000 },
    { name: 'One Redis feeds', value: batchSeconds / redis, unit: 'cores', atLeast: 1000 },
    { name: "The coordinator's peak memory", value: few.megabytes, unit: 'MB' },
    {
      name: "Ten times the batches: the coordinator's memory",
      value: tenfold.megabytes / few.megabytes,
      unit: '×',
      atMost: 1.1,
    },
  ];
}

export async function measure(): Promise<Figure[]> {
  const port = await freePort();
  const server = await startRedis(port);
  const url = `redis://127.0.0.1:${port}`;
  try {
    return [...(await workerScaling(url)), ...(await measureOn(url))];
  } finally {
    await server.kill();
  }
}
