// Halls: where their sites stand, which way they face, what is refused, and how they are drawn.
import { expect, test } from 'vitest';
import { figuresOf, toSvg } from '../../src/figures.node.js';
import { simulate } from '../../src/index.node.js';
import { areaMapping } from '../../src/radio/geometry/area.js';
import { areaOf } from '../../src/radio/geometry/polygon.js';
import { responseOf } from '../../src/radio/reference/antenna.js';
import { toGround } from '../../src/scenario/network.js';
import { remarksOf } from '../../src/scenario/remarks.js';
import { resolveScenario } from '../../src/scenario/resolve.js';
import { toSetup } from '../../src/scenario/setup.js';
import { applySettings } from '../../src/scenario/text.js';

const [OFFICE, FACTORY, SUBURB] = ['inh', 'inf', 'sma'].map((name) => `environment=38.901-${name}`);
const resolved = (settings) => resolveScenario(applySettings({}, settings.split('; ')));
const distinct = (values) => [...new Set(values)];

test.each([
  [OFFICE, [-50, -30, -10, 10, 30, 50], [-10, 10], 3],
  [`${FACTORY}; channel.factory=sl`, [-50, -30, -10, 10, 30, 50], [-20, 0, 20], 1.5],
  [`${FACTORY}; channel.factory=dl`, [-125, -75, -25, 25, 75, 125], [-50, 0, 50], 1.5],
  [`${FACTORY}; channel.factory=sh`, [-125, -75, -25, 25, 75, 125], [-50, 0, 50], 8],
  [`${FACTORY}; channel.factory=dh`, [-50, -30, -10, 10, 30, 50], [-20, 0, 20], 8],
  [`${OFFICE}; network.hallLength=45; network.hallWidth=8`, [-10, 10], [0], 3],
])('%s has its sites at x = %j and y = %j, %d m high', (settings, xs, ys, height) => {
  const { network, propagation } = toSetup(resolved(settings));
  expect(network.sites.map(({ x, y }) => [x, y])).toEqual(ys.flatMap((y) => xs.map((x) => [x, y])));
  expect([network.wrapShifts, propagation.bsHeightMetres]).toEqual([[], height]);
});

test("an office's lone sector has its 5 dBi straight down, and is 3 dB weaker 45° from there", () => {
  const { bs } = toSetup(resolved(OFFICE));
  const gainDb = (azimuthDeg, zenithDeg) =>
    bs.gainDbi + 20 * Math.log10(Math.hypot(...responseOf(bs, azimuthDeg, zenithDeg, true).fields[0]));
  expect(gainDb(0, 180)).toBeCloseTo(5, 9);
  for (const azimuthDeg of [0, 90, 180, 270]) expect(gainDb(azimuthDeg, 135)).toBeCloseTo(2, 9);
});

test('three sectors face 30°, 150° and 270° at a zenith of 110°, and a factory has one that is isotropic', () => {
  const { network, bs } = toSetup(resolved(`${OFFICE}; network.sectors=3`));
  expect([network.sites[0].sectors.map(({ boresightDeg }) => boresightDeg), bs.downtiltDeg]).toEqual([
    [30, 150, 270],
    20,
  ]);
  expect(resolved(FACTORY).bs).toMatchObject({ pattern: 'isotropic', gain: '0 dBi', tilt: 0 });
});

test('mobiles are even over the whole floor', () => {
  const placeAt = areaMapping(toGround(resolved(OFFICE)).area);
  const places = Array.from({ length: 10_000 }, (_, at) =>
    placeAt(((at % 100) + 0.5) / 100, (Math.floor(at / 100) + 0.5) / 100),
  );
  const meanSquare = (axis) => places.reduce((sum, place) => sum + place[axis] ** 2, 0) / places.length;
  expect(meanSquare('x') / (120 ** 2 / 12)).toBeCloseTo(1, 2);
  expect(meanSquare('y') / (50 ** 2 / 12)).toBeCloseTo(1, 2);
});

test('under reuse 3, sites side by side have different thirds', () => {
  const { sites } = toSetup(resolved(`${FACTORY}; network.reuse=3`)).network;
  expect(distinct(sites.map(({ sectors }) => sectors[0].band)).sort()).toEqual([0, 1, 2]);
  for (const a of sites)
    for (const b of sites.filter(({ x, y }) => Math.hypot(x - a.x, y - a.y) === 50))
      expect(a.sectors[0].band).not.toBe(b.sectors[0].band);
});

test.each([
  [`${OFFICE}; network.wrapAround=true`, /A hall ends at its walls/],
  [`${OFFICE}; network.sectors=6`, /must be 1 or 3/],
  [`${OFFICE}; network.area=[[0, 0], [70, 0], [0, 20]]`, /within the hall, where x is within ±60 m/],
  [`${OFFICE}; network.minDistance=30`, /leaves no room/],
  [`${OFFICE}; network.hallLength=200`, /as far as its path loss holds/],
  [`${OFFICE}; network.sites=7; network.hallWidth=20`, /network.sites is 7/],
  [`${OFFICE}; ms.indoorShare=1`, /has no such key/],
  [
    `${FACTORY}; network.hallLength=600; network.hallWidth=600; network.siteDistance=10; network.sectors=3`,
    /10800 sectors/,
  ],
  [`${FACTORY}; bs.height=12`, /above the ceiling/],
  [`${FACTORY}; channel.factory=dh; bs.height=5`, /below bs.height, 5 m/],
  [`${FACTORY}; ms.height=3`, /above ms.height, 3 m/],
  [`${FACTORY}; channel.factory=sl; channel.clutterHeight=3`, /With channel.factory sl/],
  [`${FACTORY}; channel.factory=hh; channel.clutterDensity=0.3`, /With channel.factory hh/],
  [`${FACTORY}; channel.factory=constructor`, /must be one of sl, dl/],
  [`${SUBURB}; network.sites=hall`, /is outdoors/],
  [`${SUBURB}; ms.height=4.5`, /top floor are 12 m higher/],
  [`${SUBURB}; channel.indoorLoss=legacy`, /must be low-loss or low-loss-a/],
  ['environment=38.901-uma; channel.indoorLoss=legacy; radio.carrier=7 GHz', /only up to 6 GHz/],
  [`${OFFICE}; channel.oxygen=true`, /only between 52 and 68 GHz/],
  ['network.sites=hall', /is outdoors/],
  ['network.minDistance=0', /from 1 m/],
])('%s is refused', (settings, reason) => expect(() => resolved(settings)).toThrow(reason));

test.each([
  [`${FACTORY}; channel.fastFading=false; network.hallHeight=20`, /hallHeight has no effect/],
  ['environment=38.901-uma; channel.indoorLoss=legacy; ms.highLossShare=0.2', /all buildings are alike/],
])('%s draws a remark', (settings, remark) => expect(remarksOf(resolved(settings)).join()).toMatch(remark));

test("a result's cells fill the hall, its echo runs again, and its plan shows walls and rings", async () => {
  const small = { radio: { subbands: 1 }, csit: 'none', outage: [], sampling: { positions: 20, draws: 1 } };
  const result = await simulate({ ...small, environment: '38.901-inh' });
  expect(result.layout.sites.map(({ cell }) => areaOf(cell))).toEqual(new Array(12).fill(expect.closeTo(500, 6)));
  expect((await simulate(result.scenario)).capacity).toEqual(result.capacity);
  const plan = figuresOf(result).find(({ name }) => name === 'layout');
  expect(plan.caption).toMatch(/hall’s wall.*faces the floor/);
  expect(toSvg(plan).match(/<circle[^>]* r="7"/g)).toHaveLength(12);
});

test("a sector that a change puts above a factory's ceiling is refused", () => {
  const at = (height) => ({
    environment: '38.901-inf',
    channel: { factory: 'sh' },
    network: { changes: { S0: { height } } },
  });
  expect(() => resolveScenario(at('12 m'))).toThrow(/is 12 m high. That is above the ceiling/);
  expect(() => resolveScenario(at('10 m'))).not.toThrow();
});
