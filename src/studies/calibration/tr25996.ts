// TR 25.996 and SCME: the statistics of many links, and the rays of one path.
import { distanceBetween } from '../../radio/geometry/polygon.js';
import type { LinkDetail } from '../../radio/model/engine.js';
import { resolveScenario } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import { toSetup } from '../../scenario/setup.js';
import { judge, type Check, type Findings, type Product, type Tolerance } from './check.js';
import { angleSpreadDeg, covariance, delaySpreadSeconds, deviation, mean, offsetsDeg } from './spreads.js';
import {
  CORRELATIONS,
  ENVIRONMENTS,
  MID_PATHS,
  RAY_CORRELATIONS,
  TARGETS,
  type Environment,
} from './tr25996-targets.js';

const [LINKS, SITES] = [50_000, 19] as const;

/** Four standard errors, or more, at this many links. */
const [CORRELATION_TOLERANCE, LOSS_TOLERANCE_DB] = [{ absolute: 0.04 }, { absolute: 0.6 }];

const checker = (subject: string) => (metric: string, ours: number, reference: number, tolerance: Tolerance) =>
  judge({ subject, metric, ours, reference, tolerance });

/** The cheapest scenario that draws links. Its wide band makes the rounding of delays negligible. */
function bareLinks(environment: Environment, positions: number): Scenario {
  return {
    ...ENVIRONMENTS[environment],
    preset: 'tr25996',
    network: { sites: SITES, sectors: 1, interference: false },
    radio: { bandwidth: '400 MHz', subbands: 1 },
    bs: { antennas: 1 },
    ms: { antennas: 1 },
    csit: 'none',
    sampling: { positions, method: 'random' },
  };
}

async function checkStatistics(product: Product, environment: Environment): Promise<Check[]> {
  const { spreads, loss, logDeviations } = TARGETS[environment];
  const scenario = bareLinks(environment, Math.ceil(LINKS / SITES));
  const { sites } = toSetup(resolveScenario(scenario)).network;
  const [delays, departures, arrivals, shadowings, pathAngles] = Array.from({ length: 5 }, (): number[] => []);
  for await (const { position, links } of product.channels(scenario)) {
    links.forEach((link, site) => {
      const leading = link.rays.filter((ray, index) => ray.tap !== link.rays[index - 1]?.tap);
      delays.push(1e6 * delaySpreadSeconds(link));
      departures.push(angleSpreadDeg(link.rays, 'departureAzimuthDeg'));
      arrivals.push(angleSpreadDeg(link.rays, 'arrivalAzimuthDeg'));
      shadowings.push(loss[0] + loss[1] * Math.log10(distanceBetween(position, sites[site])) - link.lossDb);
      pathAngles.push(deviation(offsetsDeg(leading, 'departureAzimuthDeg')));
    });
  }
  const check = checker(environment);
  const atNextSite = shadowings.map((_, link) => shadowings[link - (link % SITES) + ((link + 1) % SITES)]);
  const betweenSites = covariance(shadowings, atNextSite) / covariance(shadowings, shadowings);
  const checks = [
    check('Mean delay spread (µs)', mean(delays), spreads[0], { relative: 0.03 }),
    check('Mean departure spread (°)', mean(departures), spreads[1], { relative: 0.03 }),
    check('Mean arrival spread (°)', mean(arrivals), spreads[2], { absolute: 0.7 }),
    check('Mean loss over the law (dB)', -mean(shadowings), 0, LOSS_TOLERANCE_DB),
    check('Shadowing deviation (dB)', deviation(shadowings), loss[2], { relative: 0.03 }),
    check('Shadowing between sites', betweenSites, CORRELATIONS.betweenSites, CORRELATION_TOLERANCE),
  ];
  if (!logDeviations) return checks;
  // The standard correlates the drawn spreads. A link's own is the drawn one times an independent factor, so the
  // covariances of the logarithms are the same, and are scaled by the standard's deviations.
  const [delay, angle] = [delays, pathAngles].map((own, at) =>
    own.map((value) => Math.log10(value) / logDeviations[at]),
  );
  const shadowing = shadowings.map((value) => value / loss[2]);
  return [
    ...checks,
    check('Delay with angle spread', covariance(delay, angle), CORRELATIONS.delayWithAngle, CORRELATION_TOLERANCE),
    check(
      'Shadowing with delay spread',
      covariance(shadowing, delay),
      CORRELATIONS.shadowingWithSpreads,
      CORRELATION_TOLERANCE,
    ),
    check(
      'Shadowing with angle spread',
      covariance(shadowing, angle),
      CORRELATIONS.shadowingWithSpreads,
      CORRELATION_TOLERANCE,
    ),
  ];
}

async function onePath(product: Product, environment: Environment, model: 'scm' | 'scme'): Promise<LinkDetail> {
  const scenario = { ...bareLinks(environment, 2), channel: { model, paths: 1 }, radio: { subbands: 1 } };
  return (await product.channels(scenario)[Symbol.asyncIterator]().next()).value.links[0];
}

async function checkRays(product: Product): Promise<Check[]> {
  const [macro, micro] = [
    await onePath(product, 'suburban-macro', 'scm'),
    await onePath(product, 'urban-micro', 'scm'),
  ];
  const offsets = {
    2: offsetsDeg(macro.rays, 'departureAzimuthDeg'),
    5: offsetsDeg(micro.rays, 'departureAzimuthDeg'),
    35: offsetsDeg(micro.rays, 'arrivalAzimuthDeg'),
  };
  const spreads = ([2, 5, 35] as const).map((spread) =>
    checker(`${spread}° path`)('Spread of its rays (°)', deviation(offsets[spread]), spread, { absolute: 0.002 }),
  );
  const correlations = RAY_CORRELATIONS.flatMap(([spread, spacing, meanDeg, real, imaginary]) => {
    const check = checker(`${spread}° path from ${meanDeg}°`);
    const phases = offsets[spread].map(
      (offset) => 2 * Math.PI * spacing * Math.sin(((meanDeg + offset) * Math.PI) / 180),
    );
    return [
      check(`Correlation at ${spacing} λ, real`, mean(phases.map(Math.cos)), real, { absolute: 0.001 }),
      check(`Correlation at ${spacing} λ, imaginary`, mean(phases.map(Math.sin)), imaginary, { absolute: 0.001 }),
    ];
  });
  return [...spreads, ...correlations];
}

async function checkMidPaths(product: Product, environment: keyof typeof MID_PATHS): Promise<Check[]> {
  const { delaySpreadNs, angleRatios } = MID_PATHS[environment];
  const [link, check] = [await onePath(product, environment, 'scme'), checker(`scme ${environment}`)];
  const offsets = offsetsDeg(link.rays, 'departureAzimuthDeg');
  return [
    check('Delay spread in a path (ns)', 1e9 * delaySpreadSeconds(link), delaySpreadNs, { absolute: 0.001 }),
    ...angleRatios.map((ratio, tap) => {
      const own = deviation(offsets.filter((_, ray) => link.rays[ray].tap === tap));
      return check(`Angle spread of mid-path ${tap + 1}, relative`, own / deviation(offsets), ratio, {
        absolute: 0.001,
      });
    }),
  ];
}

/** The rays of one path are checked whichever environments' statistics are. */
export async function calibrateTr25996(
  product: Product,
  environments = Object.keys(TARGETS) as Environment[],
): Promise<Findings> {
  const checks: Check[] = [];
  for (const environment of environments) checks.push(...(await checkStatistics(product, environment)));
  checks.push(...(await checkRays(product)));
  checks.push(...(await checkMidPaths(product, 'suburban-macro')), ...(await checkMidPaths(product, 'urban-micro')));
  return { checks };
}
