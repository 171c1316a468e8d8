// Taps as sums over rays. An entry is Σ a t, where a is a ray's gain as far as one of the mobile's ports, and t is the phase
// that the ray gains at one of the sector's positions. Measured from the centre of a symmetric array, the position opposite
// has t*. So with E = Σ a Re t and O = Σ a Im t, the two entries are E ± jO, for the products of one.
import { SectorRays } from '../antennas/coefficients';
import { Arena } from '../arena';
import { TapsBlock } from '../generated/blocks';
import { exists } from '../list';
import { COMPLEX_BYTES, im, put, re } from '../math/complex';
import { VECTOR_BYTES, add, copy, mulAdd, splat, sub } from '../math/lanes';
import { LongTermCovariance, addLongTerm, addsToLongTerm } from './long-term';
import { SiteTaps } from './matrices';
import { Motion, writeDopplerPhasors } from './motion';
import { TAP_ROW_BYTES, multiplyRows, multiplyRowsConjugated, writeSteering } from './steering';
import { sumTwoByTwo, writePairHalfAngles } from './two-by-two';


@unmanaged export class RaySumScratch {
  block: TapsBlock;
  /** The rows of each end's steering. */
  rxSteering: i32;
  txSteering: i32;
  dopplerRow: i32;
  /** A row of a for each of the mobile's ports and each of the sector's slants. */
  gains: i32;
  /** A row of a t for each of the sector's ports, for the long-term covariance. */
  portRows: i32;
}

export function createRaySumScratch(arena: Arena, block: TapsBlock): RaySumScratch {
  const scratch = arena.create<RaySumScratch>();
  scratch.block = block;
  scratch.rxSteering = arena.take(block.ms.steering.rows.length, TAP_ROW_BYTES);
  scratch.txSteering = arena.take(block.bs.steering.rows.length, TAP_ROW_BYTES);
  scratch.dopplerRow = arena.take(1, TAP_ROW_BYTES);
  scratch.gains = arena.take(block.ms.count * block.antennas.bs.slants.length, TAP_ROW_BYTES);
  scratch.portRows = arena.take(block.needsLongTerm ? block.bs.count : 0, TAP_ROW_BYTES);
  return scratch;
}

/** Writes the rows of a, from the coefficients of a tap's rays, which hold between the first positions of the arrays. */
function writeGains<V>(scratch: RaySumScratch, sector: SectorRays, first: i32, count: i32, isMoving: bool): void {
  const block = scratch.block,
    txSlants = sector.txSlants,
    slantPairs = block.antennas.ms.slants.length * txSlants;
  const toCentre = block.bs.steering.firstToCentreRow,
    rxPositions = block.ms.steering.positions;
  for (let pair = 0, row = scratch.gains; pair < slantPairs; pair++, row += TAP_ROW_BYTES) {
    const coefficients = sector.coefficients + pair * sector.rowBytes + first * COMPLEX_BYTES;
    if (toCentre < 0) copy<V>(row, coefficients, 2 * count);
    else multiplyRows<V>(row, coefficients, scratch.txSteering + toCentre * TAP_ROW_BYTES, count);
    if (isMoving) multiplyRows<V>(row, row, scratch.dopplerRow, count);
    for (let index = 0; index < rxPositions.length; index++) {
      const position = rxPositions[index],
        out = row + position.number * slantPairs * TAP_ROW_BYTES;
      if (position.row >= 0) multiplyRows<V>(out, row, scratch.rxSteering + position.row * TAP_ROW_BYTES, count);
      else if (out != row) copy<V>(out, row, 2 * count);
    }
  }
}

/** Writes E + jO to `out`, and E − jO to `out + toOpposite`. Where that is `out` too, the first stays. */
@inline function putOpposites<V>(out: i32, toOpposite: i32, evenRe: V, evenIm: V, oddRe: V, oddIm: V): void {
  put(out + toOpposite, add(evenRe, oddIm), sub(evenIm, oddRe));
  put(out, sub(evenRe, oddIm), add(evenIm, oddRe));
}

/** Sums two rows of a against one row of t, with all eight sums in registers. */
@inline function sumTwoRows<V>(out0: i32, out1: i32, toOpposite: i32, a0: i32, a1: i32, t: i32, count: i32): void {
  const zero = splat<V>(0),
    end = t + count * COMPLEX_BYTES;
  let even0Re = zero,
    even0Im = zero,
    odd0Re = zero,
    odd0Im = zero,
    even1Re = zero,
    even1Im = zero,
    odd1Re = zero,
    odd1Im = zero;
  do {
    const cos = re<V>(t),
      sin = im<V>(t),
      a0Re = re<V>(a0);
    even0Re = mulAdd(a0Re, cos, even0Re);
    odd0Re = mulAdd(a0Re, sin, odd0Re);
    const a0Im = im<V>(a0);
    even0Im = mulAdd(a0Im, cos, even0Im);
    odd0Im = mulAdd(a0Im, sin, odd0Im);
    const a1Re = re<V>(a1);
    even1Re = mulAdd(a1Re, cos, even1Re);
    odd1Re = mulAdd(a1Re, sin, odd1Re);
    const a1Im = im<V>(a1);
    even1Im = mulAdd(a1Im, cos, even1Im);
    odd1Im = mulAdd(a1Im, sin, odd1Im);
    a0 += COMPLEX_BYTES;
    a1 += COMPLEX_BYTES;
  } while ((t += COMPLEX_BYTES) != end);
  putOpposites(out0, toOpposite, even0Re, even0Im, odd0Re, odd0Im);
  putOpposites(out1, toOpposite, even1Re, even1Im, odd1Re, odd1Im);
}

/** At the centre itself t is 1. */
function sumRow<V>(out: i32, row: i32, count: i32): void {
  let real = splat<V>(0),
    imaginary = real;
  for (const end = row + count * COMPLEX_BYTES; row < end; row += COMPLEX_BYTES) {
    real = add(real, re<V>(row));
    imaginary = add(imaginary, im<V>(row));
  }
  put(out, real, imaginary);
}

/** Writes one sector's tap, from the rows of a and of t. */
function sumTap<V>(scratch: RaySumScratch, matrix: i32, out: SiteTaps, txSlants: i32, count: i32): void {
  const positions = scratch.block.bs.steering.positions,
    rows = out.rxPorts * txSlants,
    txStep = out.txStep,
    rxStep = out.rxStep,
    positionStep = txSlants * txStep;
  for (let row = 0; row < rows; row += 2) {
    // Two rows are the two slants of the sector, or else two ports of the mobile. An odd last row is summed twice.
    const hasSecond = row + 1 < rows,
      a0 = scratch.gains + row * TAP_ROW_BYTES,
      a1 = hasSecond ? a0 + TAP_ROW_BYTES : a0;
    const start = matrix + (txSlants == 2 ? row >> 1 : row) * rxStep,
      toSecond = !hasSecond ? 0 : txSlants == 2 ? txStep : rxStep;
    for (let index = 0; index < positions.length; index++) {
      const position = positions[index],
        entry = start + position.number * positionStep;
      if (position.row < 0) {
        sumRow<V>(entry, a0, count);
        if (hasSecond) sumRow<V>(entry + toSecond, a1, count);
      } else
        sumTwoRows<V>(
          entry,
          entry + toSecond,
          (position.opposite - position.number) * positionStep,
          a0,
          a1,
          scratch.txSteering + position.row * TAP_ROW_BYTES,
          count,
        );
    }
  }
}

/** Adds a tap's rays to the long-term covariance, as the mean over the mobile's slants. */
function addTapToLongTerm<V>(
  scratch: RaySumScratch,
  longTerm: LongTermCovariance,
  sector: SectorRays,
  count: i32,
): void {
  const positions = scratch.block.bs.steering.positions,
    rxSlants = scratch.block.antennas.ms.slants.length,
    txSlants = sector.txSlants,
    positionStep = txSlants * TAP_ROW_BYTES;
  for (let rxSlant = 0, gains = scratch.gains; rxSlant < rxSlants; rxSlant++) {
    for (
      let txSlant = 0, rows = scratch.portRows;
      txSlant < txSlants;
      txSlant++, rows += TAP_ROW_BYTES, gains += TAP_ROW_BYTES
    ) {
      for (let index = 0; index < positions.length; index++) {
        const position = positions[index],
          phasors = scratch.txSteering + position.row * TAP_ROW_BYTES;
        if (position.opposite != position.number)
          multiplyRowsConjugated<V>(rows + position.opposite * positionStep, gains, phasors, count);
        if (position.row < 0) copy<V>(rows + position.number * positionStep, gains, 2 * count);
        else multiplyRows<V>(rows + position.number * positionStep, gains, phasors, count);
      }
    }
    addLongTerm(longTerm, sector, scratch.portRows, TAP_ROW_BYTES, count, splat<V>(1.0 / rxSlants));
  }
}

export function sumRays<V>(scratch: RaySumScratch, out: SiteTaps, motion: Motion, longTerm: LongTermCovariance): void {
  const block = scratch.block,
    site = out.site,
    rays = site.rays;
  const isTwoByTwo =
    block.bs.steering.pairSpacing != 0 && block.ms.steering.pairSpacing != 0 && !motion.isMoving && !exists(longTerm);
  for (let tap = 0, first = 0; tap < rays.tapCount; first += rays.raysInTap(tap++)) {
    const count = rays.raysInTap(tap);
    if (motion.isMoving) writeDopplerPhasors<V>(scratch.dopplerRow, motion, rays, first, count);
    writeSteering<V>(scratch.rxSteering, block.ms.steering, site.arrivals, first, count);
    for (let k = 0; k < site.sectors.length; k++) {
      const sector = site.sectors[k];
      if (isTwoByTwo) {
        writePairHalfAngles<V>(
          scratch.txSteering,
          sector.departures.left + first * VECTOR_BYTES,
          block.bs.steering.pairSpacing,
          count,
        );
        sumTwoByTwo<V>(
          out.tapOf(k, tap),
          out.txStep,
          out.rxStep,
          sector.coefficients + first * COMPLEX_BYTES,
          scratch.txSteering,
          scratch.rxSteering,
          count,
        );
        continue;
      }
      writeSteering<V>(scratch.txSteering, block.bs.steering, sector.departures, first, count);
      writeGains<V>(scratch, sector, first, count, motion.isMoving);
      sumTap<V>(scratch, out.tapOf(k, tap), out, sector.txSlants, count);
      if (addsToLongTerm<V>(longTerm, sector)) addTapToLongTerm<V>(scratch, longTerm, sector, count);
    }
  }
}
