// The native kernel as a user meets it. It is built once, by a stand-in for the compiler, into a cache of this file's own.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, onTestFinished, test, vi } from 'vitest';
import { merge, optimize, runShard, simulate } from '../../src/index.node.js';
import { loadKernel } from '../../src/kernel/load.node.js';
import { ownInstructionSet } from '../../src/kernel/native/processor.node.js';
import { mapMemory, THREAD_BYTES } from '../../src/runtime/executors/memory-map.js';
import { footprintOf } from '../../src/runtime/study.js';
import { startCluster } from '../queue/cluster.js';
import { MAIN, mimocell, start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { copyingCompiler, installedAddon } from '../support/native.js';
import { until } from '../support/redis.js';
import { planned } from '../support/stages.js';

const SMALL = { radio: { subbands: 4 }, outage: [], sampling: { positions: 20, draws: 10 } };
const SMALL_FLAGS = ['radio.subbands=4', 'outage=[]', 'sampling.positions=20', 'sampling.draws=10'].flatMap(
  (setting) => ['--set', setting],
);
const ORDERS = [
  ['native', 'simd'],
  ['simd', 'native'],
];
const startWith = (variables, ...args) => start('env', [...variables, process.execPath, MAIN, ...args]);

describe.runIf(ownInstructionSet())('with the native kernel built', () => {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-'));
  const cache = join(folder, 'cache');
  let expected;

  beforeAll(async () => {
    vi.stubEnv('MIMOCELL_CACHE', cache);
    const compiler = copyingCompiler(join(folder, 'cc'), await installedAddon());
    const built = await startWith([`CC=${compiler}`], 'kernels', '--build').ended;
    expect(built).toMatchObject({ status: 0, stderr: expect.stringMatching(/Built /) });
    expected = (await simulate(SMALL, { kernel: 'simd' })).capacity;
  }, 600_000);

  afterAll(() => {
    vi.unstubAllEnvs();
    rmSync(folder, { recursive: true });
  });

  test('it is listed as the default, and is not built twice', async () => {
    expect((await mimocell('kernels')).stdout).toMatch(/native \(default\)[^]*is built for/);
    expect((await mimocell('kernels', '--build')).stderr).toMatch(/^The native kernel is already built/);
    expect(readdirSync(cache)).toHaveLength(1);
  });

  test('runs and searches use it by default, say so, and have the bits of simd', async () => {
    for (const threads of [1, 2]) {
      expect(await simulate(SMALL, { threads })).toMatchObject({ capacity: expected, kernel: { name: 'native' } });
    }
    expect((await mimocell('run', ...SMALL_FLAGS)).stdout).toContain('(native kernel)');
    const over = { 'bs.antennas': [1, 2], 'ms.antennas': [1], 'bs.spacing': [0.5] };
    expect((await optimize(SMALL, { over })).kernel.name).toBe('native');
  });

  test.each(ORDERS)('a checkpoint of %s resumes on %s', async (first, second) => {
    const checkpoint = scratchFolder()('run.checkpoint');
    await simulate(SMALL, { checkpoint, kernel: first });
    writeFileSync(checkpoint, readFileSync(checkpoint, 'utf8').split('\n').slice(0, 5).join('\n'));
    const resumed = await simulate(SMALL, { checkpoint, kernel: second });
    expect(resumed).toMatchObject({ capacity: expected, kernel: { name: second } });
    expect(resumed.timing.snapshotsPerSecond).toBeGreaterThan(0);
  });

  test.each(ORDERS)('a shard of %s merges with one of %s', async (...kernels) => {
    const paths = kernels.map((kernel) => scratchFolder()(kernel));
    for (const [at, kernel] of kernels.entries()) {
      const report = await runShard(SMALL, { shard: `${at + 1}/2`, checkpoint: paths[at], kernel });
      expect(report.kernel.name).toBe(kernel);
    }
    expect((await merge(paths)).capacity).toEqual(expected);
  });

  test.for(ORDERS)('a coordinator with %s takes the batches of a worker with %s', async ([own, workers], context) => {
    const { url, worker } = await startCluster(context);
    await worker('--kernel', workers);
    const result = await simulate(SMALL, { queue: url, kernel: own });
    expect(result).toMatchObject({ capacity: expected, kernel: { name: workers } });
  });

  test.each([
    [1, /does not fit/],
    [2, /room for only 1 of 2 threads/],
  ])('where %i threads of simd just fit, the run takes simd and says why', async (threads, reason) => {
    const scenario = { ...SMALL, environment: '38.901-uma', bs: { antennas: 32 }, ms: { antennas: 4 } };
    const { bytes } = mapMemory(await footprintOf(await loadKernel('simd'), (await planned(scenario)).stage), 1);
    vi.spyOn(process.memoryUsage, 'rss').mockReturnValue(1e8);
    vi.spyOn(process, 'constrainedMemory').mockReturnValue(1e8 + threads * (bytes + THREAD_BYTES));
    const onWarning = vi.fn();
    const result = await simulate(scenario, { threads, onWarning });
    expect(result).toMatchObject({ kernel: { name: 'simd' }, timing: { threads } });
    expect(result.warnings).toEqual([expect.stringMatching(reason)]);
    expect(onWarning.mock.calls).toEqual([result.warnings]);
  });

  test('with a damaged cache a run goes on with simd, and says why once', async () => {
    const damaged = scratchFolder()();
    writeFileSync(join(damaged, readdirSync(cache)[0]), 'not a library');
    const { status, stdout, stderr } = await startWith([`MIMOCELL_CACHE=${damaged}`], 'run', ...SMALL_FLAGS).ended;
    expect([status, stderr.match(/is damaged/g)?.length]).toEqual([0, 1]);
    expect(stdout).toContain('(simd kernel)');
  });

  test('without a compiler the build ends with status 1, and leaves nothing', async () => {
    const path = scratchFolder();
    const ended = await startWith([`MIMOCELL_CACHE=${path()}`, `CC=${path('cc')}`], 'kernels', '--build').ended;
    expect(ended).toMatchObject({ status: 1, stderr: expect.stringContaining('Install GCC or Clang') });
    expect(readdirSync(path())).toEqual([]);
  });

  test('Ctrl-C during the build leaves nothing', async () => {
    const path = scratchFolder();
    for (const name of ['cache', 'tmp']) mkdirSync(path(name));
    // A terminal signals the whole process group, so the command gets one of its own.
    const env = { ...process.env, MIMOCELL_CACHE: path('cache'), TMPDIR: path('tmp') };
    const child = spawn(process.execPath, [MAIN, 'kernels', '--build'], { env, detached: true, stdio: 'ignore' });
    onTestFinished(() => void child.kill());
    await until(() => readdirSync(path('cache'), { recursive: true }).some((name) => name.endsWith('kernel.c')));
    process.kill(-child.pid, 'SIGINT');
    expect((await once(child, 'close'))[0]).toBe(130);
    expect([readdirSync(path('cache')), readdirSync(path('tmp'))]).toEqual([[], []]);
  });
});
