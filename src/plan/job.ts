import { REGION_NAMES, mapStep } from '../geometry/area.js';
import { resolveScenario } from '../scenario/resolve.js';
import type { ResolvedScenario, Scenario } from '../scenario/schema.js';
import { toArea } from '../scenario/setup.js';
import { expandSweep, type Grid, type GridPoint, type SweepAxes } from '../scenario/sweep.js';
import type { Column } from '../statistics/columns.js';
import { OrderedReducer } from '../statistics/ordered-reducer.js';
import { Tally } from '../statistics/tally.js';
import { scenarioColumns } from './quantities.js';

/** What was asked for, checked: one scenario, or the grid of a sweep. */
export type Job = { points: [GridPoint] } | Grid;

export const singleJob = (scenario?: Scenario): Job => ({ points: [{ at: {}, scenario: resolveScenario(scenario) }] });

export const sweepJob = (scenario?: Scenario, axes?: SweepAxes): Job => expandSweep(scenario, axes);

export const scenariosOf = ({ points }: Job): ResolvedScenario[] => points.map(({ scenario }) => scenario);

/** A list for each point. */
export const jobColumns = (job: Job): Column[][] => scenariosOf(job).map(scenarioColumns);

export function emptyReducer({ points }: Job): OrderedReducer {
  const tallies = points.map(
    ({ scenario }) =>
      new Tally({
        columns: scenarioColumns(scenario),
        regions: REGION_NAMES.length,
        mapStep: mapStep(toArea(scenario), scenario.sampling.positions),
      }),
  );
  return new OrderedReducer(tallies);
}
