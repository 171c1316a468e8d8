// From the patterns that a file holds to the one that a sector uses, as engines read it.
import { least } from 'd3-array';
import { fromClockwise } from '../radio/geometry/earth.js';
import type { Pattern } from '../radio/model/antenna.js';
import type { OnePattern, PatternFile } from './embedded.js';

/** A loss that both cuts share by less than this is the rounding of their rows. */
const ROUNDING_DB = 0.1;
/** A stated tilt is believed if the vertical cut is this near its peak there. */
const NEAR_PEAK_DB = 0.5;

/** Names of antenna models are compared without case, spaces or punctuation. */
export const modelKey = (name: string): string => name.toLowerCase().replace(/[^\p{L}\p{N}]/gu, '');

export const patternsIn = (file: PatternFile): OnePattern[] => [file, ...(file.others ?? [])];

/** How far a carrier lies outside the frequencies for which a pattern holds. It is 0 if the file gives none. */
export const offBandMHz = ({ frequenciesMHz: band }: OnePattern, carrierHz: number): number =>
  band ? Math.max(band[0] - carrierHz / 1e6, carrierHz / 1e6 - band[1], 0) : 0;

/** The patterns for the frequency that is nearest to a carrier. */
export function nearestInFrequency(patterns: OnePattern[], carrierHz: number): OnePattern[] {
  const nearest = least(patterns, (pattern) => offBandMHz(pattern, carrierHz)) ?? patterns[0];
  return patterns.filter(({ frequenciesMHz }) => String(frequenciesMHz) === String(nearest.frequenciesMHz));
}

/** The middle of the angles at which a cut has its least loss, within `reachDeg` of its start. */
export function peakDeg(lossesDb: readonly number[], reachDeg: number): number {
  const steps = lossesDb.length;
  const reach = Math.floor((steps * reachDeg) / 360);
  const lossAt = (step: number): number => lossesDb[(step + steps) % steps];
  const peak = Math.min(...Array.from({ length: 2 * reach + 1 }, (_, at) => lossAt(at - reach)));
  let first = 0;
  while (lossAt(first) > peak) first = first > 0 ? -first : 1 - first;
  let last = first;
  while (first > -reach && lossAt(first - 1) === peak) first--;
  while (last < reach && lossAt(last + 1) === peak) last++;
  return (180 * (first + last)) / steps;
}

/** How far down a pattern's beam already points. */
export function ownTiltDeg({ verticalDb, tiltDeg }: OnePattern): number {
  if (!verticalDb) return 0;
  const lossAt = (degrees: number) =>
    verticalDb[Math.round((degrees / 360 + 1) * verticalDb.length) % verticalDb.length];
  const measured = peakDeg(verticalDb, 90);
  return tiltDeg !== undefined && lossAt(tiltDeg) - lossAt(measured) <= NEAR_PEAK_DB ? tiltDeg : measured;
}

/** The pattern for a carrier whose own tilt is nearest to an electrical tilt, or else the least tilted. */
export const choosePattern = (patterns: OnePattern[], carrierHz: number, electricalTiltDeg = 0): OnePattern =>
  patterns.length === 1
    ? patterns[0]
    : least(nearestInFrequency(patterns, carrierHz), (pattern) => Math.abs(ownTiltDeg(pattern) - electricalTiltDeg))!;

/**
 * The loss that would count twice if the cuts were added. A cut that misses the peak carries the other cut's loss in all
 * its rows, and that loss is its least. Neither cut can share more than it has where the two cross.
 */
function sharedLossDb({ horizontalDb, verticalDb }: OnePattern): number {
  if (!verticalDb) return 0;
  const sharedDb = Math.min(Math.min(...horizontalDb) + Math.min(...verticalDb), horizontalDb[0], verticalDb[0]);
  return sharedDb > ROUNDING_DB ? sharedDb : 0;
}

export function toTable(file: OnePattern, hasElevation: boolean): Pattern {
  const gainsDb = (lossesDb: number[], sharedDb = 0): number[] =>
    fromClockwise(lossesDb).map((lossDb) => sharedDb - lossDb);
  return {
    kind: 'table',
    gainsDb: gainsDb(file.horizontalDb),
    ...(hasElevation && file.verticalDb && { elevationGainsDb: gainsDb(file.verticalDb, sharedLossDb(file)) }),
  };
}
