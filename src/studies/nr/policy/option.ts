// From the option `policy` to the job that it makes.
import { InputError } from '../../../errors.js';
import type { RunOptions } from '../../../runtime/options.js';
import { singleJob, sweepJob, type Job } from '../../../runtime/plan/job.js';
import type { AnyScenario } from '../../../scenario/schema.js';
import { joinAxes, type SweepAxes } from '../../../scenario/sweep.js';
import {
  BUILT_IN,
  checkTakesPolicy,
  withBaselines,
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
  { policy, baseline }: Pick<RunOptions, 'policy' | 'baseline'>,
  find: (path: string) => Promise<PolicySource>,
): Promise<PolicyJob> {
  if (baseline !== undefined && [policy ?? []].flat().length !== 1)
    throw new InputError('Only a run with one policy has a baseline to leave out.', 'baseline');
  if (policy === undefined) return job;
  checkTakesPolicy(job);
  const policies: PolicyChoice[] = [];
  for (const path of [policy].flat()) policies.push(path === BUILT_IN ? undefined : await find(path));
  checkTakesPolicy(
    job,
    policies.flatMap((own) => own?.steps ?? []),
  );
  const whole = withPolicies(job, policies);
  const hasBaseline = policies.length === 1 && policies[0] && baseline !== false;
  return hasBaseline ? { ...withBaselines(whole), policies: [...policies, undefined] } : { ...whole, policies };
}
