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
