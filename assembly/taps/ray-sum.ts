// Taps as sums over rays: a row of phasors for each port at each end, and the product of those two matrices.
import { Antennas, Links, Ports, Taps } from '../../src/kernel/layout';
import { arrivalsOf, coefficientsOf, departuresOf, firstSectorOf, rxSlants, txSlants } from '../antennas/couple';
import { Axis, axisOf } from '../antennas/response';
import { COMPLEX, im, put, putProduct, re } from '../math/complex';
import { putPhasor } from '../math/functions';
import { SLOT, add, all, anywhere, at, copy, mul, mulAdd, times } from '../math/lanes';
import { innerProducts } from '../math/products';
import { real, rowOf, spread, take, whole } from '../memory';
import { tapCount } from '../propagation/rays';
import { addLongTerm, longTerm } from './long-term';
import { alongTravel, heading, travelled } from './motion';
import { rxPorts, sectorsAt, serves, tapOf, txPorts } from './store';
import { isPair, sumTwoByTwo } from './two-by-two';

/** A row has room for the most rays that a tap has. */
const MOST_RAYS = 20;
const ROW = MOST_RAYS * COMPLEX;

let stepRows = 0;
let dopplers = 0;
/** Conjugated, and one a position. */
let rxRows = 0;
/** Times the rays' coefficients, and one a port. */
let txRows = 0;

export function placeRaySum(block: i32): void {
  stepRows = take(
    max(whole(whole(block, Taps.Bs), Ports.StepCount), whole(whole(block, Taps.Ms), Ports.StepCount)),
    ROW,
  );
  dopplers = take(1, ROW);
  rxRows = take(rxPorts, ROW);
  txRows = take(txPorts, ROW);
}

/** The phase that each ray gains over each of the array's steps, times `sign`. */
function writeSteps<V>(ports: i32, directions: i32, count: i32, sign: f64): void {
  const along = axisOf(directions, Axis.Along),
    left = axisOf(directions, Axis.Left),
    up = axisOf(directions, Axis.Up);
  for (let index = 0, steps = whole(ports, Ports.StepCount); index < steps; index++) {
    const step = rowOf(whole(ports, Ports.Steps), index, Axis.Count),
      out = stepRows + index * ROW;
    const x = sign * real(step, Axis.Along),
      y = all<V>(sign * real(step, Axis.Left)),
      z = sign * real(step, Axis.Up);
    if (x == 0 && z == 0) {
      for (let ray = 0; ray < count; ray++) putPhasor(out + ray * COMPLEX, mul(at<V>(left, ray), y));
      continue;
    }
    for (let ray = 0; ray < count; ray++) {
      let turns = mul(at<V>(left, ray), y);
      if (x != 0) turns = mulAdd(at<V>(along, ray), all<V>(x), turns);
      if (z != 0) turns = mulAdd(at<V>(up, ray), all<V>(z), turns);
      putPhasor(out + ray * COMPLEX, turns);
    }
  }
}

/** Given the first position's row, each other's is an earlier one times a step. */
function steer<V>(rows: i32, stride: i32, ports: i32, count: i32): void {
  const tree = whole(ports, Ports.Tree);
  for (let position = 1, positions = whole(ports, Ports.Positions); position < positions; position++) {
    const out = rows + position * stride,
      from = rows + whole(tree, 2 * position) * stride;
    const step = stepRows + whole(tree, 2 * position + 1) * ROW;
    for (let offset = 0; offset < count * COMPLEX; offset += COMPLEX)
      putProduct<V>(out + offset, from + offset, step + offset);
  }
}

/** The first receive position's phasors are all 1. */
function sumRows<V>(out: i32, outStep: i32, count: i32): void {
  for (let row = txRows, end = row + txPorts * ROW; row < end; row += ROW, out += outStep) {
    let real = all<V>(0),
      imaginary = real;
    for (let entry = row; entry < row + count * COMPLEX; entry += COMPLEX) {
      real = add(real, re<V>(entry));
      imaginary = add(imaginary, im<V>(entry));
    }
    put(out, real, imaginary);
  }
}

function writeDopplers<V>(site: i32, first: i32, count: i32, elevated: bool): void {
  const ahead = heading<V>();
  for (let ray = 0; ray < count; ray++)
    putPhasor(dopplers + ray * COMPLEX, times(alongTravel(site, first + ray, ahead, elevated), travelled));
}


@inline function startRow<V>(row: i32, coefficients: i32, count: i32): void {
  if (travelled == 0) copy<V>(row, coefficients, 2 * count);
  else
    for (let offset = 0; offset < count * COMPLEX; offset += COMPLEX)
      putProduct<V>(row + offset, coefficients + offset, dopplers + offset);
}

function sumPairs<V>(bs: i32, ms: i32, tapRays: i32, site: i32): void {
  const spacing = spread<V>(whole(bs, Ports.Steps), Axis.Left),
    step = sectorsAt(site) * COMPLEX;
  for (let tap = 0, first = 0; tap < tapCount; first += whole(tapRays, tap++)) {
    const count = whole(tapRays, tap);
    writeSteps<V>(ms, arrivalsOf(site) + first * SLOT, count, -1);
    for (let sector = firstSectorOf(site); sector < firstSectorOf(site + 1); sector++) {
      const coefficients = coefficientsOf(sector, 0, 0) + first * COMPLEX,
        lefts = axisOf(departuresOf(sector), Axis.Left) + first * SLOT;
      sumTwoByTwo(tapOf(site, sector, tap), step, coefficients, lefts, spacing, stepRows, count);
    }
  }
}

export function sumRays<V>(block: i32, site: i32): void {
  const bs = whole(block, Taps.Bs),
    ms = whole(block, Taps.Ms),
    rxPositions = whole(ms, Ports.Positions);
  const links = whole(whole(block, Taps.Antennas), Antennas.Links),
    tapRays = whole(links, Links.TapRays);
  if (isPair(bs) && isPair(ms) && travelled == 0 && !longTerm) return sumPairs<V>(bs, ms, tapRays, site);
  const txStep = sectorsAt(site) * COMPLEX,
    rxStep = txPorts * txStep;
  for (let ray = 0; ray < MOST_RAYS; ray++) put(rxRows + ray * COMPLEX, all<V>(1), all<V>(0));
  for (let tap = 0, first = 0; tap < tapCount; tap++) {
    const count = whole(tapRays, tap);
    if (travelled != 0) writeDopplers<V>(site, first, count, whole(links, Links.Elevated) != 0);
    writeSteps<V>(ms, arrivalsOf(site) + first * SLOT, count, -1);
    steer<V>(rxRows, ROW, ms, count);
    for (let sector = firstSectorOf(site); sector < firstSectorOf(site + 1); sector++) {
      writeSteps<V>(bs, departuresOf(sector) + first * SLOT, count, 1);
      for (let rxSlant = 0; rxSlant < rxSlants; rxSlant++) {
        for (let txSlant = 0; txSlant < txSlants; txSlant++) {
          startRow<V>(txRows + txSlant * ROW, coefficientsOf(sector, rxSlant, txSlant) + first * COMPLEX, count);
          steer<V>(txRows + txSlant * ROW, txSlants * ROW, bs, count);
        }
        if (longTerm && anywhere(serves<V>(sector))) addLongTerm(sector, txRows, ROW, count, all<V>(1.0 / rxSlants));
        const out = tapOf(site, sector, tap) + rxSlant * rxStep;
        sumRows<V>(out, txStep, count);
        innerProducts<V>(
          out + rxSlants * rxStep,
          txStep,
          rxSlants * rxStep,
          txRows,
          txPorts,
          rxRows + ROW,
          rxPositions - 1,
          ROW,
          count,
        );
      }
    }
    first += count;
  }
}
