// Real Redis and real processes. The tests run together, since they mostly wait for locks and leases to lapse.
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, expect, test, type TestContext } from 'vitest';
import { readCheckpoint, simulate } from '../../src/index.node.js';
import { decode } from '../../src/runtime/queue/messages.node.js';
import { until } from '../support/redis.js';
import { startCluster } from './cluster.js';

const POSITIONS = 120;
const folder = mkdtempSync(join(tmpdir(), 'mimocell-'));
afterAll(() => rmSync(folder, { recursive: true, force: true }));

let local;
beforeAll(async () => void (local = await simulate({ sampling: { positions: POSITIONS } })));

/** A run that has some of its batches, but far from all. */
async function halfway(context: TestContext, ...workerFlags) {
  const cluster = await startCluster(context);
  const checkpoint = join(folder, context.task.id);
  const worker = await cluster.worker(...workerFlags);
  const begin = () =>
    cluster.command('run', '--set', `sampling.positions=${POSITIONS}`, '--json', '--checkpoint', checkpoint);
  const run = begin();
  await until(() => existsSync(checkpoint) && readFileSync(checkpoint, 'utf8').split('\n').length > 12);
  const isEmpty = () => until(async () => (await cluster.redis.dbsize()) === 0, 30);
  async function expectLocalBits({ ended } = run) {
    const { status, stdout, stderr } = await ended;
    expect(status, stderr).toBe(0);
    expect({ ...JSON.parse(stdout), timing: 0 }).toEqual({ ...local, timing: 0 });
    await isEmpty();
  }
  return { ...cluster, first: worker, run, begin, checkpoint, isEmpty, expectLocalBits };
}

test.concurrent(
  'a worker killed with kill -9 changes no bit, and the user hears while there is none',
  async (context) => {
    const { first, run, worker, expectLocalBits } = await halfway(context);
    await first.kill();
    await run.says('No worker is at');
    await worker();
    await expectLocalBits();
  },
);

test.concurrent('a frozen worker that wakes to send a batch a second time changes no bit', async (context) => {
  const { first, run, worker, redis, expectLocalBits } = await halfway(context, '--threads', '4');
  const base = (await redis.keys('*:run'))[0].replace(/run$/, '');
  await until(async () => {
    first.child.kill('SIGSTOP');
    // A job is sent just before it ends, so of four that are active, one is still to be sent.
    return (await redis.llen(`${base}active`)) === 4 || !first.child.kill('SIGCONT');
  });
  await (await worker()).says('Joined');
  // The coordinator is held too, or the run could end before the second copy came. Meanwhile the test keeps its lease.
  run.child.kill('SIGSTOP');
  const whileHeld = (holds: () => Promise<boolean>) =>
    until(async () => {
      for (const key of await redis.keys('*')) if (!/lock|stalled-check/.test(key)) await redis.expire(key, 15);
      return holds();
    });
  const jobsFromFirst = async () =>
    (await redis.lrangeBuffer(`${base}inbox`, 0, -1))
      .map((bytes) => decode(bytes).message)
      .filter((message) => message.kind === 'done' && message.worker.includes(`/${first.child.pid}/`)).length;
  // Once the queue is empty, the second worker has done every job that the first holds.
  await whileHeld(async () => (await redis.exists(`${base}wait`, `${base}active`)) === 0);
  const before = await jobsFromFirst();
  first.child.kill('SIGCONT');
  await whileHeld(async () => (await jobsFromFirst()) > before);
  run.child.kill('SIGCONT');
  await expectLocalBits();
});

test.concurrent('a Redis that is killed and comes back empty changes no bit', async (context) => {
  const { server, restart, run, expectLocalBits } = await halfway(context);
  await server.kill();
  await run.says('does not answer');
  await restart();
  await expectLocalBits();
});

test.concurrent('a killed coordinator resumes to the same bits, and what it left goes away', async (context) => {
  const { run, first, begin, checkpoint, expectLocalBits } = await halfway(context);
  await run.kill();
  expect((await readCheckpoint(checkpoint)).complete).toBe(false);
  await expectLocalBits(begin());
  expect(first.child.exitCode).toBe(null);
});

test.concurrent('what a run leaves expires even when every process was killed', async (context) => {
  const { run, first, redis, isEmpty } = await halfway(context);
  first.child.kill('SIGKILL');
  await run.says('No worker is at');
  await run.kill();
  expect(await redis.dbsize()).toBeGreaterThan(0);
  await isEmpty();
});

test.concurrent(
  'SIGTERM makes a worker hand back its jobs, and Ctrl-C makes a run remove its keys',
  async (context) => {
    const { run, first, redis } = await halfway(context);
    expect((await first.kill('SIGTERM')).status).toBe(0);
    expect(await redis.keys('*:active')).toEqual([]);
    expect(await redis.keys('*:wait')).toHaveLength(1);
    expect((await run.kill('SIGINT')).status).toBe(130);
    expect(await redis.keys('*')).toEqual([]);
  },
);
