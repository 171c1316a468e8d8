// How an array answers a ray (TR 38.901, 7.1 and 7.3; in the plane, the thesis's 3.44 and 3.45).
import type { Complex } from '../../math/complex-matrix.js';
import { atan2Deg, cosDeg, pow10, sinDeg } from '../../math/portable-math.js';
import { slantsOf, type Antenna, type Pattern, type Subarray } from '../model/antenna.js';
import { range, sum } from './link.js';

export interface Response {
  /** For each slant, the vertical and the horizontal field. The peak gain is not in them. */
  fields: (readonly [number, number])[];
  /** For each position. */
  phasors: Complex[];
}

export const phasorOf = (turns: number): Complex => [cosDeg(360 * turns), sinDeg(360 * turns)];

function interpolated(gainsDb: readonly number[], degrees: number): number {
  const place = (degrees / 360 + 1) * gainsDb.length;
  const below = Math.floor(place);
  const [from, to] = [gainsDb[below % gainsDb.length], gainsDb[(below + 1) % gainsDb.length]];
  return from + (to - from) * (place - below);
}

export function patternDb(pattern: Pattern, azimuthDeg: number, elevationDeg: number): number {
  if (pattern.kind === 'isotropic') return 0;
  if (pattern.kind === 'table') {
    const { gainsDb, elevationGainsDb } = pattern;
    return interpolated(gainsDb, azimuthDeg) + (elevationGainsDb ? interpolated(elevationGainsDb, elevationDeg) : 0);
  }
  const [across, up] = [azimuthDeg / pattern.beamwidthDeg, elevationDeg / (pattern.verticalBeamwidthDeg ?? Infinity)];
  return -Math.min(12 * (across * across + up * up), pattern.floorDb);
}

/** The sum over a port's elements. They stand evenly about its centre, so the sum is real. */
export function subarrayFactor(subarray: Subarray, y: number, z: number): number {
  const line = (count: number, stepTurns: number): number =>
    sum(range(count).map((k) => cosDeg(360 * stepTurns * (k - (count - 1) / 2)))) / Math.sqrt(count);
  const { rows, columns, rowSpacingWavelengths, columnSpacingWavelengths, downtiltDeg, azimuthDeg = 0 } = subarray;
  return (
    line(rows, rowSpacingWavelengths * (z + sinDeg(downtiltDeg))) *
    line(columns, columnSpacingWavelengths * (y - cosDeg(downtiltDeg) * sinDeg(azimuthDeg)))
  );
}

/** @param azimuthDeg From the array's boresight. */
export function responseOf(antenna: Antenna, azimuthDeg: number, zenithDeg: number, hasElevation: boolean): Response {
  const [cosTilt, sinTilt] = [cosDeg(antenna.downtiltDeg ?? 0), sinDeg(antenna.downtiltDeg ?? 0)];
  const [cosAzimuth, sinAzimuth, cosZenith, sinZenith] = [azimuthDeg, zenithDeg].flatMap((a) => [cosDeg(a), sinDeg(a)]);
  const x = sinZenith * cosAzimuth * cosTilt - cosZenith * sinTilt;
  const y = sinZenith * sinAzimuth;
  const z = sinZenith * cosAzimuth * sinTilt + cosZenith * cosTilt;
  const localDeg = atan2Deg(y, x);
  const { pattern } = antenna;
  const cut = pattern.kind === 'table' && !hasElevation ? { kind: pattern.kind, gainsDb: pattern.gainsDb } : pattern;
  const elevationDeg = atan2Deg(z, Math.sqrt(x * x + y * y)) + (antenna.patternTiltDeg ?? 0);
  const gain = pow10(patternDb(cut, localDeg, elevationDeg) / 20);
  const amplitude = gain * (antenna.subarray ? subarrayFactor(antenna.subarray, y, z) : 1);
  const turnDeg = atan2Deg(sinAzimuth * sinTilt, sinZenith * cosTilt - cosZenith * cosAzimuth * sinTilt); // ψ of 7.1-15
  return {
    fields: slantsOf(antenna).map((slantDeg) => {
      const vertical = amplitude * cosDeg(slantDeg);
      const horizontal = amplitude * sinDeg(slantDeg) * (antenna.dipole ? cosDeg(localDeg) : 1);
      const [cos, sin] = [cosDeg(turnDeg), sinDeg(turnDeg)];
      return [vertical * cos - horizontal * sin, vertical * sin + horizontal * cos];
    }),
    phasors: antenna.positions.map(([along, left, up]) => phasorOf(along * x + left * y + up * z)),
  };
}
