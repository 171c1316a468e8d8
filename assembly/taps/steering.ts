// The phase that each ray of a tap gains between two places in an array, as rows of phasors.
import { Directions } from '../antennas/response';
import { OffsetBlock, SteeringBlock } from '../generated/blocks';
import { exists } from '../list';
import { COMPLEX_BYTES, im, innerIm, innerRe, put, putProduct, re } from '../math/complex';
import { finishPolar, putHalfAngle, wrapped, writePhasorRow } from '../math/functions';
import { VECTOR_BYTES, at, mul, mulAdd, splat } from '../math/lanes';
import { MAX_TAP_RAYS } from '../propagation/rays';

/** A row has room for the rays of one tap. */
export const TAP_ROW_BYTES = MAX_TAP_RAYS * COMPLEX_BYTES;

function writeOffsetPhasors<V>(out: i32, offset: OffsetBlock, directions: Directions, first: i32, count: i32): void {
  const start = first * VECTOR_BYTES,
    along = directions.along + start,
    left = directions.left + start,
    up = directions.up + start;
  const x = directions.along ? offset.along : 0,
    y = splat<V>(offset.left),
    z = directions.up ? offset.up : 0;
  if (x == 0 && z == 0) return writePhasorRow(out, left, y, count);
  const alongWavelengths = splat<V>(x),
    upWavelengths = splat<V>(z);
  for (let ray = 0; ray < count; ray++) {
    let turns = mul(at<V>(left, ray), y);
    if (x != 0) turns = mulAdd(at<V>(along, ray), alongWavelengths, turns);
    if (z != 0) turns = mulAdd(at<V>(up, ray), upWavelengths, turns);
    putHalfAngle(out + ray * COMPLEX_BYTES, wrapped(turns));
  }
  for (let ray = 0; ray < count; ray++) finishPolar(out + ray * COMPLEX_BYTES, splat<V>(1));
}

export function multiplyRows<V>(out: i32, a: i32, b: i32, count: i32): void {
  for (const end = out + count * COMPLEX_BYTES; out < end; out += COMPLEX_BYTES, a += COMPLEX_BYTES, b += COMPLEX_BYTES)
    putProduct<V>(out, a, b);
}

/** a b* */
export function multiplyRowsConjugated<V>(out: i32, a: i32, b: i32, count: i32): void {
  for (
    const end = out + count * COMPLEX_BYTES;
    out < end;
    out += COMPLEX_BYTES, a += COMPLEX_BYTES, b += COMPLEX_BYTES
  ) {
    const aRe = re<V>(a),
      aIm = im<V>(a),
      bRe = re<V>(b),
      bIm = im<V>(b);
    put(out, innerRe(aRe, aIm, bRe, bIm), innerIm(aRe, aIm, bRe, bIm));
  }
}

/** Writes all rows of an array's steering, for `count` rays from ray `first` on. Most are products of two earlier ones. */
export function writeSteering<V>(
  rows: i32,
  steering: SteeringBlock,
  directions: Directions,
  first: i32,
  count: i32,
): void {
  for (let index = 0, out = rows; index < steering.rows.length; index++, out += TAP_ROW_BYTES) {
    const row = steering.rows[index];
    if (exists(row.offset)) writeOffsetPhasors<V>(out, row.offset, directions, first, count);
    else multiplyRows<V>(out, rows + row.firstFactor * TAP_ROW_BYTES, rows + row.secondFactor * TAP_ROW_BYTES, count);
  }
}
