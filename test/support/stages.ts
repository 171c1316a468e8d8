import { singleJob } from '../../src/runtime/plan/job.js';
import { specOf } from '../../src/studies/jobs.js';

/** A scenario's spec, its one stage, and that stage's plan. */
export async function planned(scenario) {
  const spec = await specOf(singleJob(scenario));
  const [stage] = spec.stages();
  return { spec, stage, plan: stage.plan };
}
