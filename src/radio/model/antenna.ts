/** An element's shape of gain, which is 0 dB at its peak. */
export type Pattern =
  | { kind: 'isotropic' }
  /** −min(12 (azimuth / beamwidth)² + 12 (elevation / verticalBeamwidth)², floor) dB; flat in elevation if unset. */
  | { kind: 'parabolic'; beamwidthDeg: number; floorDb: number; verticalBeamwidthDeg?: number }
  /**
   * Gain in dB at even steps counter-clockwise round the circle from boresight, interpolated linearly in dB. Models
   * with elevation add `elevationGainsDb`, at even steps round the circle upwards from boresight.
   */
  | { kind: 'table'; gainsDb: number[]; elevationGainsDb?: number[] };

/** In wavelengths, in the array's own frame: x along boresight, y to its left, z up. */
export type Offset = [x: number, y: number, z: number];

/** Elements that one port feeds with equal power, centred on the port's position (TR 38.901, 7.3.1). */
export interface Subarray {
  rows: number;
  columns: number;
  rowSpacingWavelengths: number;
  columnSpacingWavelengths: number;
  /** Where the weights steer the beam, below the array's own horizon. */
  downtiltDeg: number;
  /** And to the left of its boresight, for an analogue beam. */
  azimuthDeg?: number;
}

/** The array at one end of a link. */
export interface Antenna {
  pattern: Pattern;
  gainDbi: number;
  /** Where the ports stand. The first is at the origin. */
  positions: Offset[];
  /** Each position has one port for each of these one or two slants from the vertical, in turn. One vertical if unset. */
  slantsDeg?: number[];
  /** Whether a slanted element's horizontal field fades with the cosine of the azimuth, as a dipole's does (TR 25.996). */
  dipole?: boolean;
  /** Mechanical, and positive downwards. Like `subarray`, it needs a model with elevation. */
  downtiltDeg?: number;
  subarray?: Subarray;
  /** Electrical: the pattern is moved this far down in the array's own elevation, at every azimuth alike. */
  patternTiltDeg?: number;
}

/** What one sector's array may have of its own. Its ports, and the size of its sub-array, are those of every sector. */
export type OwnAntenna = Partial<Pick<Antenna, 'pattern' | 'gainDbi' | 'downtiltDeg' | 'patternTiltDeg' | 'subarray'>>;

/** The positions of a uniform linear array, across its boresight. */
export function linearPositions(count: number, spacingWavelengths: number): Offset[] {
  return Array.from({ length: count }, (_, index) => [0, index * spacingWavelengths, 0]);
}

export const slantsOf = (antenna: Antenna): number[] => antenna.slantsDeg ?? [0];

export function portCount(antenna: Antenna): number {
  return antenna.positions.length * slantsOf(antenna).length;
}
