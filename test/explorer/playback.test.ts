// The drop that the page plays, beside the run's own record of that drop.
import { sum } from 'd3-array';
import { expect, test } from 'vitest';
import { openPlayback } from '../../src/explorer/system/playback.js';
import { reasonFor } from '../../src/explorer/system/reasons.js';
import { resolveScenario, simulate } from '../../src/index.node.js';
import { loadKernel } from '../../src/kernel/load.node.js';

const [WARM_UP, SLOTS] = [10, 120];

const scenarioWith = (nr, bs = {}) =>
  resolveScenario({
    environment: '38.901-umi',
    network: { sites: 1 },
    radio: { bandwidth: '5 MHz', subbands: 2 },
    bs: { antennas: 4, ...bs },
    nr: { usersPerSector: 3, warmUpSlots: WARM_UP, slots: SLOTS, ...nr },
    sampling: { drops: 1 },
  });

async function framesOf(scenario) {
  const playback = await openPlayback(await loadKernel('simd'), scenario);
  return Array.from({ length: WARM_UP + SLOTS }, () => playback.advance('one', 0, 1)[0]);
}

const FILES = { traffic: 'ftp3', fileSize: '0.002 MB', offeredLoad: '0.5 Mb/s' };

test.each([
  ['full buffers in TDD', { duplex: 'DDDSU' }, ['noSymbols', 'noReport', 'outweighed']],
  ['frames', { traffic: 'xr', xr: { rate: '1 Mb/s' }, scheduler: 'delay-aware' }, ['noData', 'allSent']],
  ['sleep', { ...FILES, energy: { sleep: 'light' } }, ['asleep']],
  ['files in the uplink', { ...FILES, direction: 'uplink' }, ['noRequest']],
  ['joint transmission', { cooperation: { mode: 'joint' } }, ['outweighed']],
  ['one HARQ process', { harqProcesses: 1 }, ['harqBusy']],
])('with %s, the slots that are played carry the bits and blocks of the run', async (_, nr, obstacles) => {
  const scenario = scenarioWith(nr);
  const [frames, { system, users }] = [await framesOf(scenario), await simulate(scenario)];
  const grantsOf = (user) =>
    frames.slice(WARM_UP).flatMap(({ users }) => (users[user].outcome === 'served' ? [users[user].grant] : []));
  const firstAttempts = users.user.map((user) => grantsOf(user).filter(({ block }) => block.attempt === 1));
  expect(firstAttempts.map(({ length }) => length)).toEqual(users.blocks);
  expect(firstAttempts.map((own) => own.filter(({ block }) => !block.isDecoded).length)).toEqual(users.failedBlocks);
  const mbps = sum(users.user.flatMap(grantsOf), ({ bits }) => bits) / (SLOTS * 1000);
  expect(mbps).toBeCloseTo(
    sum(system.sectors, (sector) => sector.mbps.mean),
    6,
  );
  const outcomes = new Set(frames.flatMap(({ users }) => users.map(({ outcome }) => outcome)));
  expect([...outcomes]).toEqual(expect.arrayContaining(obstacles));
  expect(frames.flatMap(({ users }) => users.map((own, user) => reasonFor(user, own))).join()).not.toMatch(
    /NaN|undefined|Infinity/,
  );
});

test('sectors are shown in light sleep for the share of the time that the run meters', async () => {
  const scenario = scenarioWith({ ...FILES, energy: { sleep: 'light' } });
  const sleeps = (await framesOf(scenario)).slice(WARM_UP).flatMap((frame) => frame.sleeps);
  const { lightSleep } = (await simulate(scenario)).system.energy.timeShares;
  expect(sleeps.filter((sleep) => sleep === 'light').length / sleeps.length).toBeCloseTo(lightSleep.mean, 9);
});

test('a candidate on another analogue beam than the one in use is told so', async () => {
  const frames = await framesOf(
    scenarioWith(
      {},
      {
        subarrayColumns: 2,
        subarrayRows: 2,
        beams: [
          [-30, 10],
          [30, 10],
        ],
      },
    ),
  );
  expect(frames.some(({ users }) => users.some(({ outcome }) => outcome === 'otherBeam'))).toBe(true);
});
