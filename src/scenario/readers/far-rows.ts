// Rows of a network's list that lie far from the others, as they do after a lost minus sign.
import { least, median } from 'd3-array';
import { distanceBetween } from '../../radio/geometry/polygon.js';
import { LIMITS } from '../limits.js';
import { asMetres, locateAbout, pairOf } from '../sites.js';
import { faultAt, placeOf } from './sheet.js';
import type { Entry } from './site-rows.js';

/** A sign is suspect in a row this far from the middle, and so many times as far as most rows and as its own mirror image. */
const SUSPECT = { metres: 20_000, factor: 5 };

/** A row is refused if no network could reach it. A nearer one draws a warning, if the other sign would put it among the others. */
export function checkFarRows(entries: Entry[], source: string, warnings: string[]): void {
  const middle = [0, 1].map((axis) => median(entries, ({ place }) => pairOf(place)[axis])!);
  const usual = least(entries, ({ place }) => distanceBetween(asMetres(pairOf(place)), asMetres(middle)))!;
  const locate = 'x' in usual.place ? asMetres : locateAbout(usual.place);
  const centre = locate(pairOf(usual.place));
  const metresTo = (pair: number[]): number => distanceBetween(locate(pair), centre);
  const textOf = ({ place }: Entry, metres: number): string =>
    `its place, ${pairOf(place).join(', ')}, is over ${Math.floor(metres / 1000)} km from that of ${placeOf(usual.row)}, ${pairOf(usual.place).join(', ')}. Look for a mistyped coordinate, such as a lost minus sign.`;

  const widestMetres = 2 * LIMITS.networkRadiusMetres;
  const far = entries.find(({ place }) => !(metresTo(pairOf(place)) <= widestMetres));
  if (far) throw faultAt(source, far.row, textOf(far, widestMetres));
  // Two rows cannot show which of them is astray.
  if (entries.length < 3) return;

  const usualMetres = median(entries, ({ place }) => metresTo(pairOf(place)))!;
  const stray = entries.find(({ place }) => {
    const [first, second] = pairOf(place);
    const mirroredMetres = Math.min(metresTo([-first, second]), metresTo([first, -second]));
    return metresTo([first, second]) > Math.max(SUSPECT.metres, SUSPECT.factor * Math.max(usualMetres, mirroredMetres));
  });
  if (stray) warnings.push(`On ${placeOf(stray.row)}, ${textOf(stray, metresTo(pairOf(stray.place)))}`);
}
