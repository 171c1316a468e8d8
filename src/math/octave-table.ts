// Tables over a positive number, at even steps within each octave. A single's own bits are the place in such a table, so
// reading one takes no logarithm.

const single = new Float32Array(1);
const bits = new Int32Array(single.buffer);

/** The place of a number in a table with one entry an octave, from 2⁻¹²⁷ on. */
export function octavesOf(value: number): number {
  single[0] = value;
  return bits[0] / 0x800000;
}

/** The numbers at which a table has its entries, from the octave `first` up to the octave `last`. */
export function octaveNodes(first: number, last: number, stepsPerOctave: number): number[] {
  return Array.from({ length: (last - first) * stepsPerOctave + 2 }, (_, step) => {
    bits[0] = (first + step / stepsPerOctave) * 0x800000;
    return single[0];
  });
}

/** Between two entries of a table. */
export const between = (table: Float64Array, step: number, share: number): number =>
  table[step] + (table[step + 1] - table[step]) * share;
