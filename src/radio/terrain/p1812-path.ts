// A path as Recommendation ITU-R P.1812-8 takes it, and the geometry of its bare ground. Numbers in brackets are the
// Recommendation's equations. In the files p1812*.ts distances are in km, heights in m, frequencies in GHz and angles in mrad.
import { atan2Deg } from '../../math/portable-math.js';

export type Zone = 'sea' | 'coast' | 'inland';

/** A value for each point from the transmitter to the receiver. There are at least three. */
export interface Profile {
  distancesKm: ArrayLike<number>;
  /** Bare ground, above sea level. */
  groundMetres: ArrayLike<number>;
  /** Above that ground. That of the two ends is not used. */
  clutterMetres: ArrayLike<number>;
  /** By default all are inland. */
  zones?: Zone[];
}

export interface P1812Path extends Profile {
  frequencyGhz: number;
  /** Each antenna, above its ground. */
  transmitterMetres: number;
  receiverMetres: number;
  polarisation: 'horizontal' | 'vertical';
  /** The share of the time, from 1 to 50 %, in which the loss is no greater than the result. */
  timePercent: number;
  /** Of the path's middle. */
  latitudeDeg: number;
  /** ΔN, the fall of refractivity over the lowest km, and N₀, the refractivity at sea level. */
  refractivityLapse: number;
  seaLevelRefractivity: number;
  /** Over land from each end to the coast. By default it is 0 from a point at sea, and otherwise 500. */
  coastKm?: [transmitter: number, receiver: number];
  /** For another share of places than a half: that share, and the spread between places. */
  places?: { percent: number; deviationDb: number };
}

export const EARTH_KM = 6371;

/** The Recommendation rounds the speed of light so. */
export const wavelengthMetres = (frequencyGhz: number): number => 0.2998 / frequencyGhz;

/** At the median of refraction (7a). */
export const effectiveEarthKm = (refractivityLapse: number): number => (EARTH_KM * 157) / (157 - refractivityLapse);

/** The greatest of a value over the inner points, and its point: the first in a tie, or else the last. */
export function greatestInner(count: number, valueAt: (point: number) => number, tie: 'first' | 'last' = 'first') {
  let value = -Infinity;
  let point = 1;
  for (let at = 1; at < count - 1; at++) {
    const own = valueAt(at);
    if (!(own > value || (own === value && tie === 'last'))) continue;
    value = own;
    point = at;
  }
  return { value, point };
}

/** The two ends of a path of length d, at these heights on one datum. */
export interface Chord {
  d: number;
  from: number;
  to: number;
}

export const heightOn = ({ d, from, to }: Chord, x: number): number => (from * (d - x) + to * x) / d;

/** How far the Earth raises a point above the straight line between the ends' sea levels. */
export const bulgeMetres = (d: number, x: number, earthKm: number): number => (500 * x * (d - x)) / earthKm;

/** ν of a knife edge at this height and distance (15). */
export const edgeParameter = (chord: Chord, height: number, x: number, wavelength: number): number =>
  (height - heightOn(chord, x)) * Math.sqrt((0.002 * chord.d) / (wavelength * x * (chord.d - x)));

const angleOf = (tangent: number): number => (1000 * Math.PI * atan2Deg(tangent, 1)) / 180;

/** (73) to (82). The arctangent rises with its argument, so only the greatest needs it. */
function horizonsOf({ distancesKm: x, groundMetres: h, frequencyGhz }: P1812Path, chord: Chord, ae: number) {
  const { d, from: hts, to: hrs } = chord;
  const tangent = (antenna: number, height: number, km: number) => (height - antenna) / (1000 * km) - km / (2 * ae);
  const ahead = greatestInner(x.length, (i) => tangent(hts, h[i], x[i]));
  if (ahead.value > tangent(hts, hrs, d)) {
    const behind = greatestInner(x.length, (i) => tangent(hrs, h[i], d - x[i]), 'last');
    return { thetaT: angleOf(ahead.value), thetaR: angleOf(behind.value), it: ahead.point, ir: behind.point };
  }
  const wavelength = wavelengthMetres(frequencyGhz);
  const nu = (i: number): number => edgeParameter(chord, h[i] + bulgeMetres(d, x[i], ae), x[i], wavelength);
  const { point } = greatestInner(x.length, nu, 'last');
  return { thetaT: angleOf(tangent(hts, hrs, d)), thetaR: angleOf(tangent(hrs, hts, d)), it: point, ir: point };
}

/** The straight line that fits the ground by least squares (83) to (86). */
function smoothEarth({ distancesKm: x, groundMetres: h }: Profile, d: number): Chord {
  let v1 = 0;
  let v2 = 0;
  for (let i = 1; i < x.length; i++) {
    v1 += (x[i] - x[i - 1]) * (h[i] + h[i - 1]);
    v2 += (x[i] - x[i - 1]) * (h[i] * (2 * x[i] + x[i - 1]) + h[i - 1] * (x[i] + 2 * x[i - 1]));
  }
  return { d, from: (2 * v1 * d - v2) / (d * d), to: (v2 - v1 * d) / (d * d) };
}

/** That line, lowered under an obstacle (87) to (89). */
function smoothForDiffraction({ distancesKm: x, groundMetres: h }: Profile, chord: Chord, smooth: Chord) {
  const above = (i: number): number => h[i] - heightOn(chord, x[i]);
  const hobs = greatestInner(x.length, above).value;
  const alphaT = greatestInner(x.length, (i) => above(i) / x[i]).value;
  const alphaR = greatestInner(x.length, (i) => above(i) / (chord.d - x[i])).value;
  const lowering = hobs > 0 ? hobs / (alphaT + alphaR) : 0;
  return {
    hstd: Math.min(smooth.from - lowering * alphaT, h[0]),
    hsrd: Math.min(smooth.to - lowering * alphaR, h[x.length - 1]),
  };
}

export type PathGeometry = ReturnType<typeof geometryOf>;

export function geometryOf(path: P1812Path) {
  const { distancesKm: x, groundMetres: h } = path;
  const last = x.length - 1;
  const d = x[last];
  const ae = effectiveEarthKm(path.refractivityLapse);
  const chord = { d, from: h[0] + path.transmitterMetres, to: h[last] + path.receiverMetres };
  const { thetaT, thetaR, it, ir } = horizonsOf(path, chord, ae);
  const smooth = smoothEarth(path, d);
  const { hstd, hsrd } = smoothForDiffraction(path, chord, smooth);
  // For ducting, (90) to (93).
  const under = { d, from: Math.min(smooth.from, h[0]), to: Math.min(smooth.to, h[last]) };
  let roughness = -Infinity;
  for (let i = Math.min(it, ir); i <= Math.max(it, ir); i++)
    roughness = Math.max(roughness, h[i] - heightOn(under, x[i]));
  return {
    d,
    ae,
    chord,
    thetaT,
    thetaR,
    theta: (1000 * d) / ae + thetaT + thetaR,
    dlt: x[it],
    dlr: d - x[ir],
    /** The antennas above the smooth Earth of diffraction. */
    overSmooth: { d, from: chord.from - hstd, to: chord.to - hsrd },
    hte: chord.from - under.from,
    hre: chord.to - under.to,
    hm: roughness,
  };
}
