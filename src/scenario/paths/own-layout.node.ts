// Paths in mimocell's own layout of arrays, which docs/guides/paths.md describes.
import { range } from 'd3-array';
import { InputError } from '../../errors.js';
import { openArrays } from '../arrays/read.node.js';
import { shapeText, type ArrayFile } from '../arrays/stored.js';
import { arrayNamed, numbersOf, positionIn, realArray, rowsOf } from './arrays.node.js';
import { checkCounts } from './checks.js';
import { PATH_NUMBERS, type FoundPaths, type GivenPath, type PathSource } from './source.js';

function sourceOf(file: ArrayFile): PathSource {
  const gain = arrayNamed(file, 'gain');
  const [places = 1, sites = 1, paths = 1, ...matrix] = gain.shape;
  const hasMatrices = matrix.join() === '2,2';
  const isShort = gain.shape.length < 3 && file.format !== 'mat';
  if (gain.holds || isShort || (matrix.length > 0 && !hasMatrices) || gain.shape.includes(0)) {
    const fault = gain.holds ? `holds ${gain.holds}` : `has the shape ${shapeText(gain.shape)}`;
    throw new InputError(
      `gain in ${file.path} ${fault}. It must be numbers as (place, site, path), or as (place, site, path, 2, 2).`,
    );
  }
  checkCounts(file.path, { sites, paddedPaths: sites * paths });
  const byPath = PATH_NUMBERS.map((name) => realArray(file, name, [places, sites, paths], 'place, site, path'));
  const positions = realArray(file, 'positions', [places, 3], 'place, 3');
  const siteRows = rowsOf(realArray(file, 'site_positions', [sites, 3], 'site, 3'));
  const entries = hasMatrices ? 4 : 1;

  return {
    frequencyHz: numbersOf(realArray(file, 'frequency', [], ''))[0],
    sitePositions: range(sites).map((site) => positionIn(siteRows, site)),
    hasMatrices,
    close: file.close,
    *places() {
      const all = [gain, ...byPath].map(rowsOf);
      const [gains, delay, aod, aoa, zod, zoa] = all;
      const placeRows = rowsOf(positions);

      function linkFrom(site: number): GivenPath[] {
        const link: GivenPath[] = [];
        for (let at = site * paths; at < (site + 1) * paths; at++) {
          const parts: number[] = [];
          for (let entry = at * entries; entry < (at + 1) * entries; entry++)
            parts.push(gains.real(entry), gains.imaginary(entry));
          if (parts.every((part) => part === 0)) continue;
          link.push({
            gain: parts,
            delay: delay.real(at),
            aod: aod.real(at),
            aoa: aoa.real(at),
            zod: zod.real(at),
            zoa: zoa.real(at),
          });
        }
        return link;
      }

      for (let place = 0; place < places; place++) {
        for (const rows of all) rows.moveTo(place);
        yield { position: positionIn(placeRows, place), links: range(sites).map(linkFrom) };
      }
    },
  };
}

export const ownLayout = (path: string): FoundPaths => ({
  files: [path],
  async open() {
    const file = await openArrays(path);
    try {
      return sourceOf(file);
    } catch (error) {
      file.close();
      throw error;
    }
  },
});
