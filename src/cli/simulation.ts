// What a command does with any job: estimate it, compute a shard of it, or deliver its result.
import type { Command } from 'commander';
import { runSpec } from '../runtime/coordinator.js';
import { type Job } from '../runtime/plan/job.js';
import type { Spec } from '../runtime/study.js';
import { specOf } from '../studies/jobs.js';
import { BUILT_IN } from '../studies/nr/policy/choices.js';
import { applyPolicies } from '../studies/nr/policy/option.js';
import type { Outcome } from '../studies/nr/results/result.js';
import { NODE } from '../studies/platform.node.js';
import { addCheckpointFlag, addEngineFlags, addQueueFlag, supervise, type EngineFlags } from './engine-flags.js';
import { addEstimateFlag, printEstimate, type EstimateFlags } from './estimate.js';
import { checkNotOverwritten, type Input } from './inputs.js';
import { addResultFlags, namesFolder, prepareOutput, type OutputFlags } from './output.js';
import { resultText } from './result-text.js';
import { addScenarioInput, collect, type ScenarioFlags } from './scenario-input.js';
import { addShardFlag, computeShard, type ShardFlags } from './shard.js';

export type RunFlags = OutputFlags & EngineFlags & ShardFlags & EstimateFlags;
export type SimulationFlags = ScenarioFlags & RunFlags;

const addPolicyFlag = (command: Command): Command =>
  command.option(
    '--policy <FILE>',
    `schedule and precode with this .mjs module; repeat it, also with ${BUILT_IN}, for paired gains over the first`,
    collect,
  );

/** The ways to run any job, but for its threads and its kernel. */
export const addRunFlags = (command: Command): Command =>
  addEstimateFlag(addShardFlag(addQueueFlag(addCheckpointFlag(command))));

export const addSimulationFlags = (command: Command): Command =>
  addRunFlags(addPolicyFlag(addEngineFlags(addResultFlags(addScenarioInput(command)))));

export interface Delivery<Result> {
  /** The files that the command reads. */
  inputs: Input[];
  /** Checks the outputs before any work, and returns the function that delivers the result to them. */
  prepare(): Promise<(result: Result) => Promise<void>>;
  unfinishedText?(estimate?: Result): string | undefined;
}

export async function carryOutSpec<Result>(
  spec: Spec<Result>,
  flags: RunFlags,
  delivery: Delivery<Result>,
): Promise<void> {
  const { shard, checkpoint } = flags;
  await checkNotOverwritten('--checkpoint', checkpoint, delivery.inputs);
  if (shard !== undefined && !flags.estimate) return computeShard(flags, spec);
  const deliver = await delivery.prepare();
  if (flags.estimate)
    return printEstimate(() => [{ spec, checkpoint, shard }], spec.warnings(), flags, await namesFolder(flags.out));
  const supervision = { takesCheckpoint: true, specs: () => [spec], unfinishedText: delivery.unfinishedText };
  await deliver(await supervise(flags, (options) => runSpec(NODE, spec, options), supervision));
}

const unfinishedText = (estimate?: Outcome): string | undefined =>
  estimate && `Unfinished run: this is only the estimate so far.\n${resultText(estimate)}`;

export async function carryOut(job: Job, flags: SimulationFlags, read: Input[]): Promise<void> {
  const { policy = [] } = flags;
  const modules = policy.filter((path) => path !== BUILT_IN);
  const inputs = [...read, ...modules.map((path) => ({ role: 'policy', path }))];
  // Several policies make an axis, and so a sweep, of a run.
  const whole = await applyPolicies(job, flags.policy, NODE.findPolicy);
  // An estimate runs none of a user's code.
  const spec = await specOf(flags.estimate ? { ...whole, policies: undefined } : whole);
  await carryOutSpec(spec, flags, { inputs, prepare: () => prepareOutput(flags, whole, inputs), unfinishedText });
  if (policy.length === 1 && modules.length === 1 && !flags.json && !flags.estimate && flags.shard === undefined)
    console.error(`For its paired gain over the built-in rule, put --policy ${BUILT_IN} before it.`);
}
