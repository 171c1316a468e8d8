import { mapStep, REGION_NAMES } from '../../radio/geometry/area.js';
import { isSystemScenario } from '../../scenario/engines.js';
import { resolveAny } from '../../scenario/resolve.js';
import type { AnyResolved, AnyScenario } from '../../scenario/schema.js';
import { toArea } from '../../scenario/setup.js';
import { expandSweep, type Grid, type GridPoint, type SweepAxes } from '../../scenario/sweep.js';
import { scenarioColumns } from '../../studies/capacity/quantities.js';
import type { Column } from '../summary/columns.js';
import { OrderedReducer } from '../summary/ordered-reducer.js';
import { Tally } from '../summary/tally.js';

/** What was asked for, checked: one scenario, or the grid of a sweep. */
export type Job = { points: [GridPoint] } | Grid;

export const singleJob = (scenario?: AnyScenario): Job => ({ points: [{ at: {}, scenario: resolveAny(scenario) }] });

export const sweepJob = (scenario?: AnyScenario, axes?: SweepAxes): Job => expandSweep(scenario, axes);

export const scenariosOf = ({ points }: Job): AnyResolved[] => points.map(({ scenario }) => scenario);

/** A sweep's points are all for one engine. */
export const isSystemJob = ({ points }: Job): boolean => isSystemScenario(points[0].scenario);

export function resultKindOf(job: Job) {
  const engine = isSystemJob(job) ? 'nr' : 'capacity';
  return 'axes' in job ? (`${engine}-sweep` as const) : engine;
}

/** A list for each point. */
export const jobColumns = (job: Job): Column[][] => scenariosOf(job).map(scenarioColumns);

export function emptyReducer({ points }: Job): OrderedReducer {
  const tallies = points.map(
    ({ scenario }) =>
      new Tally({
        columns: scenarioColumns(scenario),
        regions: REGION_NAMES.length,
        mapStep: isSystemScenario(scenario) ? 0 : mapStep(toArea(scenario), scenario.sampling.positions),
      }),
  );
  return new OrderedReducer(tallies);
}
