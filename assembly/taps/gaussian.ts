// Taps as Gaussian matrices: c F_R X F_Tᵀ in the Kronecker model and c X in Rayleigh's, where c is the path's one ray.
import { SectorDraw } from '../../src/radio/model/draws';
import { SectorRays } from '../antennas/coefficients';
import { Arena } from '../arena';
import { ARRIVAL_HALF_WIDTH_DEG, DOPPLER_WAVES, TapsBlock } from '../generated/blocks';
import { COMPLEX_BYTES, im, normAt, productIm, productRe, put, putProduct, re } from '../math/complex';
import { cosTurns, putPolar, wrapped } from '../math/functions';
import { add, at, mul, splat, sub, times } from '../math/lanes';
import { packed } from '../math/products';
import { centred, putGaussian } from '../math/random';
import { Angle, Rays } from '../propagation/rays';
import { CorrelationScratch, createCorrelationScratch, writeCorrelationFactor } from './correlation';
import { LongTermCovariance, addLongTermOfFactor, addsToLongTerm } from './long-term';
import { SiteTaps } from './matrices';
import { Motion, headingOf } from './motion';


@unmanaged export class GaussianScratch {
  block: TapsBlock;
  /** The weight of each Doppler wave. */
  waveWeights: i32;
  term: i32;
  /** F_R and F_T, packed, in the Kronecker model. Otherwise 0. */
  rxFactor: i32;
  txFactor: i32;
  correlation: CorrelationScratch;
}

export function createGaussianScratch(arena: Arena, block: TapsBlock, isCorrelated: bool): GaussianScratch {
  const scratch = arena.create<GaussianScratch>(),
    rxPorts = block.ms.count,
    txPorts = block.bs.count;
  scratch.block = block;
  scratch.waveWeights = arena.complexes(DOPPLER_WAVES);
  scratch.term = arena.complexes(1);
  if (!isCorrelated) return scratch;
  scratch.rxFactor = arena.vectors(rxPorts * rxPorts);
  scratch.txFactor = arena.vectors(txPorts * txPorts);
  scratch.correlation = createCorrelationScratch(arena, max(rxPorts, txPorts));
  return scratch;
}

/** Multiplies a vector, whose entries are `step` apart, by a packed lower triangle. From the last entry up it needs no copy. */
@inline function correlate<V>(vector: i32, step: i32, factor: i32, size: i32): void {
  for (let i = size - 1; i >= 0; i--) {
    const entry = vector + i * step,
      scale = at<V>(packed(factor, i, i));
    let real = mul(re<V>(entry), scale),
      imaginary = mul(im<V>(entry), scale);
    for (let x = vector, a = packed(factor, i, 0); x < entry; x += step, a += COMPLEX_BYTES) {
      const aRe = re<V>(a),
        aIm = im<V>(a),
        xRe = re<V>(x),
        xIm = im<V>(x);
      real = add(real, productRe(aRe, aIm, xRe, xIm));
      imaginary = add(imaginary, productIm(aRe, aIm, xRe, xIm));
    }
    put(entry, real, imaginary);
  }
}

/** Shares the path's coefficient among the waves, and turns each share by its wave's Doppler shift so far. */
function writeWaveWeights<V>(scratch: GaussianScratch, motion: Motion, rays: Rays, sector: SectorRays, tap: i32): void {
  const fromHeading = sub(at<V>(rays.anglesOf(Angle.ArrivalAzimuth), tap), headingOf<V>(motion));
  const width = scratch.rxFactor ? (2.0 * ARRIVAL_HALF_WIDTH_DEG) / 360 : 1;
  for (let wave = 0, weight = scratch.waveWeights; wave < DOPPLER_WAVES; wave++, weight += COMPLEX_BYTES) {
    const offset = times(centred<V>(sector.stream, SectorDraw.WaveAngles + tap * DOPPLER_WAVES + wave), width);
    putPolar(
      weight,
      splat<V>(1 / sqrt(<f64>DOPPLER_WAVES)),
      wrapped(mul(cosTurns(add(fromHeading, offset)), at<V>(motion.travelled))),
    );
    putProduct<V>(weight, weight, sector.coefficients + tap * COMPLEX_BYTES);
  }
}

/** Writes c X for the site's sector k. */
function drawIndependent<V>(scratch: GaussianScratch, out: SiteTaps, k: i32, tap: i32, isMoving: bool): void {
  const sector = out.site.sectors[k],
    stream = sector.stream,
    step = out.txStep,
    term = scratch.term,
    txPorts = out.txPorts;
  const waves = isMoving ? DOPPLER_WAVES : 1,
    weights = isMoving ? scratch.waveWeights : sector.coefficients + tap * COMPLEX_BYTES;
  for (let rx = 0; rx < out.rxPorts; rx++) {
    for (let tx = 0, entry = out.tapOf(k, tap) + rx * out.rxStep; tx < txPorts; tx++, entry += step) {
      const draw = SectorDraw.Gaussians + 2 * ((tap * SectorDraw.MaxPorts + rx) * SectorDraw.MaxPorts + tx);
      putGaussian<V>(entry, stream, draw);
      putProduct<V>(entry, entry, weights);
      for (let wave = 1; wave < waves; wave++) {
        putGaussian<V>(term, stream, draw + wave * SectorDraw.WaveStep);
        putProduct<V>(term, term, weights + wave * COMPLEX_BYTES);
        put(entry, add(re<V>(entry), re<V>(term)), add(im<V>(entry), im<V>(term)));
      }
    }
  }
}

export function drawGaussianTaps<V>(
  scratch: GaussianScratch,
  out: SiteTaps,
  motion: Motion,
  longTerm: LongTermCovariance,
): void {
  const site = out.site,
    rxFactor = scratch.rxFactor,
    txFactor = scratch.txFactor;
  const txStep = out.txStep,
    rxStep = out.rxStep,
    rxPorts = out.rxPorts,
    txPorts = out.txPorts;
  for (let tap = 0; tap < site.rays.tapCount; tap++) {
    if (rxFactor) writeCorrelationFactor<V>(scratch.correlation, rxFactor, scratch.block.ms, site.arrivals, tap);
    for (let k = 0; k < site.sectors.length; k++) {
      const sector = site.sectors[k],
        matrix = out.tapOf(k, tap);
      if (motion.isMoving) writeWaveWeights<V>(scratch, motion, site.rays, sector, tap);
      drawIndependent<V>(scratch, out, k, tap, motion.isMoving);
      if (txFactor) {
        writeCorrelationFactor<V>(scratch.correlation, txFactor, scratch.block.bs, sector.departures, tap);
        for (let rx = 0; rx < rxPorts; rx++) correlate<V>(matrix + rx * rxStep, txStep, txFactor, txPorts);
        for (let tx = 0; tx < txPorts; tx++) correlate<V>(matrix + tx * txStep, rxStep, rxFactor, rxPorts);
      }
      if (addsToLongTerm<V>(longTerm, sector))
        addLongTermOfFactor(longTerm, sector, txFactor, normAt<V>(sector.coefficients + tap * COMPLEX_BYTES));
    }
  }
}
