// Runs a scenario, or a sweep, as the study that it is for.
import { runSpec, type Platform } from '../runtime/coordinator.js';
import { checkOptions, type RunOptions } from '../runtime/options.js';
import type { Job } from '../runtime/plan/job.js';
import type { Spec } from '../runtime/study.js';
import type { PolicyJob, PolicySource } from './nr/policy/choices.js';
import { applyPolicies } from './nr/policy/option.js';
import type { Outcome } from './nr/results/result.js';
import { studyKeysOf } from './keys.js';
import { isSystemScenario } from './nr/scenario.js';
import { STUDIES } from './registry.js';

export interface StudyPlatform extends Platform {
  findPolicy(path: string): Promise<PolicySource>;
}

/** A sweep's points are all for one study. */
const kindOf = ({ points }: Job) => (isSystemScenario(points[0].scenario) ? 'nr' : 'capacity');

export const resultKindOf = ({ kind, job }: Spec): string => ('axes' in job ? `${kind}-sweep` : kind);

export const specOf = async (job: PolicyJob): Promise<Spec<Outcome>> => (await STUDIES[kindOf(job)].study()).parse(job);

export async function runJob(platform: StudyPlatform, job: Job, options: RunOptions<Outcome> = {}): Promise<Outcome> {
  checkOptions(options);
  return runSpec(platform, await specOf(await applyPolicies(job, options, platform.findPolicy)), options);
}

/** What the progress of a scenario's run counts, for a caller that has not parsed it. */
export const unitOfWork = (scenario: object): string => studyKeysOf(scenario).unit;
