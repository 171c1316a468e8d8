// Taps as sums over rays: a row of phasors for each port at each end, and the product of those two matrices.
import { Directions } from '../antennas/response';
import { Arena } from '../arena';
import { OffsetBlock, PortsBlock, TapsBlock } from '../generated/blocks';
import { exists } from '../list';
import { COMPLEX_BYTES, im, put, putProduct, re } from '../math/complex';
import { putPhasor } from '../math/functions';
import { VECTOR_BYTES, add, at, copy, mul, mulAdd, splat } from '../math/lanes';
import { innerProducts } from '../math/products';
import { MAX_TAP_RAYS } from '../propagation/rays';
import { LongTermCovariance, addLongTerm, addsToLongTerm } from './long-term';
import { SiteTaps } from './matrices';
import { Motion, writeDopplerPhasors } from './motion';
import { isPair, sumTwoByTwo } from './two-by-two';

/** A row has room for the rays of one tap. */
const ROW_BYTES = MAX_TAP_RAYS * COMPLEX_BYTES;


@unmanaged export class RaySumScratch {
  block: TapsBlock;
  /** For each of an array's steps, the phase that each ray gains over it. */
  stepRows: i32;
  dopplerRow: i32;
  /** A conjugated row for each of the mobile's positions. */
  rxRows: i32;
  /** A row for each of the sector's ports, times the rays' coefficients. */
  txRows: i32;
}

export function createRaySumScratch(arena: Arena, block: TapsBlock): RaySumScratch {
  const scratch = arena.create<RaySumScratch>();
  scratch.block = block;
  scratch.stepRows = arena.take(max(block.bs.steps.length, block.ms.steps.length), ROW_BYTES);
  scratch.dopplerRow = arena.take(1, ROW_BYTES);
  scratch.rxRows = arena.take(block.ms.count, ROW_BYTES);
  scratch.txRows = arena.take(block.bs.count, ROW_BYTES);
  return scratch;
}

/** Writes the phase that `count` rays, from ray `first` on, gain over a step, times `sign`. */
function writeStepPhasors<V>(
  out: i32,
  step: OffsetBlock,
  directions: Directions,
  first: i32,
  count: i32,
  sign: f64,
): void {
  const start = first * VECTOR_BYTES,
    along = directions.along + start,
    left = directions.left + start,
    up = directions.up + start;
  const x = directions.along ? sign * step.along : 0,
    y = splat<V>(sign * step.left),
    z = directions.up ? sign * step.up : 0;
  if (x == 0 && z == 0) {
    for (let ray = 0; ray < count; ray++) putPhasor(out + ray * COMPLEX_BYTES, mul(at<V>(left, ray), y));
    return;
  }
  for (let ray = 0; ray < count; ray++) {
    let turns = mul(at<V>(left, ray), y);
    if (x != 0) turns = mulAdd(at<V>(along, ray), splat<V>(x), turns);
    if (z != 0) turns = mulAdd(at<V>(up, ray), splat<V>(z), turns);
    putPhasor(out + ray * COMPLEX_BYTES, turns);
  }
}


@inline function writeSteps<V>(
  out: i32,
  ports: PortsBlock,
  directions: Directions,
  first: i32,
  count: i32,
  sign: f64,
): void {
  for (let index = 0; index < ports.steps.length; index++)
    writeStepPhasors<V>(out + index * ROW_BYTES, ports.steps[index], directions, first, count, sign);
}

/** Given the first position's row, makes each other position's as an earlier one times a step. */
function steer<V>(rows: i32, stride: i32, ports: PortsBlock, stepRows: i32, count: i32): void {
  for (let position = 1; position < ports.parents.length; position++) {
    const out = rows + position * stride,
      from = rows + ports.parents[position] * stride;
    const step = stepRows + ports.stepsFromParents[position] * ROW_BYTES;
    for (let offset = 0; offset < count * COMPLEX_BYTES; offset += COMPLEX_BYTES)
      putProduct<V>(out + offset, from + offset, step + offset);
  }
}

/** The phasors of the mobile's first position are all 1, so its entries are the plain sums of the rows. */
function sumRows<V>(out: i32, outStep: i32, rows: i32, rowCount: i32, count: i32): void {
  for (let row = rows, end = rows + rowCount * ROW_BYTES; row < end; row += ROW_BYTES, out += outStep) {
    let real = splat<V>(0),
      imaginary = real;
    for (let entry = row; entry < row + count * COMPLEX_BYTES; entry += COMPLEX_BYTES) {
      real = add(real, re<V>(entry));
      imaginary = add(imaginary, im<V>(entry));
    }
    put(out, real, imaginary);
  }
}


@inline function startRow<V>(row: i32, coefficients: i32, dopplerRow: i32, count: i32): void {
  if (!dopplerRow) copy<V>(row, coefficients, 2 * count);
  else
    for (let offset = 0; offset < count * COMPLEX_BYTES; offset += COMPLEX_BYTES)
      putProduct<V>(row + offset, coefficients + offset, dopplerRow + offset);
}

function sumRaysOfPairs<V>(scratch: RaySumScratch, out: SiteTaps): void {
  const site = out.site,
    rays = site.rays,
    spacing = splat<V>(scratch.block.bs.steps[0].left);
  for (let tap = 0, first = 0; tap < rays.tapCount; first += rays.raysInTap(tap++)) {
    const count = rays.raysInTap(tap);
    writeStepPhasors<V>(scratch.stepRows, scratch.block.ms.steps[0], site.arrivals, first, count, -1);
    for (let k = 0; k < site.sectors.length; k++) {
      const sector = site.sectors[k],
        coefficients = sector.coefficients + first * COMPLEX_BYTES;
      sumTwoByTwo(
        out.tapOf(k, tap),
        out.txStep,
        coefficients,
        sector.departures.left + first * VECTOR_BYTES,
        spacing,
        scratch.stepRows,
        count,
      );
    }
  }
}

export function sumRays<V>(scratch: RaySumScratch, out: SiteTaps, motion: Motion, longTerm: LongTermCovariance): void {
  const bs = scratch.block.bs,
    ms = scratch.block.ms,
    site = out.site,
    rays = site.rays;
  if (isPair(bs) && isPair(ms) && motion.travelled == 0 && !exists(longTerm)) return sumRaysOfPairs<V>(scratch, out);
  const rxRows = scratch.rxRows,
    txRows = scratch.txRows,
    stepRows = scratch.stepRows,
    dopplerRow = motion.travelled != 0 ? scratch.dopplerRow : 0;
  const rxSlants = ms.count / ms.parents.length,
    txSlants = bs.count / bs.parents.length,
    txStep = out.txStep,
    rxStep = out.rxStep;
  for (let ray = 0; ray < MAX_TAP_RAYS; ray++) put(rxRows + ray * COMPLEX_BYTES, splat<V>(1), splat<V>(0));
  for (let tap = 0, first = 0; tap < rays.tapCount; first += rays.raysInTap(tap++)) {
    const count = rays.raysInTap(tap);
    if (dopplerRow) writeDopplerPhasors<V>(dopplerRow, motion, rays, first, count);
    writeSteps<V>(stepRows, ms, site.arrivals, first, count, -1);
    steer<V>(rxRows, ROW_BYTES, ms, stepRows, count);
    for (let k = 0; k < site.sectors.length; k++) {
      const sector = site.sectors[k];
      writeSteps<V>(stepRows, bs, sector.departures, first, count, 1);
      for (let rxSlant = 0; rxSlant < rxSlants; rxSlant++) {
        for (let txSlant = 0; txSlant < txSlants; txSlant++) {
          startRow<V>(
            txRows + txSlant * ROW_BYTES,
            sector.coefficientsOf(rxSlant, txSlant) + first * COMPLEX_BYTES,
            dopplerRow,
            count,
          );
          steer<V>(txRows + txSlant * ROW_BYTES, txSlants * ROW_BYTES, bs, stepRows, count);
        }
        if (addsToLongTerm<V>(longTerm, sector))
          addLongTerm(longTerm, sector, txRows, ROW_BYTES, count, splat<V>(1.0 / rxSlants));
        const row = out.tapOf(k, tap) + rxSlant * rxStep;
        sumRows<V>(row, txStep, txRows, bs.count, count);
        innerProducts<V>(
          row + rxSlants * rxStep,
          txStep,
          rxSlants * rxStep,
          txRows,
          bs.count,
          rxRows + ROW_BYTES,
          ms.parents.length - 1,
          ROW_BYTES,
          count,
        );
      }
    }
  }
}
