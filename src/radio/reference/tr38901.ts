// One link of TR 38.901. The steps are those of its section 7.5.
import { atan2Deg, exp, fromDecibels, ln, pow10, wrapDeg } from '../../math/portable-math.js';
import type { Stream } from '../../math/random.js';
import { environmentOf } from '../environments/registry.js';
import { PathDraw, SiteDraw } from '../model/draws.js';
import type { Tr38901State } from '../model/tr38901-state.js';
import {
  clusterCount,
  LEAST_GROUND_METRES,
  RAY_OFFSETS,
  ROUNDED_LIGHT_SPEED,
  SUB_CLUSTERS,
  type Tr38901Propagation,
} from '../model/tr38901.js';
import {
  correlated,
  directRay,
  fromLeast,
  normalised,
  pathDraw,
  range,
  type Link,
  type PolarisedRay,
  type SiteView,
} from './link.js';
import type { Mobile } from './mobile.js';
import { drawGeometry, drawLoss, drawUser } from './tr38901-loss.js';

const cubic = ([a, b, c, d]: number[], x: number): number => a + x * (b + x * (c + x * d));

/** Steps 5 and 6, in the order of delay. A cluster that is dropped, or that this state lacks, has no power. */
function drawClusters(state: Tr38901State, random: Stream, delaySpread: number, hasDirectRay: boolean) {
  const { clusters, delayScaling, clusterShadowingDb } = state;
  const drawn = range(clusters).map(
    (n) => -delayScaling * delaySpread * ln(random.uniform(pathDraw(n, PathDraw.Delay))), // 7.5-1
  );
  const delays = fromLeast(drawn.sort((a, b) => a - b)); // 7.5-2
  // 7.5-5 and 7.5-6
  const powers = normalised(
    delays.map(
      (delay, n) =>
        exp((-delay * (delayScaling - 1)) / (delayScaling * delaySpread)) *
        fromDecibels(-clusterShadowingDb * random.normal(pathDraw(n, PathDraw.Power))),
    ),
  );
  const least = Math.max(...powers) * fromDecibels(-25);
  const kept = powers.map((power, n) => power >= least || (hasDirectRay && n === 0));
  return { delays, powers, kept, firstDelay: drawn[0] };
}

/** Step 7: each cluster's angle from the centre. `kind` counts AoD, AoA, ZoD, ZoA; `riceDb` is set with a direct ray. */
function drawAngles(
  state: Tr38901State,
  random: Stream,
  shares: number[],
  kind: number,
  spreadDeg: number,
  riceDb?: number,
) {
  const azimuth = kind < 2;
  const byRice = azimuth ? [1.1035, -0.028, -0.002, 0.0001] : [1.3086, 0.0339, -0.0077, 0.0002];
  const scaling = state.scaling[azimuth ? 0 : 1] * (riceDb === undefined ? 1 : cubic(byRice, riceDb)); // 7.5-10, 7.5-15
  const most = Math.max(...shares);
  const angles = shares.map((share, n) => {
    const logRatio = Math.max(-ln(share / most), 0);
    const size = (spreadDeg * (azimuth ? (2 / 1.4) * Math.sqrt(logRatio) : logRatio)) / scaling; // 7.5-9, 7.5-14
    const sign = random.uniform(pathDraw(n, PathDraw.Signs + kind)) < 0.5 ? -1 : 1;
    return sign * size + (spreadDeg / 7) * random.normal(pathDraw(n, PathDraw.Angles + kind)); // 7.5-11, 7.5-16
  });
  return riceDb === undefined ? angles : angles.map((angle) => angle - angles[0]); // 7.5-12, 7.5-17
}

/** The clusters' numbers, with the strongest swapped into the first place and the next into the second. */
function strongestFirst(powers: number[]): number[] {
  const order = range(powers.length);
  for (const place of [0, 1]) {
    const best = range(order.length)
      .slice(place)
      .reduce((a, b) => (powers[order[b]] > powers[order[a]] ? b : a));
    [order[place], order[best]] = [order[best], order[place]];
  }
  return order;
}

/** Step 7: a zenith between 180° and 360° is replaced by 360° less it. */
function wrappedZenith(degrees: number): number {
  return Math.abs(wrapDeg(degrees));
}

export function tr38901Link(model: Tr38901Propagation, mobile: Mobile, site: SiteView): Link {
  const { random, bearingDeg } = site;
  const environment = environmentOf(model);
  const user = drawUser(model.users, mobile.random);
  const link = drawGeometry(model, user, site); // Step 1
  const zenithDeg = atan2Deg(
    Math.max(link.d2D, LEAST_GROUND_METRES),
    link.hUT - link.hBS + (site.land?.riseMetres ?? 0),
  );
  const { isLos, lossDb: pathLossDb, shadowingDb } = drawLoss(model, user, link, site); // Steps 2 and 3
  const hasDirectRay = isLos && !user.indoors;
  const state = model.states[user.indoors ? 'indoor' : isLos ? 'los' : 'nlos'];

  // Step 4, with tables 7.5-7 to 7.5-9 for the zenith spread of departure.
  const zenithRow = isLos && !(user.indoors && environment.indoorsAlwaysNlos) ? 'los' : 'nlos';
  const zod = environment.departureZenith[zenithRow](link, model);
  const normals = correlated(
    state.factor,
    site.fields?.normals ?? range(7).map((k) => (k === 0 ? site.shadowing : random.normal(SiteDraw.LargeScale + k))),
  );
  const [, riceDb, ...logSpreads] = normals.map((normal, k) =>
    k === 5 ? zod.logMean + zod.logDeviation * normal : state.means[k] + state.deviations[k] * normal,
  );
  const [delaySpread, ...spreadsDeg] = logSpreads.map((log, k) =>
    Math.min(pow10(log), [Infinity, 104, 104, 52, 52][k]),
  );
  const lossDb = pathLossDb - normals[0] * shadowingDb;
  if (!model.fastFading)
    return { lossDb, delaysSeconds: Float64Array.of(0), rays: [directRay(0, 1, bearingDeg, zenithDeg)] };

  const rice = hasDirectRay ? fromDecibels(riceDb) : 0;
  const { delays, powers, kept, firstDelay } = drawClusters(state, random, delaySpread, hasDirectRay);
  const delayScale = hasDirectRay ? 1 / cubic([0.7705, -0.0433, 0.0002, 0.000017], riceDb) : 1; // 7.5-3, 7.5-4
  const shares = powers.map((power, n) => (power + (n === 0 ? rice : 0)) / (rice + 1)); // 7.5-8
  const angles = spreadsDeg.map((spread, kind) =>
    drawAngles(state, random, shares, kind, spread, hasDirectRay ? riceDb : undefined),
  );
  const centres = [bearingDeg, bearingDeg + 180, zenithDeg + zod.offsetDeg, user.indoors ? 90 : 180 - zenithDeg];
  const [asd, asa, zsa] = state.clusterSpreadsDeg;
  const raySpreads = [asd, asa, (3 / 8) * pow10(zod.logMean), zsa]; // 7.5-13, 7.5-18, 7.5-20

  const [tapDelays, rays]: [number[], PolarisedRay[]] = [[], []];
  const order = strongestFirst(powers);
  for (const place of range(clusterCount(model))) {
    const n = order[place] ?? 0;
    const detourMetres = ROUNDED_LIGHT_SPEED * (delays[n] * delayScale + (hasDirectRay ? 0 : firstDelay));
    const arriving = powers[n] * fromDecibels(-model.oxygenDbPerMetre * detourMetres); // 7.6-1
    const power = place < state.clusters && kept[n] ? arriving / (RAY_OFFSETS.length * (rice + 1)) : 0;
    let first = 0;
    for (const part of place < 2 ? SUB_CLUSTERS : [{ rays: RAY_OFFSETS, delay: 0 }]) {
      const tap = tapDelays.push(power > 0 ? delays[n] * delayScale + part.delay * state.clusterDelaySeconds : 0) - 1;
      const ordered = RAY_OFFSETS.slice(first, first + part.rays.length);
      // Step 8
      const offsets = [
        ordered,
        ...range(3).map((k) => random.shuffled(ordered, pathDraw(place, PathDraw.Shuffles + 20 * k + first))),
      ];
      for (const m of range(ordered.length)) {
        const [aod, aoa, zod, zoa] = range(4).map((k) => centres[k] + angles[k][n] + raySpreads[k] * offsets[k][m]);
        const xprDb = state.xprDb[0] + state.xprDb[1] * random.normal(pathDraw(place, PathDraw.CrossPolar + first + m)); // Step 9
        const crossPolarGain = pow10(-xprDb / 20);
        rays.push({
          tap,
          power,
          departureAzimuthDeg: aod,
          departureZenithDeg: wrappedZenith(zod),
          arrivalAzimuthDeg: aoa,
          arrivalZenithDeg: wrappedZenith(zoa),
          crossPolarGains: [crossPolarGain, crossPolarGain],
        });
      }
      first += ordered.length;
    }
  }
  rays.push(directRay(tapDelays.push(0) - 1, rice / (rice + 1), bearingDeg, zenithDeg));
  return { lossDb, delaysSeconds: Float64Array.from(tapDelays), rays };
}
