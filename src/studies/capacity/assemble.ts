// From running totals to a result.
import { scaleEstimate, type Estimate } from '../../math/estimate.js';
import { pooledQuantiles, quantileBounds } from '../../math/pooled-quantiles.js';
import { layoutOf } from '../../radio/geometry/area.js';
import { feedbackBits } from '../../radio/model/codebook.js';
import type { Mode } from '../../radio/model/setup.js';
import type { Job } from '../../runtime/plan/job.js';
import { isFinished, precisionOutcome } from '../../runtime/stopping.js';
import type { Tally } from '../../runtime/summary/tally.js';
import { isSystemScenario } from '../../scenario/engines.js';
import { toGround } from '../../scenario/network.js';
import { toParsed } from '../../scenario/parsed.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { toSetup } from '../../scenario/setup.js';
import { hasUnwidenedQuantiles } from '../migrations.js';
import { assembleSystem } from '../nr/results/assemble.js';
import { withPolicyGains } from '../nr/results/policy-gain.js';
import { isSystemOutcome, type Outcome, type SystemResult, type SystemSweepPoint } from '../nr/results/result.js';
import { targetLoads } from '../nr/results/target-load.js';
import { PROBABILITIES, type ByMode, type Capacity, type Provenance, type Result, type UserRates } from './result.js';
import { hasFewUsers, resultWarnings } from './warnings.js';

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

function assemblePoint(scenario: ResolvedScenario, tally: Tally, provenance: Provenance, complete: boolean) {
  if (!tally.estimate('sinrDb')) return undefined;
  const [setup, megahertz] = [toSetup(scenario), toParsed(scenario).radio.bandwidthHz / 1e6];
  const { network, users } = setup;
  const { area, sectorsPerCell, hall } = toGround(scenario);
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
  const precision = precisionOutcome(scenario, tally, provenance);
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
    layout,
    version,
    kernel,
    timing,
  } satisfies Result;
}

function withWarnings(outcome: Outcome, points: (Result | SystemResult)[]): Outcome {
  const warnings = resultWarnings(points);
  return warnings.length > 0 ? { ...outcome, warnings } : outcome;
}

/** Undefined until some point has an interval. */
export function assemble(job: Job, tallies: readonly Tally[], made: Provenance): Outcome | undefined {
  const complete = isFinished(job, tallies, made);
  const results = job.points.map(({ scenario, policy }, point) =>
    isSystemScenario(scenario)
      ? assembleSystem(scenario, policy, tallies[point], made, complete)
      : assemblePoint(scenario, tallies[point], made, complete),
  );
  if (!('axes' in job)) return results[0] && withWarnings(results[0], [results[0]]);
  const points = results.flatMap((result, point) => (result ? [{ at: job.points[point].at, ...result }] : []));
  if (points.length === 0) return undefined;
  const kind = points[0].kind === 'nr' ? 'nr-sweep' : 'capacity-sweep';
  const sweep = { kind, ...made, scenario: job.scenario, complete, axes: job.axes, points } as Outcome;
  if (!isSystemOutcome(sweep)) return withWarnings(sweep, points);
  const compared = withPolicyGains(points as SystemSweepPoint[]);
  const loads = targetLoads(compared);
  return withWarnings(
    { ...sweep, points: compared, ...(loads.length > 0 && { targetLoads: loads }) } as Outcome,
    points,
  );
}
