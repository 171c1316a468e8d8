// From running totals to a result.
import { layoutOf } from '../geometry/area.js';
import { feedbackBits } from '../model/codebook.js';
import { numberAt } from '../scenario/keys.js';
import { toGround } from '../scenario/network.js';
import type { ResolvedScenario } from '../scenario/schema.js';
import { toSetup } from '../scenario/setup.js';
import { scaleEstimate, type Estimate } from '../statistics/estimate.js';
import type { Tally } from '../statistics/tally.js';
import type { Job } from '../plan/job.js';
import type { ByMode, Capacity, Provenance, Result, SweepResult, UserRates } from './result.js';
import { isFinished, precisionOutcome } from './stopping.js';
import { hasFewUsers, resultWarnings } from './warnings.js';

const PERCENTILES = Array.from({ length: 99 }, (_, index) => (index + 1) / 100);
const PROBABILITIES = [0.001, 0.002, 0.005, ...PERCENTILES, 0.995, 0.998, 0.999];

/** Files of earlier numerics versions open with the intervals that they had. */
const FEW_USERS_NUMERICS = 2;

/** A few small replicates can agree by chance, so their intervals are widened to the distribution-free bounds. */
function userQuantiles(tally: Tally, mode: number, users: number, numerics: number): Estimate[] {
  const quantiles = tally.userQuantiles(mode, PROBABILITIES);
  if (numerics < FEW_USERS_NUMERICS || !hasFewUsers(tally.positions, users)) return quantiles;
  return tally.userQuantileBounds(mode, PROBABILITIES, tally.positions * users).map(([lower, upper], index) => {
    const { mean, halfWidth, replicates } = quantiles[index];
    return { mean, halfWidth: Math.max(halfWidth, mean - lower, upper - mean), replicates };
  });
}

/** @param megahertz The whole band. */
function userRates(tally: Tally, mode: number, users: number, megahertz: number, numerics: number): UserRates {
  const quantiles = userQuantiles(tally, mode, users, numerics).map((quantile) => scaleEstimate(quantile, megahertz));
  return {
    meanMbps: scaleEstimate(tally.estimate(mode, 0)!, megahertz / users),
    fifthPercentileMbps: quantiles[PROBABILITIES.indexOf(0.05)],
    jainIndex: tally.jainIndex(mode)!,
    quantilesMbps: quantiles.map(({ mean }) => mean),
    quantileHalfWidthsMbps: quantiles.map(({ halfWidth }) => halfWidth),
  };
}

function assemblePoint(scenario: ResolvedScenario, tally: Tally, provenance: Provenance, complete: boolean) {
  if (!tally.estimate(0, 0)) return undefined;
  const [setup, megahertz] = [toSetup(scenario), numberAt(scenario, 'radio.bandwidth') / 1e6];
  const { network, users } = setup;
  const { area, sectorsPerCell } = toGround(scenario);
  const layout = layoutOf(network.sites, area);

  const byMode = <Value>(value: (mode: number) => Value): ByMode<Value> =>
    Object.fromEntries(scenario.csit.map((name, mode) => [name, value(mode)]));

  function capacity(factor: number, region?: number): ByMode<Capacity> {
    if (!tally.estimate(0, 0, region)) return {};
    return byMode((mode) => {
      const estimate = (metric: number) => scaleEstimate(tally.estimate(mode, metric, region)!, factor);
      // A sector's outage is that of all its users together, so no region has one.
      const levels = users && region !== undefined ? [] : scenario.outage;
      const outages = levels.map((level, index) => [String(level), estimate(1 + index)]);
      return { ergodic: estimate(0), outage: Object.fromEntries(outages) };
    });
  }

  const { format, version, kernel, timing } = provenance;
  const squares = tally.squares();
  const precision = precisionOutcome(scenario, tally, kernel.numerics);
  return {
    format,
    scenario: structuredClone(scenario),
    complete,
    positions: tally.positions,
    snapshots: tally.positions * scenario.sampling.draws,
    sectorsPerCell,
    capacity: capacity(sectorsPerCell),
    throughputMbps: capacity(sectorsPerCell * megahertz),
    ...(users && { users: byMode((mode) => userRates(tally, mode, users.count, megahertz, kernel.numerics)) }),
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
      capacity: byMode((mode) => tally.capacity[mode].quantiles(PROBABILITIES)),
      sinrDb: tally.sinrDb.quantiles(PROBABILITIES),
      couplingLossDb: tally.couplingLossDb.quantiles(PROBABILITIES),
    },
    map: {
      step: tally.shape.mapStep,
      x: squares.map(({ x }) => x),
      y: squares.map(({ y }) => y),
      positions: squares.map(({ positions }) => positions),
      capacity: byMode((mode) => squares.map((square) => sectorsPerCell * square.capacity[mode])),
      sinrDb: squares.map(({ sinrDb }) => sinrDb),
    },
    servingShares: network.sites.flatMap(({ sectors }) => sectors).map((_, sector) => tally.serving.share(sector)),
    layout,
    version,
    kernel,
    timing,
  } satisfies Result;
}

function withWarnings<Outcome extends Result | SweepResult>(outcome: Outcome, points: Result[]): Outcome {
  const warnings = resultWarnings(points);
  return warnings.length > 0 ? { ...outcome, warnings } : outcome;
}

/** Undefined until some point has an interval. */
export function assemble(job: Job, tallies: readonly Tally[], made: Provenance): Result | SweepResult | undefined {
  const complete = isFinished(job, tallies, made.kernel.numerics);
  if (!('axes' in job)) {
    const result = assemblePoint(job.points[0].scenario, tallies[0], made, complete);
    return result && withWarnings(result, [result]);
  }
  const points = job.points.flatMap(({ at, scenario }, point) => {
    const result = assemblePoint(scenario, tallies[point], made, complete);
    return result ? [{ at, ...result }] : [];
  });
  if (points.length === 0) return undefined;
  return withWarnings({ ...made, scenario: job.scenario, complete, axes: job.axes, points }, points);
}
