// The rows of singles that hold a profile, with an entry for each of its points, and the tables that spare its loops all
// divisions. Four points make a vector. A loop may run up to three entries past a profile's end.

/** In metres: the bare ground above sea level, and the clutter above that ground. */
export let groundRow = 0;
export let clutterRow = 0;
/** Scratch: the addresses of a profile's pixels, and two rows of singles, such as its heights above some chord. */
export let addressRow = 0;
export let aboveRow = 0;
export let otherRow = 0;

/** For the point i: 1 / i and 1 / √i. The two tables that fall run the other way, and end at the entry `mostSteps`. */
export let inverses = 0;
export let inverseRoots = 0;
let fallingInverses = 0;
let fallingInverseRoots = 0;
let mostSteps = 0;

/** Node would build a literal vector anew in every turn of a loop, so these are variables. */
export let fours = f32x4.splat(0);
/** Adding 1.5 · 2²³ to a whole number leaves it in the low bits, which is quicker than a conversion. */
export let integerShift = f32x4.splat(0);

/** Makes room for profiles of up to so many steps. Returns the first address that is left to the host. */
export function openRows(steps: i32): i32 {
  const rowBytes = (4 * steps + 64) & ~15;
  mostSteps = steps;
  fours = four(4);
  integerShift = four(12582912);
  groundRow = (<i32>__heap_base + 15) & ~15;
  clutterRow = groundRow + rowBytes;
  addressRow = clutterRow + rowBytes;
  aboveRow = addressRow + rowBytes;
  otherRow = aboveRow + rowBytes;
  inverses = otherRow + rowBytes;
  inverseRoots = inverses + rowBytes;
  fallingInverses = inverseRoots + rowBytes;
  fallingInverseRoots = fallingInverses + rowBytes;
  const end = fallingInverseRoots + rowBytes;
  memory.grow(end >> 16);
  for (let point = 1; point < steps + 4; point++) {
    const left = <f64>max(steps - point, 1);
    store<f32>(inverses + 4 * point, <f32>(1 / <f64>point));
    store<f32>(inverseRoots + 4 * point, <f32>(1 / sqrt(<f64>point)));
    store<f32>(fallingInverses + 4 * point, <f32>(1 / left));
    store<f32>(fallingInverseRoots + 4 * point, <f32>(1 / sqrt(left)));
  }
  return end;
}

/** The rows of 1 / (steps − i) and of 1 / √(steps − i). */
@inline export function inversesFromEnd(steps: i32): i32 {
  return fallingInverses + 4 * (mostSteps - steps);
}


@inline export function inverseRootsFromEnd(steps: i32): i32 {
  return fallingInverseRoots + 4 * (mostSteps - steps);
}


@inline export function entry(row: i32, point: i32): f64 {
  return load<f32>(row + 4 * point);
}


@inline export function four(value: f64): v128 {
  return f32x4.splat(<f32>value);
}

/** The numbers of four points in a row. */
@inline export function pointsFrom(first: f64): v128 {
  return f32x4.add(four(first), f32x4(0, 1, 2, 3));
}

/** constant + i (linear + i quadratic), for the points i. */
@inline export function parabola(points: v128, constant: v128, linear: v128, quadratic: v128): v128 {
  return f32x4.add(constant, f32x4.mul(points, f32x4.add(linear, f32x4.mul(points, quadratic))));
}
