// A sample covariance for an array that has more ports than samples. It is never formed. With the samples as the rows of S, and Q an
// orthonormal basis of the rows of [S I], the part of [h 0] that Q does not span has the squared length h* (I + Σ s s*)⁻¹ h, by
// Woodbury's identity. So that part is a whitened h, and the first entries of a filter for it are the filter on the ports.
import { Arena } from '../arena';
import { DropBlock } from '../generated/blocks';
import { COMPLEX_BYTES, im, re } from '../math/complex';
import { at, copy, fill, mul, negated, root, scaleRow, splat } from '../math/lanes';
import { innerProducts } from '../math/products';
import { STREAM_BYTES, putGaussian } from '../math/random';
import { Rows, createRows, factorRows, subtractRow } from './algebra';
import { LaneList } from './lane-list';


@unmanaged export class SampleSpan {
  ports: i32;
  samples: i32;
  /** Of a whitened row. */
  length: i32;
  /** The samples and the errors of the layers' estimates are drawn alike, and are this many together. */
  draws: i32;
  basis: Rows;
  /** What they are drawn from: the interferers' rows, a vector for each with its amplitude, and one with the white power. */
  others: LaneList;
  amplitudes: i32;
  whitePower: i32;
  stream: i32;
  /** A complex number for each sample. */
  products: i32;
}

export function createSampleSpan(arena: Arena, block: DropBlock, others: LaneList): SampleSpan {
  const span = arena.create<SampleSpan>();
  span.ports = block.sectorPorts;
  span.samples = block.covarianceSamples;
  span.length = span.ports + span.samples;
  span.draws = span.samples + block.layers;
  span.basis = createRows(arena, span.samples, span.ports);
  span.others = others;
  span.amplitudes = arena.vectors(block.mostInterferingLayers);
  span.whitePower = arena.vectors(1);
  span.stream = arena.take(1, STREAM_BYTES);
  span.products = arena.complexes(span.samples);
  return span;
}

/** Writes what the ports receive of the noise and the interferers in one resource element. */
export function drawSample<V>(out: i32, span: SampleSpan, draw: i32): void {
  const ports = span.ports,
    symbol = span.products;
  for (let port = 0; port < ports; port++)
    putGaussian<V>(out + port * COMPLEX_BYTES, span.stream, 2 * (draw * ports + port));
  scaleRow(out, out, 2 * ports, root(at<V>(span.whitePower)));
  for (let other = 0; other < span.others.length; other++) {
    const amplitude = negated(at<V>(span.amplitudes, other));
    putGaussian<V>(symbol, span.stream, 2 * (span.draws * (ports + other) + draw));
    subtractRow(out, span.others.row(other), ports, mul(amplitude, re<V>(symbol)), mul(amplitude, im<V>(symbol)));
  }
}

/** Once the amplitudes, the white power and the stream are set. */
export function spanSamples<V>(span: SampleSpan): void {
  for (let sample = 0; sample < span.samples; sample++) {
    const row = span.basis.row(sample);
    drawSample<V>(row, span, sample);
    scaleRow(row, row, 2 * span.ports, splat<V>(1 / sqrt(<f64>span.samples)));
  }
  fill(span.basis.diagonal, span.samples, splat<V>(1));
  factorRows<V>(span.basis, span.samples, span.ports);
}

export function whitenBySpan<V>(out: i32, span: SampleSpan, row: i32): void {
  const basis = span.basis;
  copy<V>(out, row, 2 * span.ports);
  fill(out + span.ports * COMPLEX_BYTES, 2 * span.samples, splat<V>(0));
  innerProducts<V>(span.products, 0, COMPLEX_BYTES, out, 1, basis.entries, span.samples, basis.stride, span.ports);
  for (let sample = 0, product = span.products; sample < span.samples; sample++, product += COMPLEX_BYTES)
    subtractRow(out, basis.row(sample), span.ports + sample + 1, re<V>(product), im<V>(product));
}
