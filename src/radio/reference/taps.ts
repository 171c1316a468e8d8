// From a link's rays to one sector's tap matrices. Brackets are the thesis's equations.
import { conjugateTranspose, entryOf, matrixOf, multiply, type Complex } from '../../math/complex-matrix.js';
import { cosDeg, fromDecibels, sinDeg } from '../../math/portable-math.js';
import type { Stream } from '../../math/random.js';
import { salzWintersCorrelation } from '../angular/salz-winters.js';
import { portCount, type Antenna } from '../model/antenna.js';
import { DOPPLER_WAVES } from '../model/delivery.js';
import { SectorDraw } from '../model/draws.js';
import { NO_PATH_LOSS_DB, pathsFileOf } from '../model/paths.js';
import { channelModelOf } from '../model/propagation.js';
import { ARRIVAL_HALF_WIDTH_DEG } from '../model/scm.js';
import { antennaOf } from '../model/sectors.js';
import type { Sector, Setup } from '../model/setup.js';
import { accumulate, cholesky, identity, scaled, squared, times, zeros, type Matrix } from './algebra.js';
import { phasorOf, responseOf, type Response } from './antenna.js';
import { range, sum, type Link, type PolarisedRay } from './link.js';
import type { Mobile } from './mobile.js';

/** What the mobile gets from one sector, scaled so that the noise is the identity. */
export interface SectorChannel {
  sector: Sector;
  random: Stream;
  link: Link;
  taps: Matrix[];
  /** Mean received power over the noise [3.57]. */
  level: number;
  /** The mean of H* H over the fast fading. */
  longTerm(): Matrix;
}

/** One ray or path, whose matrix has a mean Gram matrix too. */
interface Term {
  matrix: Matrix;
  gram(): Matrix;
}

/** X of TR 38.901, 7.5-22 and 7.5-29, by rows, for the link's ray of this number. `random` is its sector's. */
export function polarisationMatrix(ray: PolarisedRay, index: number, random: Stream): Complex[] {
  if (ray.matrix) return ray.matrix;
  const phasors = range(4).map((k) => random.phasor(SectorDraw.Phases + 4 * index + k));
  return ray.direct
    ? [1, 0, 0, -1].map((sign) => scaled(phasors[0], sign))
    : [1, ...ray.crossPolarGains, 1].map((size, k) => scaled(phasors[k], size));
}

/** F_UTᵀ X F_BS, for each pair of slants. Vertical antennas leave one phasor. */
function couplings(x: Complex[], arrival: Response, departure: Response): Complex[][] {
  return arrival.fields.map((rx) =>
    departure.fields.map((tx): Complex => {
      const terms = x.map((entry, k) => scaled(entry, rx[k >> 1] * tx[k & 1]));
      return [sum(terms.map(([re]) => re)), sum(terms.map(([, im]) => im))];
    }),
  );
}

/** One term of the sum over rays [3.33]. */
function rayTerm(coupling: Complex[][], arrival: Response, departure: Response, doppler: Complex): Term {
  const [rxSlants, txSlants] = [arrival.fields.length, departure.fields.length];
  const matrix = matrixOf(arrival.phasors.length * rxSlants, departure.phasors.length * txSlants, (rx, tx) => {
    const steering = times(arrival.phasors[Math.floor(rx / rxSlants)], departure.phasors[Math.floor(tx / txSlants)]);
    return times(times(coupling[rx % rxSlants][tx % txSlants], doppler), steering);
  });
  return { matrix, gram: () => multiply(conjugateTranspose(matrix), matrix) };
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

/** X, of independent Gaussians. If it fades in time, it is a sum of waves from the directions that the model has. */
function independentMatrix(
  { bs, ms, fading, users }: Setup,
  random: Stream,
  tap: number,
  fromHeadingDeg: number,
  slot: number,
): Matrix {
  const wave = (index: number): Matrix =>
    matrixOf(portCount(ms), portCount(bs), (rx, tx) =>
      random.gaussian(
        SectorDraw.Gaussians +
          index * SectorDraw.WaveStep +
          2 * ((tap * SectorDraw.MaxPorts + rx) * SectorDraw.MaxPorts + tx),
      ),
    );
  if (!users || users.slots === 1 || users.turnsPerSlot === 0) return wave(0);
  return range(DOPPLER_WAVES).reduce(
    (total, index) => {
      const offset = 2 * random.uniform(SectorDraw.WaveAngles + tap * DOPPLER_WAVES + index) - 1;
      const cosine = cosDeg(fromHeadingDeg + offset * (fading === 'kronecker' ? ARRIVAL_HALF_WIDTH_DEG : 180));
      return accumulate(
        total,
        wave(index),
        scaled(phasorOf(slot * users.turnsPerSlot * cosine), 1 / Math.sqrt(DOPPLER_WAVES)),
      );
    },
    zeros(portCount(ms), portCount(bs)),
  );
}

/** c S_R^½ X (S_T^½)ᵀ [3.55], or c X [3.56]. */
function gaussianTerm(
  { fading, propagation, bs, ms }: Setup,
  c: Complex,
  independent: Matrix,
  arrivalDeg: number,
  departureDeg: number,
): Term {
  const [rx, tx] = independent.shape;
  const correlated = fading === 'kronecker';
  const halfWidthDeg = channelModelOf(propagation).departureHalfWidthDeg(propagation);
  const left = correlated ? correlationRoot(ms, arrivalDeg, ARRIVAL_HALF_WIDTH_DEG) : identity(rx);
  const root = correlated ? correlationRoot(bs, departureDeg, halfWidthDeg) : identity(tx);
  const right = matrixOf(tx, tx, (row, column) => times(c, entryOf(root, column, row)));
  return {
    matrix: multiply(multiply(left, independent), right),
    gram: () => accumulate(zeros(tx, tx), multiply(conjugateTranspose(right), right), [rx, 0]),
  };
}

export function sectorChannel(
  setup: Setup,
  mobile: Mobile,
  link: Link,
  sector: Sector,
  random: Stream,
  slot: number,
): SectorChannel {
  const [{ ms, radio, fading, users }, bs] = [setup, antennaOf(setup, sector)];
  const snrAfter = (lossDb: number) =>
    fromDecibels(sector.powerDbm + bs.gainDbi + ms.gainDbi - lossDb - radio.noiseDbm);
  const snr = snrAfter(link.lossDb);
  const taps = Array.from(link.delaysSeconds, () => zeros(portCount(ms), portCount(bs)));
  const { hasElevation } = channelModelOf(setup.propagation);
  const grams: ((total: Matrix) => Matrix)[] = [];
  let level = 0;
  link.rays.forEach((ray, index) => {
    if (ray.power === 0) return;
    const arrivalDeg = ray.arrivalAzimuthDeg - mobile.orientationDeg;
    const departureDeg = ray.departureAzimuthDeg - sector.boresightDeg;
    const fromHeadingDeg = ray.arrivalAzimuthDeg - mobile.headingDeg;
    const arrival = responseOf(ms, arrivalDeg, ray.arrivalZenithDeg, hasElevation);
    const departure = responseOf(bs, departureDeg, ray.departureZenithDeg, hasElevation);
    const coupling = couplings(polarisationMatrix(ray, index, random), arrival, departure);
    const dopplerTurns = slot * (users?.turnsPerSlot ?? 0) * sinDeg(ray.arrivalZenithDeg) * cosDeg(fromHeadingDeg);
    const { matrix, gram } =
      fading === 'rays'
        ? rayTerm(coupling, arrival, departure, phasorOf(dopplerTurns))
        : gaussianTerm(
            setup,
            coupling[0][0],
            independentMatrix(setup, random, ray.tap, fromHeadingDeg, slot),
            arrivalDeg,
            departureDeg,
          );
    const power = snr * ray.power;
    level += (power * sum(coupling.map(([first]) => squared(first)))) / coupling.length;
    accumulate(taps[ray.tap], matrix, [Math.sqrt(power), 0]);
    if (setup.modes.includes('covariance')) grams.push((total) => accumulate(total, gram(), [power, 0]));
  });
  if (pathsFileOf(setup.propagation)) level = Math.max(level, snrAfter(NO_PATH_LOSS_DB));
  const longTerm = () => grams.reduce((total, addTo) => addTo(total), zeros(portCount(bs), portCount(bs)));
  return { sector, random, link, taps, level, longTerm };
}
