import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { figuresOf, parseResult, toCsv, toSvg } from '../../src/figures.node.js';
import {
  compare,
  InputError,
  merge,
  optimize,
  readCheckpoint,
  runShard,
  simulate,
  sweep,
} from '../../src/index.node.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { changed, LONE, SMALL } from './small.js';

const [ZERO_FORCING, MATCHED] = ['zero-forcing', 'matched-filter'].map((name) => `examples/policies/${name}.mjs`);

function policyFile(text, path = scratchFolder()('policy.mjs')) {
  writeFileSync(path, text);
  return path;
}

/** A policy that sends `grants`, in which `flat(value, layers)` is a precoder with that value in every part. */
const sending = (grants) => `
export default function decide({ slot, sector, users }) {
  const [subbands, , ports] = users[0].channel.shape;
  const flat = (value, layers = 1) => ({ shape: [subbands, ports, layers], data: Array(2 * subbands * ports * layers).fill(value) });
  const user = users[0].id;
  return ${grants};
}`;

test('the example zero-forcing matches the built-in one within its paired interval, and matched filtering loses', async () => {
  const scenario = changed(SMALL, {
    'nr.precoder': 'zf',
    'nr.estimation': 'ideal',
    'nr.slots': 60,
    'sampling.drops': 6,
  });
  const result = await sweep(scenario, {}, { policy: ['built-in', ZERO_FORCING, MATCHED] });
  const [builtIn, zeroForcing, matched] = result.points;
  expect(builtIn.system).toEqual((await simulate(scenario)).system);
  const { mean, halfWidth } = zeroForcing.policyGain.averageEfficiency;
  expect(Math.abs(mean)).toBeLessThanOrEqual(halfWidth);
  expect(halfWidth).toBeLessThan(0.03);
  expect(matched.policyGain.averageEfficiency.mean).toBeLessThan(-0.1);
  expect(matched.system.layers.mean).toBe(1);

  const stored = parseResult(JSON.stringify(result));
  expect(toCsv(stored)).toMatch(/^matched-filter.mjs,average_efficiency,[\d.]+,[\d.]+,,-\d/m);
  expect(toSvg(figuresOf(stored)[0])).toContain('zero-forcing.mjs');
  const gains = toSvg(figuresOf(stored).find(({ name }) => name === 'policy-gain'));
  expect([gains.includes('Sector average: gain (%)'), /NaN|undefined/.test(gains)]).toEqual([true, false]);
  for (const path of [ZERO_FORCING, MATCHED])
    expect(readFileSync(path, 'utf8').trim().split('\n').length).toBeLessThan(50);
});

test('in a sweep, a gain is over the first policy at the same point', async () => {
  const scenario = changed(SMALL, { 'sampling.drops': 1 });
  const { points } = await sweep(scenario, { 'bs.power': ['0 dBm', '46 dBm'] }, { policy: [MATCHED, MATCHED] });
  expect(points[2].system.sectorMbps.mean).toBeGreaterThan(points[0].system.sectorMbps.mean);
  expect(points.map(({ policyGain }) => policyGain?.averageEfficiency.mean)).toEqual([undefined, 0, undefined, 0]);
});

test('a lone policy has its gain over the built-in rule, in a run and at each point of a sweep', async () => {
  const both = await sweep(SMALL, {}, { policy: ['built-in', MATCHED] });
  const { system, policyGain } = both.points[1];
  const lone = await simulate(SMALL, { policy: MATCHED });
  expect(lone).toMatchObject({ kind: 'nr', system, policyGain });
  expect(compare(lone, await simulate(SMALL))['system.averageEfficiency'].gain).toEqual(policyGain.averageEfficiency);
  const { points } = await sweep(SMALL, { 'sampling.seed': [lone.scenario.sampling.seed, 99] }, { policy: MATCHED });
  expect(points.map((point) => point.policyGain)).toEqual([policyGain, expect.not.objectContaining(policyGain)]);
  expect(await simulate(SMALL, { policy: MATCHED, baseline: false })).not.toHaveProperty('policyGain');
});

test.each(['downlink', 'uplink'])(
  'a module whose four steps return builtIn() gains nothing in the %s, on three threads',
  async (direction) => {
    const policy = policyFile(`const same = ({ builtIn }) => builtIn();
export { same as report, same as weigh, same as adapt, same as default };`);
    const scenario = changed(SMALL, { 'network.sites': 7, 'nr.direction': direction, 'sampling.drops': 1 });
    const result = await simulate(scenario, { policy, threads: 3 });
    expect(result.system).toEqual((await simulate(scenario)).system);
    expect(result.policyGain.averageEfficiency.mean).toBe(0);
  },
);

test('a policy that sends nothing gives 0, and no NaN', async () => {
  const result = await simulate(SMALL, { policy: policyFile('export default () => [];') });
  const { averageEfficiency, resourceUse, userMbps } = result.system;
  for (const { mean, halfWidth } of [averageEfficiency, resourceUse]) expect([mean, halfWidth]).toEqual([0, null]);
  expect(userMbps).toBeUndefined();
  expect(JSON.stringify(result).replaceAll('"halfWidth":null', '')).not.toContain('null');
  for (const figure of figuresOf(result)) expect(toSvg(figure)).not.toMatch(/NaN|undefined/);
});

test('a lone link that is sent half the power carries log₂(1 + SNR / 2)', async () => {
  const policy = policyFile(sending('[{ user, precoder: flat(0.5) }]'));
  const { system, distributions } = await simulate(changed(LONE, { 'nr.rate': 'shannon', 'nr.estimation': 'ideal' }), {
    policy,
  });
  expect(system.averageEfficiency.mean).toBeCloseTo(Math.log2(1 + 10 ** (distributions.geometryDb[0] / 10) / 2), 4);
});

test('a policy that keeps state, awaits and spoils its input gives the same bits on one thread and on three', async () => {
  const policy = policyFile(`
let calls = 0;
export default async function decide({ users }) {
  const { id, channel: { shape: [subbands, , ports], data } } = users[calls++ % 7 % users.length];
  const amplitude = (data[0] > 0 ? 1 : 1e-9) / Math.sqrt(2 * ports);
  data.fill(NaN);
  await null;
  return [{ user: id, precoder: { shape: [subbands, ports, 1], data: new Float32Array(2 * subbands * ports).fill(amplitude) } }];
}`);
  const scenario = changed(SMALL, { 'network.sites': 7, 'nr.usersPerSector': 2, 'sampling.drops': 2 });
  const [one, three] = [
    await simulate(scenario, { policy, threads: 1 }),
    await simulate(scenario, { policy, threads: 3 }),
  ];
  expect(three.timing.threads).toBe(3);
  expect(one.system.sectorMbps.mean).toBeGreaterThan(0);
  expect(three.system).toEqual(one.system);
});

test("a report that a policy keeps, and first reads after the next has come, is still its own slot's", async () => {
  const policy = policyFile(`
let kept, known;
export default function decide({ users: [{ channel, reportSlot }] }) {
  if (reportSlot < 0) return [];
  if (!kept) kept = { channel, reportSlot };
  else if (reportSlot === kept.reportSlot) known = String(channel.data);
  else if (known) throw new Error([String(kept.channel.data) === known, String(channel.data) === known]);
  return [];
}`);
  await expect(simulate(SMALL, { policy })).rejects.toThrow('threw Error: true,false');
});

test.each([
  ['[{ user, precoder: flat(0.5) }]', 'sent a power of 2 on sub-band 0'],
  ['[{ user, precoder: flat(0.3) }, { user: users[1].id, precoder: flat(0.3) }]', 'sent a power of 1.44'],
  ['[{ user, precoder: flat(NaN) }]', 'holds NaN on sub-band 0'],
  ['[{ user, precoder: flat(0.01, 5) }]', 'sent 5 layers on sub-band 0. The limit is 4'],
  ['[{ user, precoder: { ...flat(0), shape: [ports, subbands, 1] } }]', 'which here is [7, 4, layers]'],
  ['[{ user, precoder: { ...flat(0), data: [1] } }]', 'with 1 numbers. Its shape needs 56'],
  ['[{ user: 999, precoder: flat(0) }]', 'served user 999'],
  ['undefined', 'returned nothing'],
  ['users.nobody.id', /threw TypeError: .*policy.mjs, line 6\)/],
])('%s ends the run with the slot, the sector and the cause', async (grants, cause) => {
  const policy = policyFile(sending(`slot === 7 && sector === 1 ? ${grants} : []`));
  const error = await simulate(changed(SMALL, { 'sampling.drops': 1 }), { policy }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  expect(error.message).toContain('In slot 7 of drop 0, at sector 1, the policy policy.mjs');
  expect(error.message).toMatch(cause);
});

test('what cannot take a policy, and what cannot be one, is refused with the reason', async () => {
  const policy = MATCHED;
  await expect(simulate(SMALL, { policy, queue: 'redis://localhost:1' })).rejects.toThrow('A queue takes no policy');
  await expect(simulate({}, { policy })).rejects.toThrow('needs a system-level scenario');
  await expect(simulate(SMALL, { baseline: false })).rejects.toThrow('Only a run with one policy');
  const adapting = policyFile('export const adapt = () => 0;');
  await expect(simulate(changed(SMALL, { 'nr.rate': 'shannon' }), { policy: adapting })).rejects.toThrow(
    'there is none',
  );
  await expect(optimize({}, { budget: 4 }, { policy })).rejects.toThrow('Unknown option "policy"');
  await expect(simulate(SMALL, { policy: [policy, 'built-in'] })).rejects.toThrow('give their list to sweep');
  await expect(simulate(SMALL, { policy: () => [] })).rejects.toThrow('must be the path of a module');
  await expect(simulate(SMALL, { policy: 'missing.mjs' })).rejects.toThrow('there is no such file');
  await expect(simulate({ ...SMALL, policy })).rejects.toThrow('Unknown key');
  for (const [text, reason] of [
    ['module.exports = () => [];', 'must be an ES module'],
    ['export default () => process.exit(0);', 'must not call process.exit()'],
    ['export const decide = () => [];', 'export default'],
    ['export const weight = () => [];', 'exports no step'],
    ['export const adapt = 3;', 'It must be a function'],
    ['export default () => {\n  return [;\n};', /SyntaxError.*line 2/],
  ])
    await expect(simulate(SMALL, { policy: policyFile(text) })).rejects.toThrow(reason);
});

test('a checkpoint knows its policy by the text of its files, and shards of one policy merge', async () => {
  const path = scratchFolder();
  policyFile('export const AMPLITUDE = 0.3;', path('amplitude.mjs'));
  const text = `import { AMPLITUDE } from './amplitude.mjs';${sending('[{ user, precoder: flat(AMPLITUDE) }]')}`;
  const [policy, checkpoint] = [policyFile(text, path('own.mjs')), path('whole')];
  const whole = await simulate(SMALL, { policy, checkpoint });
  expect((await readCheckpoint(checkpoint)).policy).toEqual(whole.policy);
  const resumed = await simulate(SMALL, { policy: policyFile(text, path('renamed.mjs')), checkpoint });
  expect([resumed.system, resumed.timing.threads]).toEqual([whole.system, 0]);
  for (const part of [1, 2]) await runShard(SMALL, { policy, shard: `${part}/2`, checkpoint: path(`${part}`) });
  expect((await merge([path('1'), path('2')])).system).toEqual(whole.system);

  await expect(simulate(SMALL, { checkpoint })).rejects.toThrow(/the first policy is "own.mjs" there and not set here/);
  policyFile('export const AMPLITUDE = 0.2;', path('amplitude.mjs'));
  await expect(simulate(SMALL, { policy, checkpoint })).rejects.toThrow('is of another run: the policy is');
});

test('the command keeps what a policy prints out of its JSON, and says when a result needs its policy', async () => {
  const path = scratchFolder();
  writeFileSync(path('cell.json'), JSON.stringify(LONE));
  const policy = policyFile('export default ({ slot }) => (console.log("slot", slot), []);', path('loud.mjs'));
  const { stdout, stderr } = await mimocell('run', path('cell.json'), '--policy', policy, '--json');
  expect(JSON.parse(stdout).policy.name).toBe('loud.mjs');
  expect(stderr).toContain('slot 19');
  writeFileSync(path('result.json'), stdout);
  expect((await mimocell('run', path('result.json'))).stderr).toContain('was made with a policy');
  const overwriting = await mimocell('run', path('cell.json'), '--policy', policy, '--checkpoint', policy);
  expect([overwriting.status, overwriting.stderr]).toEqual([2, expect.stringContaining('would overwrite the policy')]);
});
