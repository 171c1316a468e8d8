import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import * as browser from '../../src/index.browser.js';
import { coverageMap, InputError, link, simulate, sweep } from '../../src/index.node.js';
import { SMALL as SMALL_NETWORK } from '../nr/small.js';
import { MAIN, mimocell, start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { freePort, until } from '../support/redis.js';
import { startCluster } from './cluster.js';

const SMALL = { radio: { subbands: 4 }, sampling: { positions: 43, draws: 130 } };
const TINY = ['run', '--set', 'sampling.positions=10', '--set', 'sampling.draws=10', '--json'];
const untimed = (result) => JSON.stringify(result, (key, value) => (key === 'timing' ? undefined : value));

test('runs that share a queue each get the bits of a local run, and leave nothing in Redis', async (context) => {
  const { url, worker, redis } = await startCluster(context);
  await Promise.all([worker(), worker('--threads', '2')]);
  const sites = scratchFolder()('sites.csv');
  writeFileSync(sites, 'x,y\n0,0\n800,0\n-400,700\n-400,-700\n');
  const runs = [
    (options) => simulate({ ...SMALL, network: { sites } }, options),
    (options) => simulate({ ...SMALL, sampling: { positions: 10, draws: 10, precision: 0.15 } }, options),
    (options) => sweep(SMALL, { 'sampling.draws': [3, 10], 'ms.antennas': [1, 2] }, options),
    (options) => sweep(SMALL_NETWORK, { 'nr.direction': ['downlink', 'uplink'] }, options),
    (options) => coverageMap({ network: { sites } }, { step: 20, against: {}, ...options }),
    (options) => coverageMap(SMALL_NETWORK, { step: 50, ...options }),
    (options) => link({ size: '2x2,4x2', snapshots: 5000 }, options),
  ];
  const queued = await Promise.all(runs.map((run) => run({ queue: url })));
  for (const [index, run] of runs.entries()) expect(untimed(queued[index])).toBe(untimed(await run({})));
  expect(queued[1].precision.rounds).toBeGreaterThan(1);
  await until(async () => (await redis.dbsize()) === 0, 5);
});

test.for(['1', '2'])(
  'a worker of %s threads takes one drop, and leaves the next to another worker',
  async (threads, context) => {
    const { command, worker, redis } = await startCluster(context);
    const jobs = async (state) => {
      const [key] = await redis.keys(`*:${state}`);
      return key ? redis.llen(key) : 0;
    };
    await worker('--threads', threads);
    command(
      'run',
      ...['preset=imt2020-rural-a', 'network.sites=7', 'nr.slots=100000', 'sampling.drops=2'].flatMap((setting) => [
        '--set',
        setting,
      ]),
    );
    await until(async () => (await jobs('active')) > 0);
    // By the time that another worker has started, the first has taken all that it will.
    await worker();
    await until(async () => (await jobs('active')) === 2);
    const locks = await Promise.all((await redis.keys('*:job-*:lock')).map((key) => redis.get(key)));
    // BullMQ's token starts with the id of the worker that holds the job.
    expect(new Set(locks.map((token) => token.split(':')[0])).size).toBe(2);
  },
);

test('reproduce runs on a queue, and resumes from its checkpoints with no worker', async (context) => {
  const { command, worker } = await startCluster(context);
  const [path, running] = [scratchFolder(), await worker()];
  const study = (out) =>
    command('reproduce', '--quick', '--only', 'table-5.2', '--out', path(out), '--checkpoint', path('saved'));
  expect((await study('first').ended).status).toBe(0);
  expect(await running.kill('SIGINT')).toMatchObject({ status: 130, stderr: expect.stringContaining('Joined run') });
  expect(readdirSync(path('saved'))).toEqual(['departures.checkpoint']);
  expect((await study('second').ended).status).toBe(0);
  const [first, second] = ['first', 'second'].map((out) => readFileSync(path(out, 'sweeps/departures.csv'), 'utf8'));
  expect(second).toBe(first);
});

test.concurrent('a worker with another kernel refuses the run, and both ends say why', async (context) => {
  const { command, worker, redis } = await startCluster(context);
  const other = await worker('--kernel', 'scalar');
  const why = /needs the kernel simd \(\w{12}\), and the worker has scalar/;
  expect(await command(...TINY).ended).toMatchObject({ status: 1, stdout: '', stderr: expect.stringMatching(why) });
  expect(await redis.dbsize()).toBe(0);
  expect((await command(...TINY, '--kernel', 'scalar').ended).status).toBe(0);
  expect((await other.kill('SIGTERM')).stderr).toMatch(why);
});

test.concurrent('with no worker, no Redis or a Redis that hangs, the run ends and says which', async (context) => {
  const { url, server, command } = await startCluster(context);
  const failure = (words) => ({ status: 1, stderr: expect.stringContaining(words) });
  await expect(simulate(SMALL, { queue: url })).rejects.toThrow(`No worker is at ${url}.`);
  server.child.kill('SIGSTOP');
  expect(await command(...TINY).ended).toMatchObject(failure('no answer'));
  await server.kill();
  for (const args of [TINY, ['worker']]) expect(await command(...args).ended).toMatchObject(failure('ECONNREFUSED'));
});

test('TLS with a private authority and a password work, and the password shows nowhere', async (context) => {
  const [path, port, password] = [scratchFolder(), await freePort(), 'hunter2/#@hunter2'];
  const [key, certificate] = [path('key.pem'), path('certificate.pem')];
  const request =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1';
  await start('openssl', [...request.split(' '), '-keyout', key, '-out', certificate]).ended;
  const tls = [
    '--tls-port',
    `${port}`,
    '--tls-cert-file',
    certificate,
    '--tls-key-file',
    key,
    '--tls-auth-clients',
    'no',
  ];
  const { commandWith, url: plain } = await startCluster(context, '--requirepass', password, ...tls);
  const url = `rediss://:${encodeURIComponent(password)}@127.0.0.1:${port}/3`;
  const [trust, variable] = [`NODE_EXTRA_CA_CERTS=${certificate}`, `MIMOCELL_QUEUE=${url}`];

  const worker = commandWith([trust, variable], 'worker', '--threads', '1');
  await worker.says(`waiting for runs at rediss://127.0.0.1:${port}/3`);
  const outcomes = [];
  for (const [variables, args, status, words] of [
    [[trust, variable], [...TINY, '--checkpoint', path('saved'), '--queue'], 0, ''],
    [[variable], [...TINY, '--queue'], 1, 'NODE_EXTRA_CA_CERTS'],
    [[], [...TINY, '--queue', url.replace('rediss', 'redis')], 1, 'needs TLS'],
    [[trust], ['worker', '--queue', url.replace('%2F', '')], 2, 'refused the user or password'],
    [[], [...TINY, '--queue', plain], 2, 'needs a password'],
    [[], [...TINY, '--queue', decodeURIComponent(url)], 2, '%2F'],
    [[], ['run', url], 2, '***@'],
    [[], ['kernels', `--queue=${url}`], 2, '***@'],
  ]) {
    outcomes.push(await commandWith(variables, ...args).ended);
    expect(outcomes.at(-1)).toMatchObject({ status, stderr: expect.stringContaining(words) });
  }
  const thrown = await simulate(SMALL, { queue: plain.replace('//', '//:hunter2@') }).catch((error) => error);
  expect(thrown).toBeInstanceOf(InputError);
  const all = [
    outcomes,
    await worker.kill('SIGTERM'),
    readFileSync(path('saved'), 'utf8'),
    inspect(thrown, { depth: 9 }),
  ];
  expect(JSON.stringify(all)).not.toContain('hunter2');
});

test('the variable alone sends no run to a queue, and BullMQ is then not loaded', async () => {
  const variables = [`MIMOCELL_QUEUE=redis://127.0.0.1:${await freePort()}`, 'NODE_DEBUG=esm'];
  const { status, stderr } = await start('env', [...variables, process.execPath, MAIN, ...TINY]).ended;
  expect([status, /launch\.js/.test(stderr), /bullmq|ioredis/.test(stderr)]).toEqual([0, true, false]);
});

test('a queue is refused with threads, without a URL, and in a browser', async () => {
  const queue = `redis://127.0.0.1:${await freePort()}`;
  expect(await mimocell('run', '--queue', queue, '--threads', '2')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('each worker'),
  });
  const bare = await start('env', ['MIMOCELL_QUEUE=', process.execPath, MAIN, 'worker']).ended;
  expect(bare).toMatchObject({ status: 2, stderr: expect.stringContaining('needs a URL') });
  for (const wrong of ['', 5, 'cell.yaml', queue.replace('redis', 'http'), `${queue}/x`, `${queue}?db=1`]) {
    await expect(simulate(SMALL, { queue: wrong })).rejects.toThrow('queue must be a URL');
  }
  await expect(browser.simulate(SMALL, { queue, kernel: 'reference' })).rejects.toThrow('a browser cannot reach');
});
