// When a run builds the native kernel unasked, and how it goes on if it cannot. The compilers here are stand-ins.
import { existsSync, mkdirSync, readdirSync, readFileSync, utimesSync, writeFileSync } from 'node:fs';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { optimize, simulate } from '../../src/index.node.js';
import { ownInstructionSet } from '../../src/kernel/native/processor.node.js';
import { NODE } from '../../src/studies/platform.node.js';
import { MAIN, start } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { until, watch } from '../support/redis.js';

/** It takes hours. */
const ENDLESS = { sampling: { positions: 1e6 } };
const ENDLESS_FLAGS = ['--set', 'sampling.positions=1000000'];

/** An empty cache, and a compiler that runs this script. `compiles` counts its calls. */
function withCompiler(script = 'echo "error: out of luck" >&2; exit 1') {
  const path = scratchFolder();
  writeFileSync(path('cc'), `[ "$1" = --version ] && exit; echo >> ${path('calls')}; ${script}`);
  vi.stubEnv('MIMOCELL_AUTO_BUILD', undefined);
  vi.stubEnv('MIMOCELL_CACHE', path('cache'));
  vi.stubEnv('CC', `sh ${path('cc')}`);
  return { path, compiles: () => (existsSync(path('calls')) ? readFileSync(path('calls')).length : 0) };
}

/** What a call says before its first batch, if its forecast is of so many seconds. */
async function noticesOf(seconds, options = {}, call = (own) => simulate(ENDLESS, own)) {
  vi.spyOn(NODE, 'forecast').mockResolvedValue({ seconds });
  vi.spyOn(NODE, 'createExecutor').mockRejectedValue(new Error('The work begins.'));
  const notices = [];
  await expect(call({ threads: 1, onNotice: (text) => notices.push(text), ...options })).rejects.toThrow('work begins');
  return notices;
}

const BUILDS = expect.stringMatching(/^This run would take about 61 s on simd, .* MIMOCELL_AUTO_BUILD=0/);
const FAILS = expect.stringMatching(/could not be compiled .* out of luck\nRuns go on with simd\.$/);

describe.runIf(ownInstructionSet())('on a processor that has a native kernel', () => {
  afterEach(() => vi.unstubAllEnvs());

  test('a run of over a minute says that it builds, and goes on if that fails', async () => {
    const { compiles } = withCompiler();
    expect(await noticesOf(59)).toEqual([]);
    expect(await noticesOf(61)).toEqual([BUILDS, FAILS]);
    expect([await noticesOf(61), compiles()]).toEqual([[], 1]);
  });

  test('so does a run that names native, a search of many runs, and a run with a policy', async () => {
    withCompiler();
    expect(await noticesOf(61, { kernel: 'native' })).toEqual([BUILDS, FAILS]);
    withCompiler();
    expect(await noticesOf(61, {}, (own) => optimize({}, {}, own))).toEqual([BUILDS, FAILS]);
    withCompiler();
    const policy = 'examples/policies/zero-forcing.mjs';
    const scenario = { preset: 'imt2020-dense-urban', nr: { csi: 'ideal' } };
    expect(await noticesOf(61, { policy }, (own) => simulate(scenario, own))).toEqual([BUILDS, FAILS]);
  });

  test('a call with no listener says it on standard error', async () => {
    withCompiler();
    const said = vi.spyOn(console, 'error').mockImplementation(() => {});
    await noticesOf(61, { onNotice: undefined });
    expect(said.mock.calls[0][0]).toMatch(/^mimocell: This run would take about 61 s on simd/);
  });

  test.each([
    ['another kernel is named', { kernel: 'simd' }, {}],
    ['the variable turns it off', {}, { MIMOCELL_AUTO_BUILD: '0' }],
    ['there is no compiler', {}, { CC: 'no-such-compiler' }],
  ])('nothing is built, timed or said if %s', async (_, options, variables) => {
    const { path } = withCompiler();
    for (const [name, value] of Object.entries(variables)) vi.stubEnv(name, value);
    expect([await noticesOf(1e4, options), readdirSync(path()), NODE.forecast.mock.calls]).toEqual([[], ['cc'], []]);
  });

  test('a value of the variable that means nothing is refused', async () => {
    vi.stubEnv('MIMOCELL_AUTO_BUILD', 'never');
    await expect(simulate(ENDLESS)).rejects.toThrow('MIMOCELL_AUTO_BUILD is "never". It must be 0 or 1.');
  });

  test('a cache that cannot be written is named, and no compiler runs', async () => {
    const { path, compiles } = withCompiler();
    vi.stubEnv('MIMOCELL_CACHE', path('cc', 'cache'));
    expect([await noticesOf(61), compiles()]).toEqual([[expect.stringContaining('cache cannot be written')], 0]);
  });

  test('for a day after a failed build, other processes do not repeat it', async () => {
    const { path, compiles } = withCompiler();
    await noticesOf(61);
    async function runUntil(words) {
      const run = watch(start(process.execPath, [MAIN, 'run', ...ENDLESS_FLAGS, '--threads', '1']));
      await run.says(words).finally(() => run.kill());
    }
    await runUntil('An earlier build failed');
    expect(compiles()).toBe(1);
    const twoDaysAgo = Date.now() / 1000 - 48 * 3600;
    mkdirSync(path('cache', 'building-killed'));
    for (const name of readdirSync(path('cache'))) utimesSync(path('cache', name), twoDaysAgo, twoDaysAgo);
    await runUntil('out of luck');
    expect([compiles(), readdirSync(path('cache'))]).toEqual([2, [expect.stringMatching(/failure\.txt$/)]]);
  });

  test('Ctrl-C during the build ends the run, and is not taken for a failed build', async () => {
    const { path, compiles } = withCompiler('sleep 60');
    const { child, ended } = start(process.execPath, [MAIN, 'run', ...ENDLESS_FLAGS, '--json']);
    await until(() => compiles() > 0);
    child.kill('SIGINT');
    expect(await ended).toMatchObject({ status: 130, stdout: '', stderr: expect.stringContaining('is built first') });
    expect(readdirSync(path('cache'))).toEqual([]);
  });

  test("a program that exits during the build, as Python's engine may, leaves no compiler and no files", async () => {
    const { path } = withCompiler(`cd ../..; trap 'echo > stopped; exit' TERM; echo > started; sleep 60 & wait`);
    const program = `import { existsSync } from 'node:fs'; import { simulate } from './dist/index.node.js';
      setInterval(() => existsSync(${JSON.stringify(path('started'))}) && process.exit(), 20);
      await simulate(${JSON.stringify(ENDLESS)});`;
    await start(process.execPath, ['--input-type=module', '-e', program]).ended;
    await until(() => existsSync(path('stopped')), 20);
    expect(readdirSync(path('cache'))).toEqual([]);
  });

  test('--estimate builds nothing, and says that the run will', async () => {
    const { compiles } = withCompiler();
    const { stderr } = await start(process.execPath, [MAIN, 'run', ...ENDLESS_FLAGS, '--estimate']).ended;
    expect([stderr, compiles()]).toEqual([expect.stringContaining('The run itself first builds the native'), 0]);
  });
});
