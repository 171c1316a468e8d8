// Reads a profile from the rasters. A path is nearly straight among a raster's pixels, and is taken as the parabola through
// its ends and its middle. `path` has six doubles: the column and the row of the start, of the middle and of the end.
import {
  aboveRow,
  addressRow,
  clutterRow,
  entry,
  four,
  fours,
  groundRow,
  integerShift,
  otherRow,
  parabola,
  pointsFrom,
} from './rows';

/**
 * One coordinate of each point of a path, from 0 to `last`. `base` and its whole pixels times `bytes` are added to
 * `addressRow`, or replace it for the first coordinate. The rest of a pixel goes to the row `shares`.
 */
@inline function walk(shares: i32, path: i32, steps: i32, last: i32, bytes: i32, base: i32, isFirst: bool): void {
  // Places are counted from the mast's pixel, so that singles hold them well.
  const first = floor(load<f64>(path)),
    start = load<f64>(path) - first,
    middle = load<f64>(path, 16) - first,
    end = load<f64>(path, 32) - first;
  const constant = four(start),
    linear = four((4 * middle - 3 * start - end) / steps),
    quadratic = four((2 * (start + end - 2 * middle)) / (<f64>steps * steps));
  const least = four(-first),
    most = four(last - first),
    stride = i32x4.splat(bytes),
    origin = i32x4.splat(base + <i32>first * bytes),
    addresses = addressRow;
  const shift = integerShift,
    advance = fours;
  let points = pointsFrom(0);
  for (let at = 0; at <= 4 * steps; at += 16) {
    const places = f32x4.pmin(f32x4.pmax(parabola(points, constant, linear, quadratic), least), most),
      wholes = f32x4.floor(places);
    const offsets = i32x4.add(origin, i32x4.mul(i32x4.sub(f32x4.add(wholes, shift), shift), stride));
    v128.store(addresses + at, isFirst ? offsets : i32x4.add(offsets, v128.load(addresses + at)));
    v128.store(shares + at, f32x4.sub(places, wholes));
    points = f32x4.add(points, advance);
  }
}

/** Writes the address of each point's pixel, which is at most the last column and row that are given, and its place within that pixel. */
function locate(
  pixels: i32,
  pixelBytes: i32,
  columns: i32,
  lastColumn: i32,
  lastRow: i32,
  path: i32,
  steps: i32,
): void {
  walk(aboveRow, path, steps, lastColumn, pixelBytes, pixels, true);
  walk(otherRow, path + 8, steps, lastRow, pixelBytes * columns, 0, false);
}


@inline function between(first: v128, second: v128, share: v128): v128 {
  return f32x4.add(first, f32x4.mul(share, f32x4.sub(second, first)));
}

/** Four pairs of neighbours in a row of pixels, each interpolated. */
@inline function alongRow(first: i32, second: i32, third: i32, fourth: i32, shares: v128): v128 {
  const front = v128.load64_lane(second, v128.load64_zero(first), 1),
    back = v128.load64_lane(fourth, v128.load64_zero(third), 1);
  return between(v128.shuffle<f32>(front, back, 0, 2, 4, 6), v128.shuffle<f32>(front, back, 1, 3, 5, 7), shares);
}

/** A gap is bridged by a straight line, and at an end of the path it is level. Returns whether there was one. */
function fillGaps(steps: i32): bool {
  let known = -1,
    hasGap = false;
  for (let point = 0; point <= steps; point++) {
    const height = entry(groundRow, point);
    if (isNaN(height)) {
      hasGap = true;
      continue;
    }
    const before = known < 0 ? height : entry(groundRow, known);
    for (let gap = known + 1; gap < point; gap++)
      store<f32>(groundRow + 4 * gap, <f32>(before + ((height - before) * (gap - known)) / (point - known)));
    known = point;
  }
  const last = known < 0 ? 0 : entry(groundRow, known);
  for (let gap = known + 1; gap <= steps; gap++) store<f32>(groundRow + 4 * gap, <f32>last);
  return hasGap;
}

/** Returns whether the path has a gap. */
export function sampleGround(pixels: i32, columns: i32, rows: i32, path: i32, steps: i32): bool {
  // The outermost pixels are voids, or lie beyond every path. So a place past them may stop a pixel short.
  locate(pixels, 4, columns, columns - 2, rows - 2, path, steps);
  const rowBytes = 4 * columns,
    addresses = addressRow,
    eastwards = aboveRow,
    southwards = otherRow,
    out = groundRow;
  let total = four(0);
  for (let at = 0; at <= 4 * steps; at += 16) {
    const first = load<i32>(addresses + at),
      second = load<i32>(addresses + at, 4),
      third = load<i32>(addresses + at, 8),
      fourth = load<i32>(addresses + at, 12),
      across = v128.load(eastwards + at);
    const heights = between(
      alongRow(first, second, third, fourth, across),
      alongRow(first + rowBytes, second + rowBytes, third + rowBytes, fourth + rowBytes, across),
      v128.load(southwards + at),
    );
    v128.store(out + at, heights);
    total = f32x4.add(total, heights);
  }
  return v128.any_true(f32x4.ne(total, total)) && fillGaps(steps);
}

/** The clutter's pixels are bytes. A point takes the pixel in which it lies, so the host adds a half to `path`. */
export function sampleClutter(pixels: i32, columns: i32, rows: i32, path: i32, steps: i32): void {
  locate(pixels, 1, columns, columns - 1, rows - 1, path, steps);
  const addresses = addressRow,
    out = clutterRow;
  for (let at = 0; at <= 4 * steps; at += 16) {
    const bytes =
      (<i32>load<u8>(load<i32>(addresses + at))) |
      ((<i32>load<u8>(load<i32>(addresses + at, 4))) << 8) |
      ((<i32>load<u8>(load<i32>(addresses + at, 8))) << 16) |
      ((<i32>load<u8>(load<i32>(addresses + at, 12))) << 24);
    const metres = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(i32x4.splat(bytes)));
    v128.store(out + at, f32x4.convert_i32x4_s(metres));
  }
}

/** The same clutter at every point. */
export function spreadClutter(metres: f64, steps: i32): void {
  for (let at = clutterRow; at <= clutterRow + 4 * steps; at += 16) v128.store(at, four(metres));
}

/** Leaves out clutter that would bury a mast in its first step. */
export function unburyMast(mastMetres: f64): void {
  if (entry(groundRow, 1) + entry(clutterRow, 1) > entry(groundRow, 0) + mastMetres) store<f32>(clutterRow + 4, 0);
}
