// From the values of a raster of heights to metres. Files that hold something else are refused.
import { InputError } from '../../errors.js';
import { quote } from '../tree.js';
import { classesIn, legendOf, withoutVoids } from './land-cover.js';
import { hasFeet, type Placed } from './placing.js';
import { FOOT_METRES, type Raster } from './raster.js';

export type HeightUnit = 'm' | 'ft';

/** No land lies outside these. */
const [LOWEST_METRES, HIGHEST_METRES] = [-500, 8900];
/** Files mark voids with such numbers, and often do not say so. */
const isVoidMark = (value: number): boolean => value === 9999 || value === -999 || value >= 32767;

/** Bytes of so few values are classes. */
const MOST_BYTE_CLASSES = 25;
/** Invented ground may have a level or two at heights that are also classes. */
const LEAST_LEGEND_CLASSES = 3;

function checkNotLandCover(values: Float32Array, { name, hasBytes, hasPalette }: Raster): void {
  const classes = withoutVoids(classesIn(values));
  const legend = classes.length >= LEAST_LEGEND_CLASSES && legendOf(classes);
  if (!legend && !hasPalette && !(hasBytes && classes.length > 1 && classes.length <= MOST_BYTE_CLASSES)) return;
  throw new InputError(
    `${name} looks like land cover, and not heights: its values are ${quote(classes)}${legend ? `, which are classes of ${legend}` : ''}. Land cover goes in terrain.clutter. If they are heights, say so with terrain.unit: m.`,
  );
}

/** Changes the values in place. `unit` is that of `terrain.unit`, which comes before the file's own. */
export function toMetres(
  values: Float32Array,
  placed: Placed,
  unit: HeightUnit | undefined,
  remarks: Set<string>,
): void {
  const { name, metresPerValue } = placed.raster;
  if (!unit) checkNotLandCover(values, placed.raster);
  if (!unit && metresPerValue === undefined && hasFeet(placed))
    throw new InputError(
      `${name} has its places in feet, and does not say whether its heights are too. Set terrain.unit to ft or m.`,
    );
  const scale = unit ? { m: 1, ft: FOOT_METRES }[unit] : (metresPerValue ?? 1);
  if (!unit && Math.abs(scale - FOOT_METRES) < 0.001)
    remarks.add('The terrain’s heights are in feet, and are converted to metres.');
  for (let at = 0; at < values.length; at++) {
    const metres = values[at] * scale;
    const isVoid = isVoidMark(values[at]) || metres < LOWEST_METRES;
    if (!isVoid && metres > HIGHEST_METRES) {
      const advice = scale === 1 ? ' If its heights are in feet, set terrain.unit to ft.' : '';
      throw new InputError(`${name} has a height of ${Math.round(metres)} m, which is above any land.${advice}`);
    }
    values[at] = isVoid ? NaN : metres;
  }
}
