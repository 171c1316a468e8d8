// The job of a study that estimates by sampling: one scenario, or a sweep.
import * as z from 'zod';
import { InputError } from '../../errors.js';
import { LIMITS } from '../../scenario/limits.js';
import { resolveAny } from '../../scenario/resolve.js';
import type { AnyResolved, AnyScenario } from '../../scenario/schema.js';
import { expandSweep, type Grid, type GridPoint, type SweepAxes } from '../../scenario/sweep.js';
import { checked } from '../queue/checked.js';

export type Job = { points: GridPoint[] } | Grid;

export const singleJob = (scenario?: AnyScenario): Job => ({ points: [{ at: {}, scenario: resolveAny(scenario) }] });

export const sweepJob = (scenario?: AnyScenario, axes?: SweepAxes): Job => expandSweep(scenario, axes);

export const scenariosOf = ({ points }: Job): AnyResolved[] => points.map(({ scenario }) => scenario);

/** The same, where they must all be of one study. */
export function ownScenarios<Own extends AnyResolved>(job: Job, isOwn: (scenario: AnyResolved) => scenario is Own) {
  const scenarios = scenariosOf(job);
  if (scenarios.length > 0 && scenarios.every(isOwn)) return scenarios;
  throw new InputError('The scenarios of this run are not of the study that it names.');
}

/** For a queue. A sweep's points often name the same files, which are sent once. */
export const postedJob = ({ points }: Job) => ({
  files: Object.assign({}, ...points.map(({ scenario }) => scenario.files)),
  scenarios: points.map(({ scenario }) => ({ ...scenario, files: undefined })),
});

export function receivedJob(posted: unknown): Job {
  const tree = z.record(z.string(), z.unknown());
  const schema = z.object({ files: tree, scenarios: z.array(tree).min(1).max(LIMITS.sweepPoints) });
  const { files, scenarios } = checked(schema, posted, 'The run');
  return { points: scenarios.flatMap((scenario) => singleJob({ ...scenario, files } as AnyScenario).points) };
}
