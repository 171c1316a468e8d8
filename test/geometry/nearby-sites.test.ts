import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SiteIndex } from '../../src/radio/geometry/nearby-sites.js';

// Whole hundreds of metres, so that sites coincide and distances tie.
const place = fc.record({ x: fc.integer({ min: -9, max: 9 }), y: fc.integer({ min: -9, max: 9 }) });
const point = place.map(({ x, y }) => ({ x: 100 * x, y: 100 * y }));
const sites = fc.array(point, { minLength: 1, maxLength: 60 });
const metresBetween = (a, b) => Math.sqrt((a.x - b.x) ** 2 + (a.y - b.y) ** 2);

test('the index finds the sites that a search through the whole list does', () => {
  const agrees = (list, from, count) => {
    const index = new SiteIndex(list);
    const numbers = list.map((_, site) => site);
    const metresTo = (site) => metresBetween(list[site], from);
    expect(index.nearest(from, count)).toEqual(numbers.toSorted((a, b) => metresTo(a) - metresTo(b)).slice(0, count));
    expect(index.within(from, 100 * count)).toEqual(numbers.filter((site) => metresTo(site) <= 100 * count));
    expect(index.order.toSorted((a, b) => a - b)).toEqual(numbers);
  };
  fc.assert(fc.property(sites, point, fc.integer({ min: 1, max: 12 }), agrees), { seed: 1 });
});

test('far sites in clumps give their own sum within 2 %, from a tenth as many terms', () => {
  const grid = Array.from({ length: 10_000 }, (_, site) => ({
    x: 200 * (site % 100),
    y: 200 * Math.floor(site / 100),
  }));
  const weightOf = (site) => 1 + (site % 7);
  const from = { x: 7130, y: 9020 };
  const exact = grid.reduce((total, site, number) => {
    const metres = metresBetween(site, from);
    return metres > 800 ? total + weightOf(number) / metres ** 3 : total;
  }, 0);
  let terms = 0;
  const sum = new SiteIndex(grid, weightOf).sumBeyond(from, 800, (metres) => (terms++, 1 / metres ** 3));
  expect(Math.abs(sum / exact - 1)).toBeLessThan(0.02);
  expect(terms).toBeLessThan(1000);
});
