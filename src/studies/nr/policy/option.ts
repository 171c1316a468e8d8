// From the option `policy` to the job that it makes.
import { InputError } from '../../../errors.js';
import type { RunOptions } from '../../../runtime/options.js';
import { singleJob, sweepJob, type Job } from '../../../runtime/plan/job.js';
import type { AnyScenario } from '../../../scenario/schema.js';
import { joinAxes, type SweepAxes } from '../../../scenario/sweep.js';
import {
  BUILT_IN,
  checkTakesPolicy,
  withPolicies,
  type PolicyChoice,
  type PolicyJob,
  type PolicySource,
} from './choices.js';

type PolicyOption = RunOptions['policy'];

const comparesPolicies = (policy: PolicyOption): boolean => Array.isArray(policy) && policy.length > 1;

/** A sweep over several policies needs no other axis. */
export function sweepJobWith(policy: PolicyOption, scenario?: AnyScenario, axes?: SweepAxes): Job {
  const isAlone = comparesPolicies(policy) && joinAxes(scenario?.sweep, axes).size === 0;
  return isAlone ? singleJob(scenario) : sweepJob(scenario, axes);
}

export function checkOnePolicy(policy: PolicyOption): void {
  if (comparesPolicies(policy))
    throw new InputError('simulate takes one policy. To compare several, give their list to sweep.', 'policy');
}

export async function applyPolicies(
  job: Job,
  policy: PolicyOption,
  find: (path: string) => Promise<PolicySource>,
): Promise<PolicyJob> {
  if (policy === undefined) return job;
  checkTakesPolicy(job);
  const policies: PolicyChoice[] = [];
  for (const path of [policy].flat()) policies.push(path === BUILT_IN ? undefined : await find(path));
  return { ...withPolicies(job, policies), policies };
}
