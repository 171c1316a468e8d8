// What `run` and `sweep` do with a scenario: estimate it, compute a shard of it, or deliver its result.
import type { Command } from 'commander';
import { runJob } from '../runtime/coordinator.js';
import { scenariosOf, type Job } from '../runtime/plan/job.js';
import { inputWarnings } from '../studies/capacity/warnings.js';
import { BUILT_IN } from '../studies/nr/policy/choices.js';
import { applyPolicies } from '../studies/nr/policy/option.js';
import type { Outcome } from '../studies/nr/results/result.js';
import { NODE } from '../studies/simulate.node.js';
import { addEngineFlags, addQueueFlag, supervise, type EngineFlags } from './engine-flags.js';
import { addEstimateFlag, printEstimate, type EstimateFlags } from './estimate.js';
import { checkNotOverwritten, type Input } from './inputs.js';
import { addOutputFlags, namesFolder, prepareOutput, type OutputFlags } from './output.js';
import { resultText } from './result-text.js';
import { addScenarioInput, collect, type ScenarioFlags } from './scenario-input.js';
import { addShardFlag, computeShard, type ShardFlags } from './shard.js';

export type SimulationFlags = ScenarioFlags & OutputFlags & EngineFlags & ShardFlags & EstimateFlags;

const addPolicyFlag = (command: Command): Command =>
  command.option(
    '--policy <FILE>',
    `schedule and precode with this .mjs module; repeat it, also with ${BUILT_IN}, for paired gains over the first`,
    collect,
  );

export const addSimulationFlags = (command: Command): Command =>
  addEstimateFlag(addShardFlag(addQueueFlag(addPolicyFlag(addEngineFlags(addOutputFlags(addScenarioInput(command)))))));

const unfinishedText = (estimate?: Outcome): string | undefined =>
  estimate && `Unfinished run: this is only the estimate so far.\n${resultText(estimate)}`;

export async function carryOut(job: Job, flags: SimulationFlags, read: Input[]): Promise<void> {
  const { shard, checkpoint, policy = [] } = flags;
  const modules = policy.filter((path) => path !== BUILT_IN);
  const inputs = [...read, ...modules.map((path) => ({ role: 'policy', path }))];
  if (shard !== undefined && !flags.estimate) {
    await checkNotOverwritten('--checkpoint', checkpoint, inputs);
    return computeShard(flags, job);
  }
  // Several policies make an axis, and so a sweep, of a run.
  const { job: withAxes } = await applyPolicies(job, flags.policy, NODE.findPolicy);
  const deliver = await prepareOutput(flags, withAxes, inputs);
  const warnings = inputWarnings(scenariosOf(job));
  if (flags.estimate) return printEstimate([{ job, checkpoint, shard }], warnings, flags, await namesFolder(flags.out));
  const supervision = { takesCheckpoint: true, scenarios: () => scenariosOf(job), unfinishedText };
  await deliver(await supervise(flags, (options) => runJob<Outcome>(NODE, job, options), supervision));
  if (policy.length === 1 && modules.length === 1 && !flags.json)
    console.error(`For its paired gain over the built-in rule, put --policy ${BUILT_IN} before it.`);
}
