// From a link's rays to one sector's tap matrices. Brackets are the thesis's equations.
import { entryOf, matrixOf, multiply, type Complex } from '../angular/complex-matrix.js';
import { salzWintersCorrelation } from '../angular/salz-winters.js';
import { portCount, type Antenna } from '../model/antenna.js';
import { SectorDraw } from '../model/draws.js';
import { fromDecibels } from '../model/portable-math.js';
import { ARRIVAL_HALF_WIDTH_DEG } from '../model/scm.js';
import type { Sector, Setup } from '../model/setup.js';
import { accumulate, cholesky, identity, scaled, squared, times, zeros, type Matrix } from './algebra.js';
import { responseOf, type Response } from './antenna.js';
import { range, sum, type Link, type PolarisedRay } from './link.js';
import type { Stream } from './random.js';

/** What the mobile gets from one sector, scaled so that the noise is the identity. */
export interface SectorChannel {
  link: Link;
  taps: Matrix[];
  /** Mean received power over the noise [3.57]. */
  level: number;
  powerDbm: number;
}

/** F_UTᵀ X F_BS (TR 38.901, 7.5-22 and 7.5-29), for each pair of slants. Vertical antennas leave one phasor. */
function couplings(ray: PolarisedRay, phasors: Complex[], arrival: Response, departure: Response): Complex[][] {
  const x = ray.direct
    ? [1, 0, 0, -1].map((sign) => scaled(phasors[0], sign))
    : [1, ...ray.leaks, 1].map((size, k) => scaled(phasors[k], size));
  return arrival.fields.map((rx) =>
    departure.fields.map((tx): Complex => {
      const terms = x.map((entry, k) => scaled(entry, rx[k >> 1] * tx[k & 1]));
      return [sum(terms.map(([re]) => re)), sum(terms.map(([, im]) => im))];
    }),
  );
}

/** One term of the sum over rays [3.33]. */
function rayMatrix(coupling: Complex[][], arrival: Response, departure: Response): Matrix {
  const [rxSlants, txSlants] = [arrival.fields.length, departure.fields.length];
  return matrixOf(arrival.phasors.length * rxSlants, departure.phasors.length * txSlants, (rx, tx) => {
    const steering = times(arrival.phasors[Math.floor(rx / rxSlants)], departure.phasors[Math.floor(tx / txSlants)]);
    return times(coupling[rx % rxSlants][tx % txSlants], steering);
  });
}

function correlationRoot({ positions }: Antenna, centreDeg: number, halfWidthDeg: number): Matrix {
  const array = { antennas: positions.length, spacing: positions[1]?.[1] ?? 0 };
  const correlation = salzWintersCorrelation(array, { centreDeg, halfWidthDeg });
  return cholesky(
    accumulate(
      matrixOf(array.antennas, array.antennas, (i, k) => entryOf(correlation, i, k)),
      identity(array.antennas),
      [1e-9, 0],
    ),
  );
}

/** S_R^½ X (S_T^½)ᵀ [3.55], or X alone [3.56]. */
function gaussianMatrix(
  { fading, propagation, bs, ms }: Setup,
  random: Stream,
  tap: number,
  arrivalDeg: number,
  departureDeg: number,
) {
  const independent = matrixOf(portCount(ms), portCount(bs), (rx, tx) =>
    random.gaussian(SectorDraw.Gaussians + 2 * ((tap * SectorDraw.MaxPorts + rx) * SectorDraw.MaxPorts + tx)),
  );
  if (fading !== 'kronecker' || propagation.model !== 'scm') return independent;
  const root = correlationRoot(bs, departureDeg, propagation.departureHalfWidthDeg);
  const transposed = matrixOf(...root.shape, (row, column) => entryOf(root, column, row));
  return multiply(multiply(correlationRoot(ms, arrivalDeg, ARRIVAL_HALF_WIDTH_DEG), independent), transposed);
}

export function sectorChannel(
  setup: Setup,
  link: Link,
  sector: Sector,
  orientationDeg: number,
  random: Stream,
): SectorChannel {
  const { bs, ms, radio, fading } = setup;
  const snr = fromDecibels(sector.powerDbm + bs.gainDbi + ms.gainDbi - link.lossDb - radio.noiseDbm);
  const taps = Array.from(link.delaysSeconds, () => zeros(portCount(ms), portCount(bs)));
  const elevated = setup.propagation.model === '38.901';
  let level = 0;
  link.rays.forEach((ray, index) => {
    if (ray.power === 0) return;
    const [arrivalDeg, departureDeg] = [
      ray.arrivalAzimuthDeg - orientationDeg,
      ray.departureAzimuthDeg - sector.boresightDeg,
    ];
    const arrival = responseOf(ms, arrivalDeg, ray.arrivalZenithDeg, elevated);
    const departure = responseOf(bs, departureDeg, ray.departureZenithDeg, elevated);
    const phasors = range(4).map((k) => random.phasor(SectorDraw.Phases + 4 * index + k));
    const coupling = couplings(ray, phasors, arrival, departure);
    const amplitude = Math.sqrt(snr * ray.power);
    level += (snr * ray.power * sum(coupling.map(([first]) => squared(first)))) / coupling.length;
    if (fading === 'rays') accumulate(taps[ray.tap], rayMatrix(coupling, arrival, departure), [amplitude, 0]);
    else
      accumulate(
        taps[ray.tap],
        gaussianMatrix(setup, random, ray.tap, arrivalDeg, departureDeg),
        scaled(coupling[0][0], amplitude),
      );
  });
  return { link, taps, level, powerDbm: sector.powerDbm };
}
