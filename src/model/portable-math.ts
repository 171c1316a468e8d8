// Math.sin, Math.log and Math.pow differ between JavaScript engines in the last bit. These use arithmetic alone, so
// whatever feeds a result has the same bits everywhere. Each is good to a few units in the last place.

/** The base-10 logarithm of a positive, finite number. */
export function log10(value: number): number {
  if (!(value > 0 && value < Infinity)) return Math.log10(value);
  let [mantissa, decades, octaves] = [value, 0, 0];
  for (; mantissa >= 10; decades++) mantissa /= 10;
  for (; mantissa < 1; decades--) mantissa *= 10;
  for (; mantissa > Math.SQRT2; octaves++) mantissa /= 2;
  const ratio = (mantissa - 1) / (mantissa + 1);
  let series = 0;
  for (let power = 25; power > 0; power -= 2) series = series * ratio * ratio + 1 / power;
  return decades + (octaves * Math.LN2 + 2 * ratio * series) / Math.LN10;
}

export function pow10(exponent: number): number {
  if (!(Math.abs(exponent) < 400)) return 10 ** exponent;
  const whole = Math.round(exponent);
  const rest = (exponent - whole) * Math.LN10;
  let series = 1;
  for (let term = 24; term > 0; term--) series = 1 + (series * rest) / term;
  return series * Number(`1e${whole}`);
}

export const toDecibels = (ratio: number): number => 10 * log10(ratio);
export const fromDecibels = (decibels: number): number => pow10(decibels / 10);

export function sinDeg(degrees: number): number {
  const halfTurns = Math.round(degrees / 180);
  const rest = degrees - 180 * halfTurns;
  let sine = Math.sign(rest);
  if (Math.abs(rest) < 90) {
    const radians = (rest * Math.PI) / 180;
    let series = 1;
    for (let power = 25; power > 1; power -= 2) series = 1 - (series * radians * radians) / (power * (power - 1));
    sine = radians * series;
  }
  return halfTurns % 2 ? 0 - sine : sine;
}

export const cosDeg = (degrees: number): number => sinDeg(degrees + 90);
