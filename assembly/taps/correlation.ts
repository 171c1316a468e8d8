// The lower Cholesky factor of a Salz–Winters correlation matrix plus 10⁻⁹ I.
import { Directions } from '../antennas/response';
import { Arena } from '../arena';
import { PortsBlock } from '../generated/blocks';
import { COMPLEX_BYTES, im, productIm, productRe, put, re } from '../math/complex';
import { putPhasor } from '../math/functions';
import { CholeskyScratch, cholesky, createCholeskyScratch } from '../math/hermitian';
import {
  VECTOR_BYTES,
  add,
  at,
  copy,
  fill,
  isDouble,
  laneAt,
  lanes,
  lanesLess,
  mul,
  mulAdd,
  root,
  set,
  setLane,
  splat,
  times,
} from '../math/lanes';
import { MAX_CONDITION } from '../math/precision';
import { packed } from '../math/products';

const LOADING = 1e-9;


@unmanaged export class CorrelationScratch {
  /** The correlation between ports 0, 1, 2, … apart. */
  lags: i32;
  pivots: i32;
  phasor: i32;
  /** One lane's factor in double precision. */
  doubleFactor: i32;
  cholesky: CholeskyScratch;
}

export function createCorrelationScratch(arena: Arena, size: i32): CorrelationScratch {
  const scratch = arena.create<CorrelationScratch>();
  scratch.lags = arena.complexes(size);
  scratch.pivots = arena.vectors(size);
  scratch.phasor = arena.complexes(1);
  scratch.doubleFactor = arena.vectors(size * size);
  scratch.cholesky = createCholeskyScratch(arena, size);
  return scratch;
}

/** The mean of exp(j 2π k d sin b) for each lag k, by quadrature, with each lag's phasor a power of the first. */
function writeLags<V>(scratch: CorrelationScratch, ports: PortsBlock, cos: V, sin: V): void {
  const law = ports.correlation,
    nodes = isDouble<V>() ? law.doubleNodes : law.singleNodes,
    spacing = splat<V>(law.spacingWavelengths);
  const lags = scratch.lags,
    end = lags + ports.count * COMPLEX_BYTES,
    phasor = scratch.phasor;
  fill(lags, 2 * ports.count, splat<V>(0));
  for (let index = 0; index < nodes.length; index += 3) {
    putPhasor(phasor, mul(spacing, mulAdd(sin, splat<V>(nodes[index]), times(cos, nodes[index + 1]))));
    const stepRe = re<V>(phasor),
      stepIm = im<V>(phasor);
    let termRe = splat<V>(nodes[index + 2]),
      termIm = splat<V>(0);
    for (let lag = lags + COMPLEX_BYTES; lag < end; lag += COMPLEX_BYTES) {
      const nextRe = productRe(termRe, termIm, stepRe, stepIm);
      termIm = productIm(termRe, termIm, stepRe, stepIm);
      termRe = nextRe;
      put(lag, add(re<V>(lag), termRe), add(im<V>(lag), termIm));
    }
  }
}

/** Returns the estimate of the matrix's condition number. */
function factorise<V>(scratch: CorrelationScratch, out: i32, ports: PortsBlock, cos: V, sin: V): V {
  const size = ports.count,
    lags = scratch.lags;
  if (size > 1) writeLags(scratch, ports, cos, sin);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) copy<V>(packed(out, i, j), lags + (i - j) * COMPLEX_BYTES, 2);
    set(packed(out, i, i), 0, splat<V>(1 + LOADING));
  }
  const conditionEstimate = cholesky(scratch.cholesky, out, 1, size, scratch.pivots, splat<V>(LOADING), splat<V>(0));
  for (let i = 0; i < size; i++) set(packed(out, i, i), 0, root(at<V>(scratch.pivots, i)));
  return conditionEstimate;
}

/** Writes the packed factor for a path's direction. A lane that is close to singular is factorised again in double precision. */
export function writeCorrelationFactor<V>(
  scratch: CorrelationScratch,
  out: i32,
  ports: PortsBlock,
  directions: Directions,
  path: i32,
): void {
  const cos = directions.along + path * VECTOR_BYTES,
    sin = directions.left + path * VECTOR_BYTES,
    exact = scratch.doubleFactor;
  const soundLanes = lanesLess(factorise(scratch, out, ports, at<V>(cos), at<V>(sin)), splat<V>(MAX_CONDITION));
  for (let lane = 0; lane < lanes<V>() && !isDouble<V>(); lane++) {
    if (soundLanes & (1 << lane)) continue;
    factorise<f64>(scratch, exact, ports, laneAt<V>(cos, lane), laneAt<V>(sin, lane));
    for (let index = 0, count = ports.count * ports.count; index < count; index++)
      setLane<V>(out + index * VECTOR_BYTES, lane, at<f64>(exact, index));
  }
}
