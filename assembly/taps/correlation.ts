// The lower Cholesky factor of a Salz–Winters correlation matrix plus 10⁻⁹ I.
import { Ports, Rule } from '../../src/kernel/layout';
import { COMPLEX, im, productIm, productRe, put, re } from '../math/complex';
import { putPhasor } from '../math/functions';
import { cholesky, placeCholesky } from '../math/hermitian';
import {
  SLOT,
  add,
  all,
  at,
  copy,
  isDouble,
  laneAt,
  lanes,
  lanesLess,
  mul,
  mulAdd,
  root,
  set,
  setLane,
} from '../math/lanes';
import { packed } from '../math/products';
import { rowOf, spread, take, whole } from '../memory';

const LOADING = 1e-9;

/** Past this strain, a factor in single precision would move a rate by more than about 0.001 b/s/Hz. */
const MOST_STRAIN = 5000;

let lags = 0;
let pivots = 0;
let phasor = 0;
let exactFactor = 0;

export function placeCorrelation(size: i32): void {
  lags = take(size, COMPLEX);
  pivots = take(size, SLOT);
  phasor = take(1, COMPLEX);
  exactFactor = take(size * size, SLOT);
  placeCholesky(size);
}

/** The mean of exp(j 2π k d sin b) for each lag k, by quadrature, with each lag's phasor a power of the first. */
function writeLags<V>(ports: i32, size: i32, cos: V, sin: V): void {
  const rule = whole(ports, isDouble<V>() ? Ports.DoubleRule : Ports.SingleRule),
    spacing = spread<V>(ports, Ports.Spacing);
  const end = lags + size * COMPLEX,
    nodes = whole(rule, Rule.Nodes);
  for (let lag = lags; lag < end; lag += COMPLEX) put(lag, all<V>(0), all<V>(0));
  for (let index = 0, count = whole(rule, Rule.Count); index < count; index++) {
    const node = rowOf(nodes, index, 3);
    putPhasor(phasor, mul(spacing, mulAdd(sin, spread<V>(node, 0), mul(cos, spread<V>(node, 1)))));
    const stepRe = re<V>(phasor),
      stepIm = im<V>(phasor);
    let termRe = spread<V>(node, 2),
      termIm = all<V>(0);
    for (let lag = lags + COMPLEX; lag < end; lag += COMPLEX) {
      const nextRe = productRe(termRe, termIm, stepRe, stepIm);
      termIm = productIm(termRe, termIm, stepRe, stepIm);
      termRe = nextRe;
      put(lag, add(re<V>(lag), termRe), add(im<V>(lag), termIm));
    }
  }
}

/** Returns the strain. */
function factorise<V>(out: i32, ports: i32, size: i32, cos: V, sin: V): V {
  if (size > 1) writeLags(ports, size, cos, sin);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) copy<V>(packed(out, i, j), lags + (i - j) * COMPLEX, 2);
    set(packed(out, i, i), 0, all<V>(1 + LOADING));
  }
  const strain = cholesky(out, 1, size, pivots, all<V>(LOADING), all<V>(0));
  for (let i = 0; i < size; i++) set(packed(out, i, i), 0, root(at<V>(pivots, i)));
  return strain;
}

/** Writes the factor, packed, for the centre whose cosine and sine are in two slots. */
export function correlationFactor<V>(out: i32, ports: i32, cos: i32, sin: i32): void {
  const size = whole(ports, Ports.Count);
  const sound = lanesLess(factorise(out, ports, size, at<V>(cos), at<V>(sin)), all<V>(MOST_STRAIN));
  for (let lane = 0; lane < lanes<V>() && !isDouble<V>(); lane++) {
    if (sound & (1 << lane)) continue;
    factorise<f64>(exactFactor, ports, size, laneAt<V>(cos, lane), laneAt<V>(sin, lane));
    for (let index = 0; index < size * size; index++) setLane<V>(out + index * SLOT, lane, at<f64>(exactFactor, index));
  }
}
