// One cut through an antenna's pattern: from a file's rows to even steps round the circle.
import { InputError } from '../errors.js';
import { LIMITS } from '../scenario/limits.js';
import { tidy } from '../scenario/units.js';
import { faultAt } from './table.js';

export interface Sample {
  line: number;
  angleDeg: number;
  lossDb: number;
}

const WIDEST_GAP_DEG = 90;
/** How far two rows for the same direction, such as -180° and 180°, may differ. */
const SAME_DB = 1;
const DEEPEST_DB = 300;

/** Interpolated linearly in dB. Rows at whole steps from 0° come through unchanged. */
export function evenCut(samples: Sample[], source: string): number[] {
  const turned = samples.map((sample) => ({
    ...sample,
    angleDeg: (Math.round((((sample.angleDeg % 360) + 360) % 360) * 1e6) / 1e6) % 360,
  }));
  const ring = turned
    .sort((a, b) => a.angleDeg - b.angleDeg)
    .filter((sample, index, all) => {
      const before = all[index - 1];
      if (before?.angleDeg !== sample.angleDeg) return true;
      if (Math.abs(before.lossDb - sample.lossDb) <= SAME_DB) return false;
      throw faultAt(source, sample, `its direction is also on line ${before.line}, with another value.`);
    });
  if (ring.length === 0) throw new InputError(`${source} has no rows of an angle and a gain.`);
  if (ring.length > LIMITS.patternAngles) {
    throw new InputError(`${source} has ${ring.length} angles in a cut. The limit is ${LIMITS.patternAngles}.`);
  }
  const shifted = (sample: Sample, byDeg: number): Sample => ({ ...sample, angleDeg: sample.angleDeg + byDeg });
  const closed = [shifted(ring.at(-1)!, -360), ...ring, shifted(ring[0], 360)];
  const gaps = closed.slice(1).map((sample, index) => sample.angleDeg - closed[index].angleDeg);
  const widest = gaps.indexOf(Math.max(...gaps));
  if (gaps[widest] > WIDEST_GAP_DEG) {
    const [from, to] = [closed[widest], closed[widest + 1]].map(({ angleDeg }) => tidy(angleDeg));
    throw new InputError(`${source} has no row between ${from}° and ${to}°. It must go round the circle, in degrees.`);
  }
  const fits = (steps: number): boolean =>
    ring.every(({ angleDeg }) => Math.abs((angleDeg * steps) / 360 - Math.round((angleDeg * steps) / 360)) < 1e-4);
  const steps = [ring.length, 360, 720, 1440].find(fits) ?? LIMITS.patternAngles;
  let index = 0;
  return Array.from({ length: steps }, (_, step) => {
    const angleDeg = (360 * step) / steps;
    while (closed[index + 1].angleDeg <= angleDeg) index++;
    const [from, to] = [closed[index].lossDb, closed[index + 1].lossDb].map((lossDb) => Math.min(lossDb, DEEPEST_DB));
    return Math.round((from + ((to - from) * (angleDeg - closed[index].angleDeg)) / gaps[index]) * 1e6) / 1e6 + 0;
  });
}
