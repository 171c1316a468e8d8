// From running totals to a result.
import { scaleEstimate, type Estimate } from '../../math/estimate.js';
import { pooledQuantiles, quantileBounds } from '../../math/pooled-quantiles.js';
import { layoutOf } from '../../radio/geometry/area.js';
import { feedbackBits } from '../../radio/model/codebook.js';
import type { Mode } from '../../radio/model/setup.js';
import { PROBABILITIES, type Provenance } from '../../runtime/result.js';
import type { Standing } from '../../runtime/sampled.js';
import type { Tally } from '../../runtime/summary/tally.js';
import { hasUnwidenedQuantiles } from '../migrations.js';
import type { CapacityPoint } from './plan.js';
import type { ByMode, Capacity, Result, UserRates } from './result.js';
import { hasFewUsers } from './warnings.js';

/** A few small replicates can agree by chance, so their intervals are widened to the distribution-free bounds. */
function userQuantiles(tally: Tally, mode: Mode, users: number, made: Provenance): Estimate[] {
  const parts = tally.histograms(`userRate.${mode}`);
  const quantiles = pooledQuantiles(parts, PROBABILITIES);
  if (hasUnwidenedQuantiles(made) || !hasFewUsers(tally.positions, users)) return quantiles;
  return quantileBounds(parts, PROBABILITIES, tally.positions * users).map(([lower, upper], index) => {
    const { mean, halfWidth, replicates } = quantiles[index];
    return { mean, halfWidth: Math.max(halfWidth, mean - lower, upper - mean), replicates };
  });
}

/** @param megahertz The whole band. */
function userRates(tally: Tally, mode: Mode, users: number, megahertz: number, made: Provenance): UserRates {
  const quantiles = userQuantiles(tally, mode, users, made).map((quantile) => scaleEstimate(quantile, megahertz));
  return {
    meanMbps: scaleEstimate(tally.estimate(`capacity.${mode}`)!, megahertz / users),
    fifthPercentileMbps: quantiles[PROBABILITIES.indexOf(0.05)],
    jainIndex: tally.estimate(`jainIndex.${mode}`)!,
    quantilesMbps: quantiles.map(({ mean }) => mean),
    quantileHalfWidthsMbps: quantiles.map(({ halfWidth }) => halfWidth),
  };
}

/** Undefined until the point has an interval. */
export function assemble(
  point: CapacityPoint,
  tally: Tally,
  provenance: Provenance,
  { complete, precision }: Standing,
): Result | undefined {
  if (!tally.estimate('sinrDb')) return undefined;
  const { scenario, setup } = point;
  const megahertz = point.parsed.radio.bandwidthHz / 1e6;
  const { network, users } = setup;
  const { area, sectorsPerCell, hall } = point.ground;
  const layout = layoutOf(network.sites, area, hall);

  const byMode = <Value>(value: (mode: Mode) => Value): ByMode<Value> =>
    Object.fromEntries(scenario.csit.map((mode) => [mode, value(mode)]));
  const distribution = (quantity: string): number[] => tally.histograms(quantity)[0].quantiles(PROBABILITIES);
  // A sum over users hardly depends on where the first of them stands, so regions and the map show that user's rate.
  const localRate = (mode: Mode): string => (users ? `firstUser.${mode}` : `capacity.${mode}`);

  function capacity(factor: number, region?: number): ByMode<Capacity> {
    if (!tally.estimate('sinrDb', { region })) return {};
    return byMode((mode) => {
      const estimate = (quantity: string, level?: number) =>
        scaleEstimate(tally.estimate(quantity, { level, region })!, factor);
      // A sector's outage is that of all its users together, so no region has one.
      const levels = users && region !== undefined ? [] : scenario.outage;
      const outages = levels.map((level) => [String(level), estimate(`capacity.${mode}`, level)]);
      const ergodic = estimate(region === undefined ? `capacity.${mode}` : localRate(mode));
      return { ergodic, outage: Object.fromEntries(outages) };
    });
  }

  const { format, version, kernel, timing } = provenance;
  const [squares, [serving]] = [tally.squares(), tally.histograms('serving')];
  return {
    kind: 'capacity',
    format,
    scenario: structuredClone(scenario),
    complete,
    positions: tally.positions,
    snapshots: tally.positions * scenario.sampling.draws,
    sectorsPerCell,
    capacity: capacity(sectorsPerCell),
    throughputMbps: capacity(sectorsPerCell * megahertz),
    ...(users && { users: byMode((mode) => userRates(tally, mode, users.count, megahertz, provenance)) }),
    ...(scenario.csit.includes('codebook') && { feedbackBits: feedbackBits(setup) }),
    ...(precision && { precision }),
    regions: Object.fromEntries(
      layout.regions.map(({ name }, region) => [
        name,
        { positions: tally.positionsIn(region), capacity: capacity(sectorsPerCell, region) },
      ]),
    ),
    distributions: {
      probabilities: [...PROBABILITIES],
      capacity: byMode((mode) => distribution(`capacity.${mode}`)),
      sinrDb: distribution('sinrDb'),
      couplingLossDb: distribution('couplingLossDb'),
    },
    map: {
      step: tally.shape.mapStep,
      x: squares.map(({ x }) => x),
      y: squares.map(({ y }) => y),
      positions: squares.map(({ positions }) => positions),
      capacity: byMode((mode) => squares.map((square) => sectorsPerCell * square.mean(localRate(mode)))),
      sinrDb: squares.map((square) => square.mean('sinrDb')),
    },
    servingShares: network.sites.flatMap(({ sectors }) => sectors).map((_, sector) => serving.share(sector)),
    ...(point.parsed.pathsFile && { places: { ...point.parsed.pathsFile.places } }),
    layout,
    version,
    kernel,
    timing,
  };
}
