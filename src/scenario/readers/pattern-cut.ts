// One cut through an antenna's pattern: from a file's rows to even steps round the circle.
import { InputError } from '../../errors.js';
import { tidy } from '../../math/numbers.js';
import { fromClockwise } from '../../radio/geometry/earth.js';
import { LIMITS } from '../limits.js';
import { peakDeg } from '../patterns.js';
import { faultAt } from './sheet.js';

export interface Sample {
  line: number;
  angleDeg: number;
  lossDb: number;
  /** What messages call its line. */
  noun?: string;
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

/**
 * A vertical cut, whose angles run downwards from the horizon. Many files give only its front half, or a part of that.
 * The last rows then hold up to the zenith and the nadir, and the back mirrors the front.
 */
export function verticalCut(samples: Sample[], source: string): number[] {
  const front = samples
    .map((sample) => ({ ...sample, angleDeg: sample.angleDeg >= 270 ? sample.angleDeg - 360 : sample.angleDeg }))
    .sort((a, b) => a.angleDeg - b.angleDeg);
  if (front.length < 3 || front.some(({ angleDeg }) => Math.abs(angleDeg) > 90)) return evenCut(samples, source);
  const half = [{ ...front[0], angleDeg: -90 }, ...front, { ...front.at(-1)!, angleDeg: 90 }];
  return evenCut([...half, ...half.map((sample) => ({ ...sample, angleDeg: 180 - sample.angleDeg }))], source);
}

/** Vendors disagree on which way a vertical angle runs. A beam that lies as far up as the file says it points down is turned over. */
export function withStatedTilt(verticalDb: number[], tiltDeg: number | undefined, notes: string[]): number[] {
  const peak = peakDeg(verticalDb, 90);
  if (tiltDeg === undefined || tiltDeg < 2 || Math.abs(peak + tiltDeg) > 1) return verticalDb;
  const note =
    'Its beam lies as far up as its electrical tilt says down, so its vertical angles are read the other way.';
  if (!notes.includes(note)) notes.push(note);
  return fromClockwise(verticalDb);
}

/** A frequency that a file states, as the band of a pattern. */
export function bandAt(leastMHz = NaN, mostMHz = leastMHz): { frequenciesMHz?: number[] } {
  return leastMHz > 0 && mostMHz >= leastMHz && mostMHz < Infinity
    ? { frequenciesMHz: [tidy(leastMHz), tidy(mostMHz)] }
    : {};
}

export const statedTilt = (tiltDeg = NaN): { tiltDeg?: number } => (Math.abs(tiltDeg) <= 90 ? { tiltDeg } : {});
