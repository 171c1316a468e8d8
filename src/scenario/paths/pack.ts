// From a source's places to the doubles that src/radio/model/path-layout.ts describes, and to what a scenario keeps of them.
import { greatest, sum } from 'd3-array';
import { InputError } from '../../errors.js';
import { cosDeg, fromDecibels, sinDeg, toDecibels, wrapDeg } from '../../math/portable-math.js';
import { LinkValue, PlaceValue, TapValue } from '../../radio/model/path-layout.js';
import { MOST_TAP_RAYS, NO_PATH_LOSS_DB, pathLength, type PathsFile } from '../../radio/model/paths.js';
import { checkPosition, checkSource, PathChecker } from './checks.js';
import type { GivenPath, PathSource } from './source.js';

const LEAST_POWER = fromDecibels(-NO_PATH_LOSS_DB);

/** A matrix's is the mean over the two polarisations that may be sent. */
function powerOf({ gain }: GivenPath): number {
  let power = 0;
  for (const part of gain) power += part * part;
  return gain.length > 2 ? power / 2 : power;
}

/** Paths of one delay share a tap, which costs far less than one for each. The taps with the most rays come first. */
function tapsOf(link: GivenPath[]): GivenPath[][] {
  const taps: GivenPath[][] = [];
  for (const path of link.toSorted((one, other) => one.delay - other.delay)) {
    const last = taps.at(-1);
    if (last?.[0].delay === path.delay && last.length < MOST_TAP_RAYS) last.push(path);
    else taps.push([path]);
  }
  return taps.sort((one, other) => other.length - one.length);
}

/** Returns the index at which it ends. */
function packLink(out: Float64Array, at: number, taps: GivenPath[][], power: number): number {
  out[at++] = taps.length > 0 ? -toDecibels(power) : NO_PATH_LOSS_DB;
  out[at++] = taps.length;
  for (const tap of taps) {
    out[at++] = tap[0].delay;
    out[at++] = tap.length;
    for (const path of tap) {
      const amplitude = Math.sqrt(powerOf(path));
      out[at++] = amplitude / Math.sqrt(power);
      out[at++] = wrapDeg(path.aod);
      out[at++] = wrapDeg(path.aoa);
      out[at++] = path.zod;
      out[at++] = path.zoa;
      for (const part of path.gain) out[at++] = part / amplitude;
    }
  }
  return at;
}

/**
 * A path's Doppler shift follows u, the horizontal part of its direction of arrival. A receiver corrects their mean, so over all
 * headings √(E|u|² − |E u|²) is left of the spread that rays from all round would have.
 */
function dopplerShareOf(link: GivenPath[]): number {
  const power = sum(link, powerOf);
  let x = 0;
  let y = 0;
  let square = 0;
  for (const path of link) {
    const share = powerOf(path) / power;
    const length = sinDeg(path.zoa);
    x += share * length * cosDeg(path.aoa);
    y += share * length * sinDeg(path.aoa);
    square += share * length * length;
  }
  return Math.sqrt(Math.max(square - x * x - y * y, 0));
}

export type PathsSummary = Omit<PathsFile, 'path' | 'sha256'>;

/**
 * Checks a source, and hands on each of its places that has a path. The doubles hold until the next.
 * @param name For messages.
 */
export async function packPlaces(
  name: string,
  source: PathSource,
  write: (place: Float64Array) => void,
): Promise<PathsSummary> {
  checkSource(name, source);
  const { frequencyHz, sitePositions, hasMatrices, notes = [] } = source;
  const checker = new PathChecker(name);
  const places = { withPaths: 0, withoutPaths: 0 };
  const least = [Infinity, Infinity, Infinity];
  const most = [-Infinity, -Infinity, -Infinity];
  const raysByTap: number[] = [];
  let dopplerShares = 0;
  let out = new Float64Array(0);

  for await (const { position, links: given } of source.places()) {
    const place = places.withPaths + places.withoutPaths;
    given.forEach((link, site) => checker.checkLink(link, place, site));
    const links = given.map((link) => link.filter((path) => powerOf(path) > LEAST_POWER));
    const paths = sum(links, (link) => link.length);
    places[paths > 0 ? 'withPaths' : 'withoutPaths']++;
    if (paths === 0) continue;
    checkPosition(name, `place ${place}`, position);
    position.forEach((metres, axis) => {
      least[axis] = Math.min(least[axis], metres);
      most[axis] = Math.max(most[axis], metres);
    });

    let end = PlaceValue.LinkStarts + links.length + 1;
    const room = end + links.length * LinkValue.Size + paths * (TapValue.Size + pathLength(hasMatrices));
    if (out.length < room) out = new Float64Array(2 * room);
    out.set(position, PlaceValue.X);
    const powers = links.map((link) => sum(link, powerOf));
    links.forEach((link, site) => {
      const taps = tapsOf(link);
      taps.forEach(({ length }, tap) => (raysByTap[tap] = Math.max(raysByTap[tap] ?? 0, length)));
      out[PlaceValue.LinkStarts + site] = end;
      end = packLink(out, end, taps, powers[site]);
    });
    out[PlaceValue.LinkStarts + links.length] = end;
    write(out.subarray(0, end));
    dopplerShares += dopplerShareOf(links[powers.indexOf(greatest(powers)!)]);
  }

  if (places.withPaths === 0) throw new InputError(`${name} has no path at any of its ${places.withoutPaths} places.`);
  checker.checkUnits();
  return {
    ...(frequencyHz !== undefined && { frequencyHz }),
    ...{ sitePositions, places, corners: [least, most], hasMatrices, raysByTap },
    dopplerShare: dopplerShares / places.withPaths,
    ...(notes.length > 0 && { notes }),
  };
}
