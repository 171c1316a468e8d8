// Taps as Gaussian matrices: c F_R X F_Tᵀ in the Kronecker model and c X in Rayleigh's, where c is the path's one ray.
import { Fading, Taps } from '../../src/kernel/layout';
import { SectorDraw } from '../../src/model/draws';
import { arrivalsOf, coefficientsOf, departuresOf, firstSectorOf, streamOf } from '../antennas/couple';
import { Axis, axisOf } from '../antennas/response';
import { COMPLEX, im, productIm, productRe, put, putProduct, re } from '../math/complex';
import { SLOT, add, at, mul } from '../math/lanes';
import { packed } from '../math/products';
import { putGaussian } from '../math/random';
import { take, whole } from '../memory';
import { tapCount } from '../propagation/rays';
import { correlationFactor, placeCorrelation } from './correlation';
import { rxPorts, sectorsAt, tapOf, txPorts } from './store';

let rxFactor = 0;
let txFactor = 0;

export function placeGaussian(): void {
  rxFactor = take(rxPorts * rxPorts, SLOT);
  txFactor = take(txPorts * txPorts, SLOT);
  placeCorrelation(max(rxPorts, txPorts));
}

/** Multiplies a vector, whose entries are `step` apart, by a packed lower triangle. From the last entry up it needs no copy. */
@inline function colour<V>(vector: i32, step: i32, factor: i32, size: i32): void {
  for (let i = size - 1; i >= 0; i--) {
    const entry = vector + i * step,
      scale = at<V>(packed(factor, i, i));
    let real = mul(re<V>(entry), scale),
      imaginary = mul(im<V>(entry), scale);
    for (let x = vector, a = packed(factor, i, 0); x < entry; x += step, a += COMPLEX) {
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


@inline function factorFor<V>(out: i32, ports: i32, directions: i32, tap: i32): void {
  correlationFactor<V>(
    out,
    ports,
    axisOf(directions, Axis.Along) + tap * SLOT,
    axisOf(directions, Axis.Left) + tap * SLOT,
  );
}

export function drawGaussians<V>(block: i32, site: i32): void {
  const correlated = whole(block, Taps.Fading) == Fading.Kronecker;
  const txStep = sectorsAt(site) * COMPLEX,
    rxStep = txPorts * txStep;
  for (let tap = 0; tap < tapCount; tap++) {
    if (correlated) factorFor<V>(rxFactor, whole(block, Taps.Ms), arrivalsOf(site), tap);
    for (let sector = firstSectorOf(site); sector < firstSectorOf(site + 1); sector++) {
      const out = tapOf(site, sector, tap),
        coefficient = coefficientsOf(sector, 0, 0) + tap * COMPLEX;
      for (let rx = 0; rx < rxPorts; rx++) {
        for (let tx = 0; tx < txPorts; tx++) {
          const entry = out + rx * rxStep + tx * txStep;
          putGaussian<V>(
            entry,
            streamOf(sector),
            SectorDraw.Gaussians + 2 * ((tap * SectorDraw.MaxPorts + rx) * SectorDraw.MaxPorts + tx),
          );
          putProduct<V>(entry, entry, coefficient);
        }
      }
      if (!correlated) continue;
      factorFor<V>(txFactor, whole(block, Taps.Bs), departuresOf(sector), tap);
      for (let rx = 0; rx < rxPorts; rx++) colour<V>(out + rx * rxStep, txStep, txFactor, txPorts);
      for (let tx = 0; tx < txPorts; tx++) colour<V>(out + tx * txStep, rxStep, rxFactor, rxPorts);
    }
  }
}
