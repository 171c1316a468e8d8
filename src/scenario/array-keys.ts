// The keys that describe an array, at either end of a link.
import { choice, count, points, quantity } from './fields.js';
import { LIMITS, type Bounds } from './limits.js';

export type End = 'bs' | 'ms';
export const ENDS = ['bs', 'ms'] as const;

/** The slants from the vertical of the ports at one position. */
export const SLANTS_DEG = { vertical: [0], cross: [45, -45], vh: [0, 90] };

export const arrayKeys = (end: string, antennas: Bounds, spacing: number) => ({
  antennas: count(antennas, {
    label: `${end} antennas`,
    description: 'Ports of the array, counting each polarisation.',
    default: 2,
    primary: true,
  }),
  spacing: quantity('spacing', LIMITS.spacingWavelengths, {
    label: `${end} spacing`,
    description:
      'Between neighbouring positions, in wavelengths or as a length. It is the unit of a list of positions.',
    default: spacing,
    primary: true,
  }),
  array: choice(['linear', 'planar', 'circular', 'listed'], {
    label: `${end} array`,
    description: 'A level line across the boresight, an upright panel, a level ring, or a list of positions.',
    default: 'linear',
  }),
  polarisation: choice(['vertical', 'cross', 'vh'], {
    label: `${end} polarisation`,
    description: 'At each position one vertical port, two at ±45°, or a vertical and a horizontal one.',
    default: 'vertical',
  }),
  rows: count(antennas, { label: `${end} rows`, description: 'Of positions in a planar array.' }),
  rowSpacing: quantity('spacing', LIMITS.spacingWavelengths, {
    label: `${end} row spacing`,
    description: 'Between the rows of a planar array.',
  }),
  positions: points(antennas, [2, 3], '[[0, 0], [0, 0.5], [0.5, 0]]', {
    label: `${end} positions`,
    description: 'Each is [ahead, left] or [ahead, left, up], in units of the spacing.',
  }),
  tilt: quantity('angle', LIMITS.tiltDeg, {
    label: `${end} tilt`,
    description: 'Mechanical, and positive downwards.',
    default: 0,
  }),
  height: quantity('length', LIMITS.heightMetres, { label: `${end} height`, description: 'Above the ground.' }),
});

export const subarrayKeys = {
  subarrayRows: count(LIMITS.subarrayElements, {
    label: 'Element rows a port',
    description: 'Rows of the elements that one port feeds.',
    default: 1,
  }),
  subarrayColumns: count(LIMITS.subarrayElements, {
    label: 'Element columns a port',
    description: 'Columns of the elements that one port feeds.',
    default: 1,
  }),
  subarraySpacing: quantity('spacing', LIMITS.spacingWavelengths, {
    label: 'Element spacing',
    description: 'Between the elements that one port feeds.',
    default: 0.5,
  }),
  electricalTilt: quantity('angle', LIMITS.tiltDeg, {
    label: 'Electrical tilt',
    description: "How far down a port's rows of elements steer its beam.",
    default: 0,
  }),
};
