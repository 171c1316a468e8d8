import { InputError } from '../../errors.js';

/** A uniform linear array, as in a scenario's `bs` or `ms`. */
export interface LinearArray {
  antennas: number;
  /** In wavelengths. */
  spacing: number;
}

const MAX_ANTENNAS = 256;
const MAX_SPACING_WAVELENGTHS = 1000;

export const radians = (degrees: number): number => (degrees * Math.PI) / 180;

export function checkArray(array: LinearArray): void {
  checkRange(array?.antennas, 'antennas', 1, MAX_ANTENNAS);
  if (!Number.isInteger(array.antennas)) {
    throw new InputError(`antennas must be a whole number, not ${array.antennas}.`, 'antennas');
  }
  checkRange(array.spacing, 'spacing', 0, MAX_SPACING_WAVELENGTHS);
}

export function checkRange(value: number, name: string, least: number, most: number): void {
  if (typeof value !== 'number' || !(value >= least && value <= most)) {
    throw new InputError(`${name} must be a number from ${least} to ${most}, not ${String(value)}.`, name);
  }
}

export function checkAngle(degrees: number, name: string): void {
  if (!Number.isFinite(degrees)) {
    throw new InputError(`${name} must be a finite number of degrees, not ${String(degrees)}.`, name);
  }
}
