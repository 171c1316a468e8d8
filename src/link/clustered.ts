// The taps of a clustered delay line (TR 38.901, 7.7.1), between two linear arrays of isotropic ports along the y axis.
import { matrixOf, type Complex } from '../angular/complex-matrix.js';
import { cosDeg, fromDecibels, ln, sinDeg } from '../model/portable-math.js';
import { RAY_OFFSETS } from '../model/tr38901.js';
import { scaled, squared, times } from '../reference/algebra.js';
import { phasorOf } from '../reference/antenna.js';
import { range, sum } from '../reference/link.js';
import type { Stream } from '../reference/random.js';
import type { Fading } from './gaussian.js';
import type { Paths } from './paths.js';
import type { Profile } from './profiles.js';
import type { SingleLink } from './result.js';
import type { LinkParameters } from './models.js';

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

/** By cluster, azimuth and zenith: the phasor from one position of an array to the next. */
function stepsOf(profile: Profile, azimuth: number, zenith: number, spacingWavelengths: number): Complex[][][] {
  const zeniths = rayAnglesDeg(profile, zenith);
  return rayAnglesDeg(profile, azimuth).map((azimuths, cluster) =>
    azimuths.map((azimuthDeg) =>
      zeniths[cluster].map((zenithDeg) => phasorOf(spacingWavelengths * sinDeg(zenithDeg) * sinDeg(azimuthDeg))),
    ),
  );
}

/**
 * F_rxᵀ X F_tx of equations 7.5-22 and 7.5-29, by receive and then transmit slant. Receive slants of 0° and 90° each
 * pick a row of X, and transmit slants of ±45° take the sum and the difference of its two entries.
 */
function couplingOf(isCross: boolean, isDirect: boolean, crossPolarGain: number, random: Stream, ray: number) {
  if (!isCross) return [isDirect ? ([1, 0] as const) : random.phasor(4 * ray)];
  const x = isDirect
    ? [1, 0, 0, -1].map((sign): Complex => [sign, 0])
    : [1, crossPolarGain, crossPolarGain, 1].map((size, k) => scaled(random.phasor(4 * ray + k), size));
  return range(4).map((pair) => {
    const [vertical, horizontal, sign] = [x[pair & 2], x[(pair & 2) + 1], pair & 1 ? -1 : 1];
    return scaled([vertical[0] + sign * horizontal[0], vertical[1] + sign * horizontal[1]], Math.SQRT1_2);
  });
}

/** Adds `first · arrival^row · departure^column` to one pair of slants of a tap, which starts at `start`. */
function addRay(taps: Float64Array, start: number, grid: Grid, first: Complex, arrival: Complex, departure: Complex) {
  const { rows, columns, slants } = grid;
  const [stepRe, stepIm] = departure;
  for (let row = 0, own = first; row < rows; row++, own = times(own, arrival)) {
    let re = own[0];
    let im = own[1];
    for (
      let column = 0, at = start + 2 * row * slants * slants * columns;
      column < columns;
      column++, at += 2 * slants
    ) {
      taps[at] += re;
      taps[at + 1] += im;
      const turned = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = turned;
    }
  }
}

/** The positions of the receive and the transmit array, and the ports at each position. */
type Grid = Record<'rows' | 'columns' | 'slants', number>;

/** After the four phases of each ray. */
const FIRST_SHUFFLE = 4 * RAY_OFFSETS.length;

export function clusteredFading(link: LinkParameters, profile: Profile, { isLos, powers }: Paths): Fading {
  const [{ tx, rx }, isCross] = [link, link.polarisation === 'cross'];
  const [slants, crossPolarGain] = [isCross ? 2 : 1, fromDecibels(-profile.xprDb / 2)];
  const grid = { rows: rx / slants, columns: tx / slants, slants };
  const departures = stepsOf(profile, AOD, ZOD, link.txSpacingWavelengths!);
  const arrivals = stepsOf(profile, AOA, ZOA, link.rxSpacingWavelengths!);
  return {
    draw(random, taps) {
      taps.fill(0);
      powers.forEach((power, cluster) => {
        const [own, rays] = [random.fork(cluster), range(departures[cluster].length)];
        const amplitude = Math.sqrt(power / rays.length);
        // Step 2 couples the rays' four angles at random.
        const [aoa, zod, zoa] = [0, 1, 2].map((order) => own.shuffled(rays, FIRST_SHUFFLE + order * rays.length));
        for (const ray of rays) {
          const [arrival, departure] = [arrivals[cluster][aoa[ray]][zoa[ray]], departures[cluster][ray][zod[ray]]];
          couplingOf(isCross, isLos && cluster === 0, crossPolarGain, own, ray).forEach((coupling, pair) => {
            const start = 2 * ((cluster * rx + (pair >> 1)) * tx + (pair & 1));
            addRay(taps, start, grid, scaled(coupling, amplitude), arrival, departure);
          });
        }
      });
    },
    // Rays have independent phases, so their powers add. Summed over both receive slants, the transmit slants are uncorrelated.
    meanGram() {
      const byLag = range(grid.columns).map(() => [0, 0]);
      departures.forEach((byAzimuth, cluster) => {
        const steps = byAzimuth.flat();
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
