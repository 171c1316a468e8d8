// A user's own policies in a job. One goes to every point, and several make an axis, as a swept key does.
import { InputError } from '../../../errors.js';
import type { Job } from '../../../runtime/plan/job.js';
import { isSystemScenario } from '../scenario.js';
import { LIMITS } from '../../../scenario/limits.js';
import type { Scenario } from '../../../scenario/schema.js';
import type { GridPoint, PolicyStamp } from '../../../scenario/sweep.js';
import type { PolicyStep } from './contract.js';

/** The key of the axis of policies. */
export const POLICY = 'policy';

/** In a list of policies, this name stands for the engine's own rule. */
export const BUILT_IN = 'built-in';

/** Only a plan holds one. A job is stored in a checkpoint, and so never says where code is. */
export interface PolicySource extends PolicyStamp {
  url: string;
  steps: PolicyStep[];
  /** Whether the module is one of ours, with an `openPolicy` that decides for all the sectors at once. */
  isCentral?: boolean;
}

/** A policy, or undefined for the built-in rule. */
export type PolicyChoice = PolicySource | undefined;

/** A job that is about to run, with the code of its policies. */
export type PolicyJob = Job & { policies?: PolicyChoice[] };

export function checkTakesPolicy({ points }: Job, steps: readonly PolicyStep[] = []): void {
  for (const { scenario } of points) {
    if (!isSystemScenario(scenario)) {
      const advice = 'Add an nr section, or a preset such as imt2020-dense-urban.';
      throw new InputError(`A policy needs a system-level scenario. ${advice}`, 'policy');
    }
    if (scenario.nr.rate === 'shannon' && steps.includes('adapt'))
      throw new InputError('A policy with adapt chooses the MCS, and with nr.rate shannon there is none.', 'policy');
  }
}

/** Puts a point of the built-in rule after each of a lone policy's, for its gain. No result shows those points. */
export const withBaselines = (job: Job): Job => ({
  ...job,
  points: job.points.flatMap((point) => [point, { ...point, policy: undefined, isBaseline: true }]),
});

/** Policies that share a name are numbered. */
function namesOf(choices: readonly PolicyChoice[]): string[] {
  const names = choices.map((choice) => choice?.name ?? BUILT_IN);
  return names.map((name, index) =>
    names.indexOf(name) === names.lastIndexOf(name) ? name : `${name} (${index + 1})`,
  );
}

export function withPolicies(job: Job, choices: readonly PolicyChoice[]): Job {
  const [names, isAxis] = [namesOf(choices), choices.length > 1];
  const points = job.points.flatMap((point) =>
    choices.map((choice, index): GridPoint => ({
      ...point,
      ...(isAxis && { at: { ...point.at, [POLICY]: names[index] } }),
      ...(choice && { policy: { name: names[index], hash: choice.hash } }),
    })),
  );
  if (!isAxis) return { ...job, points };
  if (points.length > LIMITS.sweepPoints) {
    const size = `${choices.length} policies, this sweep has ${points.length} points`;
    throw new InputError(`With ${size}. The limit is ${LIMITS.sweepPoints}.`, 'policy');
  }
  const { scenario, axes } = 'axes' in job ? job : { scenario: points[0].scenario as Scenario, axes: [] };
  return { scenario, axes: [...axes, { key: POLICY, label: 'Policy', values: names }], points };
}
