// Taps as Gaussian matrices: c F_R X F_Tᵀ in the Kronecker model and c X in Rayleigh's, where c is the path's one ray.
import { Fading, Taps } from '../../src/kernel/layout';
import { SectorDraw } from '../../src/model/draws';
import { arrivalsOf, coefficientsOf, departuresOf, firstSectorOf, streamOf } from '../antennas/couple';
import { Axis, axisOf } from '../antennas/response';
import { COMPLEX, im, normAt, productIm, productRe, put, putProduct, re } from '../math/complex';
import { cosTurns, putPolar, wrapped } from '../math/functions';
import { SLOT, add, all, anywhere, at, mul, sub, times } from '../math/lanes';
import { packed } from '../math/products';
import { centred, putGaussian } from '../math/random';
import { take, whole } from '../memory';
import { Ray, raysOf, tapCount } from '../propagation/rays';
import { correlationFactor, placeCorrelation } from './correlation';
import { addLongTermOfFactor, longTerm } from './long-term';
import { heading, moving, travelled } from './motion';
import { rxPorts, sectorsAt, serves, tapOf, txPorts } from './store';

/** DOPPLER_WAVES of src/model/delivery.ts, and twice ARRIVAL_HALF_WIDTH_DEG of src/model/scm.ts. */
const WAVES = 8;
const ARRIVAL_WIDTH = 120.0 / 360;

let waves = 0;
let term = 0;
let rxFactor = 0;
let txFactor = 0;

export function placeGaussian(): void {
  waves = take(WAVES, COMPLEX);
  term = take(1, COMPLEX);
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

/** Each wave's weight: the path's coefficient, shared out, and turned by the wave's Doppler shift so far. */
function writeWaves<V>(site: i32, sector: i32, tap: i32, correlated: bool): void {
  const fromHeading = sub(at<V>(raysOf(site, Ray.ArrivalAzimuth), tap), heading<V>()),
    width = correlated ? ARRIVAL_WIDTH : 1;
  for (let wave = 0, weight = waves; wave < WAVES; wave++, weight += COMPLEX) {
    const offset = times(centred<V>(streamOf(sector), SectorDraw.WaveAngles + tap * WAVES + wave), width);
    putPolar(weight, all<V>(1 / sqrt(<f64>WAVES)), wrapped(times(cosTurns(add(fromHeading, offset)), travelled)));
    putProduct<V>(weight, weight, coefficientsOf(sector, 0, 0) + tap * COMPLEX);
  }
}

/** c X */
function drawIndependent<V>(site: i32, sector: i32, tap: i32): void {
  const stream = streamOf(sector),
    step = sectorsAt(site) * COMPLEX,
    count = moving ? WAVES : 1;
  const weights = moving ? waves : coefficientsOf(sector, 0, 0) + tap * COMPLEX;
  for (let rx = 0, entry = tapOf(site, sector, tap); rx < rxPorts; rx++) {
    for (let tx = 0; tx < txPorts; tx++, entry += step) {
      const draw = SectorDraw.Gaussians + 2 * ((tap * SectorDraw.MaxPorts + rx) * SectorDraw.MaxPorts + tx);
      putGaussian<V>(entry, stream, draw);
      putProduct<V>(entry, entry, weights);
      for (let wave = 1; wave < count; wave++) {
        putGaussian<V>(term, stream, draw + wave * SectorDraw.WaveStep);
        putProduct<V>(term, term, weights + wave * COMPLEX);
        put(entry, add(re<V>(entry), re<V>(term)), add(im<V>(entry), im<V>(term)));
      }
    }
  }
}

export function drawGaussians<V>(block: i32, site: i32): void {
  const correlated = whole(block, Taps.Fading) == Fading.Kronecker;
  const txStep = sectorsAt(site) * COMPLEX,
    rxStep = txPorts * txStep;
  for (let tap = 0; tap < tapCount; tap++) {
    if (correlated) factorFor<V>(rxFactor, whole(block, Taps.Ms), arrivalsOf(site), tap);
    for (let sector = firstSectorOf(site); sector < firstSectorOf(site + 1); sector++) {
      const out = tapOf(site, sector, tap);
      if (moving) writeWaves<V>(site, sector, tap, correlated);
      drawIndependent<V>(site, sector, tap);
      if (correlated) {
        factorFor<V>(txFactor, whole(block, Taps.Bs), departuresOf(sector), tap);
        for (let rx = 0; rx < rxPorts; rx++) colour<V>(out + rx * rxStep, txStep, txFactor, txPorts);
        for (let tx = 0; tx < txPorts; tx++) colour<V>(out + tx * txStep, rxStep, rxFactor, rxPorts);
      }
      if (!longTerm || !anywhere(serves<V>(sector))) continue;
      addLongTermOfFactor(sector, correlated ? txFactor : 0, normAt<V>(coefficientsOf(sector, 0, 0) + tap * COMPLEX));
    }
  }
}
