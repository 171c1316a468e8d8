// Math.sin, Math.log and Math.pow differ between JavaScript engines in the last bit. These use arithmetic alone, so
// whatever feeds a result has the same bits everywhere. Each is good to a few units in the last place.

/** The base-10 logarithm of a positive, finite number. */
export function log10(value: number): number {
  if (!(value > 0 && value < Infinity)) return Math.log10(value);
  let mantissa = value;
  let decades = 0;
  let octaves = 0;
  for (; mantissa >= 10; decades++) mantissa /= 10;
  for (; mantissa < 1; decades--) mantissa *= 10;
  for (; mantissa > Math.SQRT2; octaves++) mantissa /= 2;
  const ratio = (mantissa - 1) / (mantissa + 1);
  let series = 0;
  for (let power = 25; power > 0; power -= 2) series = series * ratio * ratio + 1 / power;
  return decades + (octaves * Math.LN2 + 2 * ratio * series) / Math.LN10;
}

export const ln = (value: number): number => log10(value) * Math.LN10;

/** One double, and the word that has its exponent. Every engine that runs WebAssembly stores the low word first. */
const DOUBLE = new Float64Array(1);
const WORDS = new Uint32Array(DOUBLE.buffer);

/** For a whole exponent within ±1022. */
function powerOfTwo(exponent: number): number {
  WORDS[0] = 0;
  WORDS[1] = (1023 + exponent) << 20;
  return DOUBLE[0];
}

/** The natural logarithm of a positive, normal number, within 10⁻⁷, for loops in which `ln` would take most of the time. */
export function roughLn(value: number): number {
  DOUBLE[0] = value * Math.SQRT2;
  const octaves = (WORDS[1] >>> 20) - 1023;
  const power = powerOfTwo(octaves);
  const ratio = (value - power) / (value + power);
  const square = ratio * ratio;
  return octaves * Math.LN2 + 2 * ratio * (1 + square * (1 / 3 + square * (1 / 5 + square / 7)));
}

/** Of a ratio that may be 0, which gives −3000 dB. */
export const roughDecibels = (ratio: number): number => (10 / Math.LN10) * roughLn(Math.max(ratio, 1e-300));

/** As `roughLn`, for `exp`, of an exponent within ±700, and within 10⁻⁸ of its value. */
export function roughExp(exponent: number): number {
  const octaves = Math.floor(exponent * Math.LOG2E + 0.5);
  const x = exponent - octaves * Math.LN2;
  const square = x * x;
  const upper = 1 / 24 + x * (1 / 120) + square * (1 / 720 + x * (1 / 5040));
  return (1 + x + square * (1 / 2 + x * (1 / 6) + square * upper)) * powerOfTwo(octaves);
}

/** The same for cos(2π turns), within 10⁻⁷. */
export function roughCosTurns(turns: number): number {
  const x = 2 * Math.PI * (0.25 - Math.abs(turns - Math.floor(turns + 0.5)));
  const square = x * x;
  const upper = 1 / 120 - square * (1 / 5040 - square * (1 / 362880 - square * (1 / 39916800)));
  return x * (1 - square * (1 / 6 - square * upper));
}

const INVERSE_FACTORIALS = [1];
for (let k = 1; k <= 25; k++) INVERSE_FACTORIALS.push(INVERSE_FACTORIALS[k - 1] / k);
const POWERS_OF_TEN = Array.from({ length: 801 }, (_, k) => Number(`1e${k - 400}`));

export function pow10(exponent: number): number {
  if (!(Math.abs(exponent) < 400)) return 10 ** exponent;
  const whole = Math.round(exponent);
  const rest = (exponent - whole) * Math.LN10;
  let series = 0;
  for (let power = 21; power >= 0; power--) series = series * rest + INVERSE_FACTORIALS[power];
  return series * POWERS_OF_TEN[whole + 400];
}

export const exp = (exponent: number): number => pow10(exponent / Math.LN10);
/** Of a base that is not negative. */
export const power = (base: number, exponent: number): number => pow10(exponent * log10(base));
export const toDecibels = (ratio: number): number => 10 * log10(ratio);
export const fromDecibels = (decibels: number): number => pow10(decibels / 10);

/** Into the turn about 0, from −180° to 180°. */
export const wrapDeg = (degrees: number): number => degrees - 360 * Math.round(degrees / 360);

export function sinDeg(degrees: number): number {
  const halfTurns = Math.round(degrees / 180);
  const rest = degrees - 180 * halfTurns;
  let sine = Math.sign(rest);
  if (Math.abs(rest) < 90) {
    const radians = (rest * Math.PI) / 180;
    const square = radians * radians;
    let series = 0;
    for (let power = 21; power > 0; power -= 2) series = INVERSE_FACTORIALS[power] - series * square;
    sine = radians * series;
  }
  return halfTurns & 1 ? 0 - sine : sine;
}

export const cosDeg = (degrees: number): number => sinDeg(degrees + 90);

/** The angle of the point (x, y), from −180° to 180°. */
export function atan2Deg(y: number, x: number): number {
  const [rise, run] = [Math.abs(y), Math.abs(x)];
  let tangent = rise === 0 ? 0 : Math.min(rise, run) / Math.max(rise, run);
  // Two halvings of the angle make the series short.
  for (let halving = 0; halving < 2; halving++) tangent /= 1 + Math.sqrt(1 + tangent * tangent);
  let series = 0;
  for (let power = 23; power > 0; power -= 2) series = 1 / power - series * tangent * tangent;
  const inOctant = (720 / Math.PI) * tangent * series;
  const inQuadrant = rise > run ? 90 - inOctant : inOctant;
  return (y < 0 ? -1 : 1) * (x < 0 ? 180 - inQuadrant : inQuadrant);
}
