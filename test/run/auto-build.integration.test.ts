// A long run that builds the native kernel, and then uses it. The compiler's stand-in gives a real add-on.
import { readdirSync, readFileSync } from 'node:fs';
import { afterEach, describe, expect, onTestFinished, test, vi } from 'vitest';
import { simulate } from '../../src/index.node.js';
import { ownInstructionSet } from '../../src/kernel/native/processor.node.js';
import { NODE } from '../../src/studies/platform.node.js';
import { startCluster } from '../queue/cluster.js';
import { startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { copyingCompiler, installedAddon } from '../support/native.js';
import { watch } from '../support/redis.js';

const ENDLESS = { sampling: { positions: 1e6 } };

async function emptyCache() {
  const path = scratchFolder();
  vi.stubEnv('CC', copyingCompiler(path('cc'), await installedAddon()));
  vi.stubEnv('MIMOCELL_CACHE', path('cache'));
  vi.stubEnv('MIMOCELL_AUTO_BUILD', '1');
  return path;
}

/** The kernel of a run that takes hours, once it has a first result. */
function kernelOfEndless(options = {}) {
  const stop = new AbortController();
  const onProgress = ({ estimate }) => estimate() && stop.abort(estimate().kernel.name);
  return simulate(ENDLESS, { signal: stop.signal, onProgress, onNotice() {}, ...options }).catch((reason) => reason);
}

describe.runIf(ownInstructionSet())('with a compiler and an empty cache', () => {
  afterEach(() => vi.unstubAllEnvs());

  test('two long calls of one program compile once, and both run on native', async () => {
    const path = await emptyCache();
    expect(await Promise.all([1, 2].map(() => kernelOfEndless({ threads: 1 })))).toEqual(['native', 'native']);
    expect(readFileSync(path('cc.log'), 'utf8')).toBe('linked\n');
  });

  test('two commands that build at once both run on native, and leave one add-on', async () => {
    const path = await emptyCache();
    const runs = [1, 2].map(() => watch(startMimocell('run', '--set', 'sampling.positions=1000000', '--threads', '1')));
    onTestFinished(() => Promise.all(runs.map((run) => run.kill())));
    for (const run of runs) await run.says('% done');
    for (const { stderr } of await Promise.all(runs.map((run) => run.kill('SIGINT')))) {
      expect(stderr).toContain('(native kernel)');
      expect(stderr).not.toContain('kernels --build');
    }
    expect(readdirSync(path('cache'))).toEqual([(await installedAddon()).name]);
  });

  test('a run whose precision turns out to need long changes to native between rounds, with the same bits', async () => {
    const scenario = { radio: { subbands: 4 }, sampling: { positions: 10, draws: 10, precision: 0.15 } };
    const expected = await simulate(scenario, { kernel: 'simd' });
    await emptyCache();
    // Any time is long, but no forecast before the run shows that.
    const builder = { ...NODE.builder, leastSeconds: 0, mayBuild: async () => true };
    vi.spyOn(NODE, 'builder', 'get').mockReturnValue(builder);
    const executors = vi.spyOn(NODE, 'createExecutor');
    const result = await simulate(scenario, { onNotice() {} });
    expect(executors.mock.calls.map(([kernel]) => kernel.name)).toEqual(['simd', 'native']);
    expect(result).toMatchObject({ capacity: expected.capacity, kernel: { name: 'native' } });
  });

  test("a queue's worker builds for a long run, and not for a brief one", async (context) => {
    const path = await emptyCache();
    const { url, worker } = await startCluster(context);
    const running = await worker();
    expect((await simulate({ sampling: { positions: 10 } }, { queue: url })).kernel.name).toBe('simd');
    expect(await kernelOfEndless({ queue: url })).toBe('native');
    await running.says('native kernel is built first');
    expect(readFileSync(path('cc.log'), 'utf8')).toBe('linked\n');
  });
});
