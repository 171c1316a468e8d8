// One link of the Spatial Channel Model (TR 25.996, 5.3 and 5.5) and of SCME. Brackets are the thesis's equations.
import { exp, fromDecibels, ln, log10, pow10, toDecibels } from '../../math/portable-math.js';
import { environmentOf } from '../environments/registry.js';
import { PathDraw, SiteDraw } from '../model/draws.js';
import {
  ARRIVAL_OFFSETS_DEG,
  DELAY_STEPS,
  macroFactor,
  signedOffsets,
  TABLE_CONDITIONS,
  type ScmPropagation,
} from '../model/scm.js';
import type { Setup } from '../model/setup.js';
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
import { lineOfSightOn, lossOn } from '../terrain/land.js';
import type { Mobile } from './mobile.js';

/** Sections 5.3.1 and 5.3.2. `decays` are the paths' powers before their random part; `ownShadowing` is in deviations. */
function drawPaths({ paths, spreads, shadowingCorrelation }: ScmPropagation, { random, shadowing }: SiteView) {
  const uniforms = range(paths).map((n) => random.uniform(pathDraw(n, PathDraw.Delay)));
  if (spreads.kind === 'micro') {
    const delays = fromLeast(uniforms.map((u) => spreads.maxDelaySeconds * u)); // [3.35]
    return {
      delays,
      decays: delays.map((delay) => pow10(-delay / 1e-6)), // [3.37]
      departures: range(paths).map((n) => spreads.aodRangeDeg * (2 * random.uniform(pathDraw(n, PathDraw.Angles)) - 1)),
      ownShadowing: Math.sqrt(1 - shadowingCorrelation) * shadowing,
    };
  }
  const normals = [shadowing, random.normal(SiteDraw.LargeScale + 1), random.normal(SiteDraw.LargeScale + 2)];
  const [ownShadowing, alpha, beta] = correlated(macroFactor(shadowingCorrelation), normals); // [3.58]
  const { delaySeconds, angleDeg } = spreads;
  const delaySpread = pow10(delaySeconds.logMean + delaySeconds.logDeviation * alpha);
  const angleSpread = pow10(angleDeg.logMean + angleDeg.logDeviation * beta);
  const delays = fromLeast(uniforms.map((u) => -delaySeconds.ratio * delaySpread * ln(u)).sort((a, b) => a - b)); // [3.34]
  return {
    delays,
    decays: delays.map((delay) => exp((((1 - delaySeconds.ratio) / delaySeconds.ratio) * delay) / delaySpread)),
    departures: range(paths)
      .map((n) => angleDeg.ratio * angleSpread * random.normal(pathDraw(n, PathDraw.Angles)))
      .sort((a, b) => Math.abs(a) - Math.abs(b)), // [3.40]
    ownShadowing,
  };
}

/** Section 5.5.3: the Rice factor of a link that has line of sight, and undefined for one that has none. */
export function drawRiceFactor(
  { lineOfSight }: ScmPropagation,
  { random, distanceMetres, land }: SiteView,
): number | undefined {
  if (!lineOfSight) return undefined;
  const { probability, riceDb } = lineOfSight;
  const losProbability = probability.peak * (1 - distanceMetres / probability.rangeMetres);
  if (!(lineOfSightOn(land) ?? random.uniform(SiteDraw.LineOfSight) < losProbability)) return undefined;
  return fromDecibels(riceDb.intercept + riceDb.perMetre * distanceMetres + riceDb.perDecade * log10(distanceMetres));
}

/** The law of table 5.1, plus the change that its formula in section 5.2 gives at another carrier or height [3.38]. */
export function scmPathLoss(model: ScmPropagation, distanceMetres: number, isLos: boolean) {
  const environment = environmentOf(model);
  const { interceptDb, slopeDb, shadowingDb } = isLos ? model.lineOfSight!.loss : model.loss;
  const { lossDb } = isLos ? environment.lineOfSight!.lossFormula : environment.lossFormula;
  const changeDb = lossDb(distanceMetres, model.conditions) - lossDb(distanceMetres, TABLE_CONDITIONS);
  return { lossDb: interceptDb + slopeDb * log10(distanceMetres) + changeDb + model.extraLossDb, shadowingDb };
}

/** Section 5.5.1. */
function drawCrossPolarGains({ crossPolarisation }: ScmPropagation, { random }: SiteView, path: number, power: number) {
  const gain = (which: number): number => {
    if (!crossPolarisation) return 0;
    const { meanDb, perPowerDb, deviationDb } = crossPolarisation;
    const normal = random.normal(pathDraw(path, PathDraw.CrossPolar + which));
    return pow10(-(meanDb + perPowerDb * toDecibels(power) + deviationDb * normal) / 20);
  };
  return [gain(0), gain(1)] as const;
}

export function scmLink(model: ScmPropagation, { fading, radio }: Setup, mobile: Mobile, site: SiteView): Link {
  const { random, bearingDeg, distanceMetres } = site;
  const { delays, decays, departures, ownShadowing } = drawPaths(model, site);
  const powers = normalised(decays.map((decay, n) => decay * pow10(-0.3 * random.normal(pathDraw(n, PathDraw.Power)))));
  const riceFactor = drawRiceFactor(model, site);
  const rice = riceFactor ?? 0;
  const stepsPerSecond = DELAY_STEPS * radio.bandwidthHz;
  const departureOffsets = signedOffsets(model.departureOffsetsDeg);

  const [tapDelays, rays]: [number[], PolarisedRay[]] = [[], []];
  powers.forEach((power, n) => {
    const deviationDeg = 104.12 * (1 - exp(-model.arrivalDecay * Math.abs(toDecibels(power)))); // [3.42]
    const arrival = deviationDeg * random.normal(pathDraw(n, PathDraw.Angles + 1));
    const delay = model.roundDelays ? Math.round(delays[n] * stepsPerSecond) / stepsPerSecond : delays[n];
    const crossPolarGains = drawCrossPolarGains(model, site, n, power);
    const addRay = (share: number, departureOffset: number, arrivalOffset: number) =>
      rays.push({
        tap: tapDelays.length - 1,
        power: (share * power) / (rice + 1),
        departureAzimuthDeg: bearingDeg + departures[n] + departureOffset,
        departureZenithDeg: 90,
        arrivalAzimuthDeg: bearingDeg + 180 + arrival + arrivalOffset,
        arrivalZenithDeg: 90,
        crossPolarGains,
      });

    if (fading !== 'rays') {
      tapDelays.push(delay);
      addRay(1, 0, 0);
      return;
    }
    const arrivalOffsets = random.shuffled(signedOffsets(ARRIVAL_OFFSETS_DEG), pathDraw(n, PathDraw.Shuffles));
    let paired = 0;
    for (const midPath of model.midPaths) {
      tapDelays.push(delay + midPath.delaySeconds);
      for (const m of midPath.rays) addRay(1 / departureOffsets.length, departureOffsets[m], arrivalOffsets[paired++]);
    }
  });
  if (model.lineOfSight) rays.push(directRay(tapDelays.push(0) - 1, rice / (rice + 1), bearingDeg));

  const shadowing = ownShadowing + Math.sqrt(model.shadowingCorrelation) * mobile.commonShadowing;
  const pathLoss = scmPathLoss(model, distanceMetres, riceFactor !== undefined);
  const lossDb = lossOn(site.land, pathLoss.lossDb) - pathLoss.shadowingDb * shadowing; // [3.46]
  return { lossDb, delaysSeconds: Float64Array.from(tapDelays), rays };
}
