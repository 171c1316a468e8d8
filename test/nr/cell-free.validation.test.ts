// The small test of Demir, Björnson and Sanguinetti, "Foundations of User-Centric Cell-Free Massive MIMO" (2021), figures 1.10 and
// 1.11: 64 antennas in a square of 400 m, as a cell-free network, as small cells and as one array. The figures are a recomputation
// of that set-up, outside this engine, with 20,000 users.
import { groups, max, range, sum } from 'd3-array';
import { expect, test } from 'vitest';
import { loadKernel } from '../../src/kernel/load.node.js';
import { quantileFunction } from '../../src/math/blocks.js';
import { Stream } from '../../src/math/random.js';
import { NODE_HOST } from '../../src/runtime/executors/node/host.node.js';
import { withFiles } from '../../src/scenario/readers/read.node.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { dropOpener } from '../../src/studies/nr/lone-drops.js';
import { dropWorkOf } from '../../src/studies/nr/plan.js';
import { parseSystem } from '../../src/studies/nr/setup.js';
import { slotsUnder } from '../support/drops.js';
import { arraysOf, onPaths, pathsFolder, writeNpz } from '../support/paths.js';

/** A Fibonacci lattice, which covers the square far more evenly than random places do. Nearly all of it is met in so many drops. */
const [PLACES, STEP] = [987, 610];
const DROPS = 70;

function placesFor(antennaAt) {
  const random = new Stream(1, 10);
  return range(PLACES).map((place) => {
    const [x, y] = [place, (place * STEP) % PLACES].map((step) => (400 * (step + 0.5)) / PLACES);
    return range(64).map((antenna) => {
      const [antennaX, antennaY] = antennaAt(antenna);
      const amplitude = 10 ** ((-30.5 - 36.7 * Math.log10(Math.hypot(x - antennaX, y - antennaY, 10))) / 20);
      const phase = 2 * Math.PI * random.uniform(64 * place + antenna);
      return [{ gain: [amplitude * Math.cos(phase), amplitude * Math.sin(phase)] }];
    });
  });
}

/** A PRB's noise is −174 dBm/Hz over 180 kHz, and the book's users send 106 dB above theirs. */
const P0_DBM = -174 + 10 * Math.log10(180e3) + 106;

/** In slot 0 the 64 users of a drop share PRBs in eights, and in the next four each has a PRB of its own. */
function decide({ slot, users }) {
  const granted = users.map(({ id }) => ({
    user: id,
    prbs: [slot === 0 ? id >> 3 : id % 16, 1],
    precoder: { shape: [1, 1], data: [1, 0] },
  }));
  return granted.filter(({ user }) => slot === 0 || user >> 4 === slot - 1);
}

/** A small cell is one antenna, and the user takes that which gives it the best SINR. It meets eight sets of other users in turn. */
function smallCellSinrs({ channels, grants }, together) {
  const powers = range(64).map((user) => {
    const channel = channels.matrixOf(user, 0);
    return range(64).map(
      (antenna) => grants.densities[user] * (channel[2 * antenna] ** 2 + channel[2 * antenna + 1] ** 2),
    );
  });
  return powers.flatMap((own, user) =>
    range(8).map((turn) => {
      const others = range(1, together).map((other) => powers[(user + 7 * turn + other) % 64]);
      return [user, max(own, (power, antenna) => power / (1 + sum(others, (other) => other[antenna])))];
    }),
  );
}

async function sinrsWith(antennaAt) {
  const nr = {
    ...{ direction: 'uplink', usersPerSector: 1, slots: 5, warmUpSlots: 0, estimation: 'ideal', overhead: 'none' },
    ...{ p0: `${P0_DBM} dBm`, alpha: 0, sectorNoiseFigure: '0 dB', cooperation: { mode: 'joint', cluster: 'all' } },
  };
  const keys = {
    network: { sectors: 1 },
    radio: { bandwidth: '5 MHz', subbands: 8 },
    bs: { antennas: 1 },
    ms: { antennas: 1 },
    nr,
  };
  const file = writeNpz(pathsFolder()('paths.npz'), arraysOf(placesFor(antennaAt)));
  const point = parseSystem(resolveScenario(await withFiles(onPaths(file, keys))));
  const open = await dropOpener(await loadKernel(), dropWorkOf(point, 0, { steps: ['decide'] }), undefined, NODE_HOST);
  const found = { joint: { 1: [], 8: [] }, small: { 1: [], 8: [] } };
  for (let number = 0; number < DROPS; number++) {
    const drop = open(number);
    const placed = ([user, sinr]) => ({ place: drop.population.placeOf(user).x, value: 10 * Math.log10(sinr) });
    const { users, sinrs } = drop.layers;
    for (const slot of slotsUnder({ decide }, drop))
      users.forEach((user, layer) => user >= 0 && found.joint[slot === 0 ? 8 : 1].push(placed([user, sinrs[layer]])));
    for (const together of [1, 8]) found.small[together].push(...smallCellSinrs(drop, together).map(placed));
  }
  return found;
}

/** Each place counts alike, however often it was drawn. */
function expectPercentiles(samples, expectedDb) {
  const byPlace = groups(samples, ({ place }) => place);
  expect(byPlace.length).toBeGreaterThan(0.98 * PLACES);
  const weighed = byPlace.flatMap(([, own]) => own.map(({ value }) => ({ value, weight: 1 / own.length })));
  const foundDb = [0.05, 0.5, 0.95].map(quantileFunction(weighed));
  expect(
    max(foundDb, (own, place) => Math.abs(own - expectedDb[place])),
    String(foundDb),
  ).toBeLessThan(0.5);
}

test('a cell-free network and small cells have the uplink SINRs of the book', async () => {
  const { joint, small } = await sinrsWith((antenna) => [25 + 50 * (antenna % 8), 25 + 50 * (antenna >> 3)]);
  expectPercentiles(joint[1], [24.5, 27.5, 36.3]);
  expectPercentiles(joint[8], [22.7, 26.9, 35.8]);
  expectPercentiles(small[1], [20.5, 26.1, 36.2]);
  expectPercentiles(small[8], [4.0, 17.4, 29.5]);
});

test('one large array has the uplink SINRs of the book', async () => {
  const { joint } = await sinrsWith(() => [200, 200]);
  expectPercentiles(joint[1], [6.2, 12.7, 30.8]);
  expectPercentiles(joint[8], [5.7, 12.3, 30.6]);
});
