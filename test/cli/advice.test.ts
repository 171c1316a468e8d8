import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test, vi } from 'vitest';
import { speedAdviceOf } from '../../src/cli/speed-advice.js';
import { channels, readScenario, resolveScenario, simulate } from '../../src/index.node.js';
import { ownInstructionSet } from '../../src/kernel/native/processor.node.js';
import { verdictText } from '../../src/studies/capacity/optimize/optimum-table.js';
import { specOf } from '../../src/studies/jobs.js';
import { mimocell, startMimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { until, watch } from '../support/redis.js';

const LARGE = { environment: '38.901-uma', bs: { antennas: 32 }, ms: { antennas: 4 } };
const TINY = { radio: { subbands: 2 }, sampling: { positions: 10, draws: 2 }, outage: [] };

async function adviceFor(flags, scenario) {
  const spec = await specOf({ points: [{ scenario: resolveScenario(scenario), at: {} }] });
  const advice = await speedAdviceOf(flags, () => [spec]);
  return advice.flatMap((lineFor) => lineFor(600) ?? []).join('\n');
}

test.runIf(ownInstructionSet())('a long run on simd here is told of the native kernel, and no other is', async () => {
  expect(await adviceFor({}, {})).toMatch(/^After "mimocell kernels --build"/);
  for (const flags of [{ kernel: 'reference' }, { queue: true }])
    expect(await adviceFor(flags, {})).not.toMatch(/native/);
});

test('fewer interferers are suggested only where many large ones are kept in full', async () => {
  expect(await adviceFor({}, LARGE)).toMatch(/strongestInterferers=8, it would be about [\d.]+ times as fast/);
  for (const network of [{ strongestInterferers: 20 }, { interference: false }, { sites: 1 }]) {
    expect(await adviceFor({}, { ...LARGE, network })).not.toMatch(/strongestInterferers/);
  }
});

test('asking for native before it is built gives simd, and the result says why', async () => {
  const { kernel, warnings } = await simulate(TINY, { kernel: 'native' });
  expect(kernel).toMatchObject({ name: 'simd', remark: expect.stringContaining('This run uses simd') });
  expect(warnings).toContain(kernel.remark);
  const { kernels } = JSON.parse((await mimocell('kernels', '--json')).stdout);
  expect(kernels.at(-1)).toMatchObject({ name: 'native', default: false, reason: expect.any(String) });
});

test.each([
  [4, 1],
  ['all', 0],
])('channels with %s interferers makes %i remarks on them', async (strongestInterferers, remarks) => {
  const onWarning = vi.fn();
  await channels({ ...TINY, network: { strongestInterferers } }, { snapshots: 1, onWarning }).next();
  expect(onWarning.mock.calls.filter(([text]) => /every interferer/.test(text))).toHaveLength(remarks);
});

test('a sweep over the count of interferers takes all, which is the default', async () => {
  const settings = ['radio.subbands=2', 'sampling.positions=10', 'sampling.draws=2', 'outage=[]'];
  const flags = settings.flatMap((setting) => ['--set', setting]);
  const { stdout } = await mimocell('sweep', '--over', 'network.strongestInterferers=0,all', '--json', ...flags);
  const [none, all] = JSON.parse(stdout).points;
  expect(all.capacity).toEqual((await simulate(TINY)).capacity);
  expect(none.capacity).not.toEqual(all.capacity);
});

test('an interrupted search prints its best so far, marked as unfinished', async () => {
  const checkpoint = scratchFolder()('search');
  const over = ['bs.antennas=1,2', 'bs.spacing=0.5', 'ms.antennas=1'].flatMap((axis) => ['--over', axis]);
  // The heats are brief, and the final does not reach this precision for a long time.
  const settings = ['--set', 'radio.subbands=2', '--set', 'sampling.precision=0.0001'];
  const search = watch(startMimocell('optimize', ...over, ...settings, '--checkpoint', checkpoint));
  await until(() => existsSync(`${checkpoint}.final`) || search.child.exitCode !== null);
  expect(await search.kill('SIGINT')).toMatchObject({
    status: 130,
    stdout: '',
    stderr: expect.stringMatching(/Unfinished search: the best so far is .* × 1, which costs \d and gives about/),
  });
});

test('the metric is said to be zero for every candidate only where it is', () => {
  const optimum = JSON.parse(readFileSync('test/fixtures/format-1/optimum.json', 'utf8'));
  const zeroed = (designs) => designs.map((design) => ({ ...design, estimate: { ...design.estimate, mean: 0 } }));
  const withZeroFront = { ...optimum, target: undefined, front: zeroed(optimum.front) };
  expect(verdictText(withZeroFront)).not.toMatch(/zero for every/);
  expect(verdictText({ ...withZeroFront, candidates: zeroed(optimum.candidates) })).toMatch(/zero for every/);
});

test('a file of the wrong kind is named for what it is', async () => {
  const path = scratchFolder();
  writeFileSync(path('sites.csv'), 'x,y\n0,0\n');
  writeFileSync(path('power.svg'), '<svg>\n<rect fill="rgb(1,2,3)"/>\n</svg>');
  await simulate(TINY, { checkpoint: path('checkpoint') });
  const withFiles = (sites, pattern) => simulate({ network: { sites: path(sites) }, bs: { pattern: path(pattern) } });
  await expect(withFiles('sites.csv', 'sites.csv')).rejects.toThrow('That is the list of sites');
  await expect(withFiles('power.svg', 'sites.csv')).rejects.toThrow('is a picture or a web page');
  await expect(readScenario(path('checkpoint'))).rejects.toThrow('is a checkpoint');
});
