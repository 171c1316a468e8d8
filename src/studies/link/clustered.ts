// The taps of a clustered delay line (TR 38.901, 7.7.1), between two linear arrays of isotropic ports along the y axis.
import { matrixOf, type Complex } from '../../math/complex-matrix.js';
import { cosDeg, fromDecibels, ln, sinDeg } from '../../math/portable-math.js';
import type { Stream } from '../../math/random.js';
import { RAY_OFFSETS } from '../../radio/model/tr38901.js';
import { scaled, squared, times } from '../../radio/reference/algebra.js';
import { phasorOf } from '../../radio/reference/antenna.js';
import { range, sum } from '../../radio/reference/link.js';
import type { Fading } from './gaussian.js';
import type { LinkParameters } from './models.js';
import type { Paths } from './paths.js';
import type { Profile } from './profiles.js';
import type { SingleLink } from './result.js';

const [AOD, AOA, ZOD, ZOA] = range(4);

/** Step 1: for each cluster, the rays' values of one of the four angles. The direct ray is alone in its cluster. */
function rayAnglesDeg({ isLos, clusters, clusterSpreads }: Profile, angle: number): number[][] {
  return clusters.map(([, , ...centres], cluster) =>
    (isLos && cluster === 0 ? [0] : RAY_OFFSETS).map((offset) => centres[angle] + clusterSpreads[angle] * offset),
  );
}

/** Equation A-1. */
export function angleSpreadsOf(profile: Profile, { powers }: Paths): SingleLink['angleSpreadsDeg'] {
  const [asd, asa, zsd, zsa] = [AOD, AOA, ZOD, ZOA].map((angle) => {
    const meanOf = (part: (degrees: number) => number): number =>
      sum(rayAnglesDeg(profile, angle).map((rays, cluster) => (powers[cluster] * sum(rays.map(part))) / rays.length));
    return (Math.sqrt(-ln(squared([meanOf(cosDeg), meanOf(sinDeg)]))) * 180) / Math.PI;
  });
  return { asd, asa, zsd, zsa };
}

/** For each cluster, as (azimuth, zenith): the phasor from one position of an array to the next. */
function stepsOf(profile: Profile, azimuth: number, zenith: number, spacingWavelengths: number): Float64Array[] {
  const zeniths = rayAnglesDeg(profile, zenith);
  return rayAnglesDeg(profile, azimuth).map((azimuths, cluster) =>
    Float64Array.from(
      azimuths.flatMap((azimuthDeg) =>
        zeniths[cluster].flatMap((zenithDeg) => phasorOf(spacingWavelengths * sinDeg(zenithDeg) * sinDeg(azimuthDeg))),
      ),
    ),
  );
}

/**
 * F_rxᵀ X F_tx of equations 7.5-22 and 7.5-29, by receive and then transmit slant. Receive slants of 0° and 90° each
 * pick a row of X, and transmit slants of ±45° take the sum and the difference of its two entries.
 */
function crossCouplings(isDirect: boolean, crossPolarGain: number, random: Stream, ray: number): Complex[] {
  const entry = (k: number): Complex =>
    isDirect ? [[1, 0, 0, -1][k], 0] : scaled(random.phasor(4 * ray + k), k === 1 || k === 2 ? crossPolarGain : 1);
  const x = [entry(0), entry(1), entry(2), entry(3)];
  const coupling = (vertical: Complex, horizontal: Complex, sign: number): Complex =>
    scaled([vertical[0] + sign * horizontal[0], vertical[1] + sign * horizontal[1]], Math.SQRT1_2);
  return [coupling(x[0], x[1], 1), coupling(x[0], x[1], -1), coupling(x[2], x[3], 1), coupling(x[2], x[3], -1)];
}

/** The positions of the receive and the transmit array, and the ports at each position. */
type Grid = Record<'rows' | 'columns' | 'slants', number>;

/** One ray's gain between the first positions of the arrays, and its phasor from each position to the next at either end. */
type RayTerm = Record<`${'gain' | 'arrival' | 'departure'}${'Re' | 'Im'}`, number>;

/** Adds gain · arrival^row · departure^column to one pair of slants of a tap, which begins at `start`. */
function addRay(taps: Float64Array, start: number, { rows, columns, slants }: Grid, term: RayTerm): void {
  const { arrivalRe, arrivalIm, departureRe, departureIm } = term;
  let { gainRe, gainIm } = term;
  for (let row = 0; row < rows; row++, start += 2 * slants * slants * columns) {
    for (let column = 0, at = start, re = gainRe, im = gainIm; column < columns; column++, at += 2 * slants) {
      taps[at] += re;
      taps[at + 1] += im;
      const turned = re * departureRe - im * departureIm;
      im = re * departureIm + im * departureRe;
      re = turned;
    }
    const turned = gainRe * arrivalRe - gainIm * arrivalIm;
    gainIm = gainRe * arrivalIm + gainIm * arrivalRe;
    gainRe = turned;
  }
}

/** After the four phases of each ray. */
const FIRST_SHUFFLE = 4 * RAY_OFFSETS.length;

export function clusteredFading(link: LinkParameters, profile: Profile, { isLos, powers }: Paths): Fading {
  const [{ tx, rx }, isCross] = [link, link.polarisation === 'cross'];
  const [slants, crossPolarGain] = [isCross ? 2 : 1, fromDecibels(-profile.xprDb / 2)];
  const grid = { rows: rx / slants, columns: tx / slants, slants };
  const departures = stepsOf(profile, AOD, ZOD, link.txSpacingWavelengths!);
  const arrivals = stepsOf(profile, AOA, ZOA, link.rxSpacingWavelengths!);
  const [allRays, directRay] = [range(RAY_OFFSETS.length), [0]];

  function addCluster(taps: Float64Array, cluster: number, random: Stream): void {
    const isDirect = isLos && cluster === 0;
    const rays = isDirect ? directRay : allRays;
    const amplitude = Math.sqrt(powers[cluster] / rays.length);
    // Step 2 couples the rays' four angles at random.
    const [aoa, zod, zoa] = [0, 1, 2].map((order) => random.shuffled(rays, FIRST_SHUFFLE + order * rays.length));
    for (let ray = 0; ray < rays.length; ray++) {
      const arrival = 2 * (aoa[ray] * rays.length + zoa[ray]);
      const departure = 2 * (ray * rays.length + zod[ray]);
      const couplings = isCross
        ? crossCouplings(isDirect, crossPolarGain, random, ray)
        : [isDirect ? [1, 0] : random.phasor(4 * ray)];
      for (let pair = 0; pair < couplings.length; pair++) {
        addRay(taps, 2 * ((cluster * rx + (pair >> 1)) * tx + (pair & 1)), grid, {
          gainRe: couplings[pair][0] * amplitude,
          gainIm: couplings[pair][1] * amplitude,
          arrivalRe: arrivals[cluster][arrival],
          arrivalIm: arrivals[cluster][arrival + 1],
          departureRe: departures[cluster][departure],
          departureIm: departures[cluster][departure + 1],
        });
      }
    }
  }

  return {
    draw(random, taps) {
      taps.fill(0);
      for (let cluster = 0; cluster < powers.length; cluster++) addCluster(taps, cluster, random.fork(cluster));
    },
    // Rays have independent phases, so their powers add. Summed over both receive slants, the transmit slants are uncorrelated.
    meanGram() {
      const byLag = range(grid.columns).map(() => [0, 0]);
      departures.forEach((parts, cluster) => {
        const steps = range(parts.length / 2).map((at): Complex => [parts[2 * at], parts[2 * at + 1]]);
        const polarGain = isCross && !(isLos && cluster === 0) ? 1 + crossPolarGain * crossPolarGain : 1;
        for (const step of steps) {
          let term: Complex = [(grid.rows * polarGain * powers[cluster]) / steps.length, 0];
          for (const total of byLag)
            [total[0], total[1], term] = [total[0] + term[0], total[1] + term[1], times(term, step)];
        }
      });
      return matrixOf(tx, tx, (row, column) => {
        const [re, im] = (column - row) % slants ? [0, 0] : byLag[Math.abs(column - row) / slants];
        return [re, column < row ? -im : im];
      });
    },
  };
}
