// Redis servers that cannot hold a queue, and jobs that no worker survives.
import { expect, test } from 'vitest';
import { parseQueueUrl } from '../../src/runtime/queue/address.js';
import { checkServerInfo } from '../../src/runtime/queue/connection.node.js';
import { until } from '../support/redis.js';
import { startCluster } from './cluster.js';

const TINY = ['run', '--set', 'sampling={positions: 20, draws: 1}'];

test.each([
  ['5.0.14', false],
  ['6.0.16', false],
  ['6.2.0', true],
  ['7.0.15', true],
  ['10.0.0', true],
])('Redis %s will do: %s', (version, isEnough) => {
  const check = () => checkServerInfo(parseQueueUrl('redis://127.0.0.1'), `# Server\r\nredis_version:${version}\r\n`);
  if (isEnough) expect(check()).toBeUndefined();
  else expect(check).toThrow(/needs 6\.2 or later/);
});

test('a full Redis is called full', async (context) => {
  const { command, worker, redis } = await startCluster(context);
  await worker();
  await redis.config('SET', 'maxmemory', '1');
  const { status, stderr } = await command(...TINY).ended;
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/is full.*Raise its maxmemory/) });
});

test('an eviction policy gets one plain warning at each end, and the run goes on', async (context) => {
  const { command, worker } = await startCluster(context, '--maxmemory-policy', 'allkeys-lru');
  const own = await worker();
  const ends = [await command(...TINY).ended, await own.kill('SIGTERM')];
  for (const { status, stderr } of ends) {
    expect([status, stderr.match(/allkeys-lru/g).length]).toEqual([0, 1]);
    expect(stderr).toContain('Set the policy to noeviction');
  }
});

test('a job on which three workers died ends its run, and the fourth lives', async (context) => {
  const { command, worker, redis } = await startCluster(context);
  const slow = ['--kernel', 'reference'];
  let latest = await worker(...slow, '--threads', '2');
  // Two batches, each of which takes far longer than the test.
  const run = command('run', '--set', 'sampling={positions: 2, draws: 100000}', ...slow);
  for (let deaths = 0; deaths < 3; deaths++) {
    await until(async () => (await redis.keys('*:job-*:lock')).length === 2);
    await latest.kill();
    await until(async () => (await redis.keys('*:job-*:lock')).length === 0);
    latest = await worker(...slow, '--threads', '2');
  }
  expect(await run.ended).toMatchObject({ status: 1, stderr: expect.stringContaining('3 workers died') });
  expect(latest.child.exitCode).toBe(null);
});
