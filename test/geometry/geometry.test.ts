import seedrandom from 'seedrandom';
import { expect, test } from 'vitest';
import { areaMapping, layoutOf } from '../../src/radio/geometry/area.js';
import { hexagonalSites } from '../../src/radio/geometry/hexagon.js';
import { POINT_SETS } from '../../src/math/point-sets.js';

const inSector = ({ x, y }, minDistance) =>
  y <= 500 + 1e-6 &&
  y >= Math.abs(x) / Math.sqrt(3) - 1e-6 &&
  (Math.abs(x) * Math.sqrt(3) + y) / 2 <= 500 + 1e-6 &&
  Math.hypot(x, y) >= minDistance - 1e-6;

function inPolygon({ x, y }, outline) {
  const crossings = outline.filter((from, index) => {
    const to = outline[(index + 1) % outline.length];
    return from.y > y !== to.y > y && x < from.x + ((to.x - from.x) * (y - from.y)) / (to.y - from.y);
  });
  return crossings.length % 2 === 1;
}

function places(method, minDistance, count) {
  const placeAt = areaMapping({ siteDistance: 1000, minDistance });
  return Array.from({ length: count }, (_, index) => placeAt(...POINT_SETS[method]([12345, 67890], index)));
}

/** The Kolmogorov-Smirnov distance between two samples of one size. */
function distance(first, second) {
  const steps = [...first.map((value) => [value, 1]), ...second.map((value) => [value, -1])].sort(([a], [b]) => a - b);
  let gap = 0;
  return Math.max(...steps.map(([, step]) => Math.abs((gap += step)))) / first.length;
}

test('19 sites are a hexagonal grid whose first seven are the 7-site network', () => {
  const sites = hexagonalSites(19, 1000, 40);
  expect(sites.slice(0, 7)).toEqual(hexagonalSites(7, 1000, 40));
  expect(sites[1]).toMatchObject({ x: expect.closeTo(866.025, 2), y: expect.closeTo(500, 9) });
  for (const site of sites.slice(0, 7)) {
    expect(sites.filter(({ x, y }) => Math.abs(Math.hypot(x - site.x, y - site.y) - 1000) < 1e-6)).toHaveLength(6);
  }
});

test.each([
  ['stratified', 35],
  ['random', 35],
  ['stratified', 400],
  ['stratified', 500],
  ['random', 540],
])('%s positions beyond %d m are spread as rejection sampling spreads them', (method, minDistance) => {
  const [count, uniform, expected] = [10_000, seedrandom('rejection'), []];
  while (expected.length < count) {
    const point = { x: 1000 * uniform() - 500, y: 500 * uniform() };
    if (inSector(point, minDistance)) expected.push(point);
  }
  const actual = places(method, minDistance, count);
  expect(actual.every((place) => inSector(place, minDistance))).toBe(true);
  const oneInAThousand = 1.95 * Math.sqrt(2 / count);
  for (const view of [(p) => p.x, (p) => p.y, (p) => Math.hypot(p.x, p.y), (p) => Math.atan2(p.y, p.x)]) {
    expect(distance(actual.map(view), expected.map(view))).toBeLessThan(oneInAThousand);
  }
});

test('a position lies inside the outline of its region; A is inner left and I outer right', () => {
  const { regions } = layoutOf([], { siteDistance: 1000, minDistance: 35 });
  expect(places('random', 35, 2000).every((place) => inPolygon(place, regions[place.region].outline))).toBe(true);
  const nameAt = (x, y) => regions.find(({ outline }) => inPolygon({ x, y }, outline)).name;
  expect([nameAt(-80, 80), nameAt(0, 250), nameAt(330, 330)]).toEqual(['A', 'E', 'I']);
});

test('the first 64 stratified points put one in every box of area 1/64', () => {
  const points = Array.from({ length: 64 }, (_, index) => POINT_SETS.stratified([7, 8], index));
  for (const columns of [1, 2, 4, 8, 16, 32, 64]) {
    const boxes = points.map(([u, v]) => `${Math.floor(u * columns)} ${Math.floor((v * 64) / columns)}`);
    expect(new Set(boxes).size).toBe(64);
  }
});
