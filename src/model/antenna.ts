/** An element's shape of gain, which is 0 dB at its peak. */
export type Pattern =
  | { kind: 'isotropic' }
  /** −min(12 (azimuth / beamwidth)² + 12 (elevation / verticalBeamwidth)², floor) dB; flat in elevation if unset. */
  | { kind: 'parabolic'; beamwidthDeg: number; floorDb: number; verticalBeamwidthDeg?: number }
  /** Gain in dB at even steps counter-clockwise round the circle from boresight, interpolated linearly in dB. */
  | { kind: 'table'; gainsDb: number[] };

/** In wavelengths, in the array's own frame: x along boresight, y to its left, z up. */
export type Offset = [x: number, y: number, z: number];

/** The array at one end of a link. */
export interface Antenna {
  pattern: Pattern;
  gainDbi: number;
  /** Where the ports stand. The first is at the origin. */
  positions: Offset[];
}

/** The positions of a uniform linear array, across its boresight. */
export function linearPositions(count: number, spacingWavelengths: number): Offset[] {
  return Array.from({ length: count }, (_, index) => [0, index * spacingWavelengths, 0]);
}

export function portCount(antenna: Antenna): number {
  return antenna.positions.length;
}
