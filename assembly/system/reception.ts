// What both directions' receivers share: the covariance of what they do not decode, and their estimates of it and of their layers.
import { SnapshotFork } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { DropBlock } from '../generated/blocks';
import { COMPLEX_BYTES, put, sumOfNorms } from '../math/complex';
import { sumOfLogs } from '../math/functions';
import { add, fill, root, scaleRow, set, splat, times } from '../math/lanes';
import { STREAM_BYTES, putGaussian, uniform } from '../math/random';
import { Rows, createRows, factorRows } from './algebra';
import { Drop, forkSubbandStreams } from './drop';
import { Lmmse, createLmmse } from './lmmse';
import { multiplyLower } from './triangles';


@unmanaged export class Reception {
  block: DropBlock;
  ports: i32;
  /** Of a whitened row. It is `ports`, unless the uplink whitens by a `SampleSpan`. */
  length: i32;
  /** A row for each of the receiver's ports, and a column for each layer of another sector that has a matrix here. */
  interferers: Rows;
  /** The same for a factor of the sample covariance. */
  samples: Rows;
  /** The own sector's layers as they arrive. Then a row for each, whitened: its signature, and its estimate. */
  arriving: i32;
  signatures: i32;
  estimates: i32;
  lmmse: Lmmse;
  stream: i32;
  /** Scratch for two rows of ports, and for a vector a sample. */
  column: i32;
  product: i32;
  uniforms: i32;
}

export function createReception(arena: Arena, block: DropBlock, ports: i32): Reception {
  const reception = arena.create<Reception>(),
    length = ports + (block.spansSamples ? block.covarianceSamples : 0),
    entries = block.layers * length,
    factoredPorts = block.spansSamples ? 0 : ports;
  reception.block = block;
  reception.ports = ports;
  reception.length = length;
  reception.interferers = createRows(arena, factoredPorts, block.mostInterferingLayers);
  reception.samples = createRows(arena, factoredPorts, ports);
  reception.arriving = arena.complexes(entries);
  reception.signatures = arena.complexes(entries);
  reception.estimates = arena.complexes(entries);
  reception.lmmse = createLmmse(arena, block.layers, length);
  reception.stream = arena.take(1, STREAM_BYTES);
  reception.column = arena.complexes(ports);
  reception.product = arena.complexes(ports);
  reception.uniforms = arena.vectors(block.covarianceSamples);
  return reception;
}

/** The mean power at a port of the interferers' columns. It must come before `factorInterference`. */
export function meanPower<V>(reception: Reception, columns: i32): V {
  let total = splat<V>(0);
  for (let port = 0; columns > 0 && port < reception.ports; port++)
    total = add(total, sumOfNorms<V>(reception.interferers.row(port), columns));
  return times(total, 1.0 / reception.ports);
}

/** Factors the covariance R = L L* of the interferers' columns and of white noise. */
export function factorInterference<V>(reception: Reception, columns: i32, whitePower: V): void {
  fill(reception.interferers.diagonal, reception.ports, root(whitePower));
  factorRows<V>(reception.interferers, reception.ports, columns);
}

/**
 * Writes L A / √M to `samples`, which is a root of the covariance of M samples. By Bartlett's
 * decomposition A is lower triangular, with complex normals below the roots of Gamma(M − j) variates (TR 36.829's Wishart model).
 */
export function drawSampleRoot<V>(
  reception: Reception,
  drop: Drop,
  user: i32,
  slot: i32,
  slice: i32,
  group: i32,
  samples: i32,
): void {
  const ports = reception.ports,
    column = reception.column,
    columns = min(ports, samples);
  forkSubbandStreams<V>(reception.stream, drop, user, SnapshotFork.Estimates, slot, slice, group);
  for (let j = 0; j < columns; j++) {
    // A Gamma(n) variate is −ln of the product of n uniform ones.
    for (let term = 0; term < samples - j; term++)
      set(reception.uniforms, term, uniform<V>(reception.stream, 2 * ports * ports + j * samples + term));
    put(column + j * COMPLEX_BYTES, root(times(sumOfLogs<V>(reception.uniforms, samples - j), -Math.LN2)), splat<V>(0));
    for (let i = j + 1; i < ports; i++)
      putGaussian<V>(column + i * COMPLEX_BYTES, reception.stream, 2 * (i * ports + j));
    scaleRow(column + j * COMPLEX_BYTES, column + j * COMPLEX_BYTES, 2 * (ports - j), splat<V>(1 / sqrt(<f64>samples)));
    const out = reception.samples.entries + j * COMPLEX_BYTES;
    multiplyLower<V>(out, reception.samples.stride, reception.interferers.factor, column, j, ports);
  }
}

/** Draws that covariance, adds the noise power to its diagonal, and factors it. */
export function sampleCovariance<V>(
  reception: Reception,
  drop: Drop,
  user: i32,
  slot: i32,
  slice: i32,
  group: i32,
  samples: i32,
): void {
  drawSampleRoot<V>(reception, drop, user, slot, slice, group, samples);
  fill(reception.samples.diagonal, reception.ports, splat<V>(1));
  factorRows<V>(reception.samples, reception.ports, min(reception.ports, samples));
}

/** Writes to `product` the error of a layer's estimate, which has the true covariance of the noise and the other sectors. */
export function drawError<V>(reception: Reception, layer: i32): void {
  const ports = reception.ports,
    first = ports * (ports + reception.block.covarianceSamples + layer);
  for (let port = 0; port < ports; port++)
    putGaussian<V>(reception.column + port * COMPLEX_BYTES, reception.stream, 2 * (first + port));
  multiplyLower<V>(reception.product, COMPLEX_BYTES, reception.interferers.factor, reception.column, 0, ports);
}
