// What a command does with any job: estimate it, compute a shard of it, or deliver its result.
import type { Command } from 'commander';
import { runSpec } from '../runtime/coordinator.js';
import type { Job } from '../runtime/plan/job.js';
import type { Spec } from '../runtime/study.js';
import { resultKindOf, specOf } from '../studies/jobs.js';
import { BUILT_IN } from '../studies/nr/policy/choices.js';
import { applyPolicies } from '../studies/nr/policy/option.js';
import { NODE } from '../studies/platform.node.js';
import { presentationOf, type StoredResult } from '../studies/registry.js';
import { addCheckpointFlag, addEngineFlags, addQueueFlag, supervise, type EngineFlags } from './engine-flags.js';
import { addEstimateFlag, printEstimate, type EstimateFlags } from './estimate.js';
import { checkNotOverwritten, type Input } from './inputs.js';
import { addResultFlags, namesFolder, prepareDelivery, type OutputFlags } from './output.js';
import { addScenarioInput, collect, type ScenarioFlags } from './scenario-input.js';
import { addShardFlag, computeShard, type ShardFlags } from './shard.js';

export type RunFlags = OutputFlags & EngineFlags & ShardFlags & EstimateFlags;
export type SimulationFlags = ScenarioFlags & RunFlags & { baseline?: boolean };

const addPolicyFlag = (command: Command): Command =>
  command
    .option(
      '--policy <FILE>',
      `replace steps of the loop with this .mjs module, and give its gain over ${BUILT_IN}; repeat it for gains over the first`,
      collect,
    )
    .option('--no-baseline', 'run a lone policy without the built-in rule beside it, and so without its gain');

/** The ways to run any job, but for its threads and its kernel. */
export const addRunFlags = (command: Command): Command =>
  addEstimateFlag(addShardFlag(addQueueFlag(addCheckpointFlag(command))));

export const addSimulationFlags = (command: Command): Command =>
  addRunFlags(addPolicyFlag(addEngineFlags(addResultFlags(addScenarioInput(command)))));

/**
 * Returns the result, unless the flags ask for a shard or an estimate.
 * @param inputs The files that the command reads.
 * @param finish Adds to the result what its job does not hold.
 */
export async function carryOutSpec<Result extends StoredResult>(
  spec: Spec<Result>,
  flags: RunFlags,
  inputs: Input[],
  finish = (result: Result): Result => result,
): Promise<Result | void> {
  const { shard, checkpoint } = flags;
  await checkNotOverwritten('--checkpoint', checkpoint, inputs);
  if (shard !== undefined && !flags.estimate) return computeShard(flags, spec);
  const deliver = await prepareDelivery(flags, resultKindOf(spec), inputs);
  if (flags.estimate)
    return printEstimate(() => [{ spec, checkpoint, shard }], spec.warnings(), flags, await namesFolder(flags.out));
  const { text } = await presentationOf(resultKindOf(spec));
  const result = await supervise(flags, (options) => runSpec(NODE, spec, options), {
    takesCheckpoint: true,
    specs: () => [spec],
    unfinishedText: (estimate?: Result) =>
      estimate && `Unfinished run: this is only the estimate so far.\n${text(estimate)}`,
  });
  await deliver(finish(result));
  return result;
}

export async function carryOut(job: Job, flags: SimulationFlags, read: Input[]): Promise<void> {
  const { policy = [] } = flags;
  const modules = policy.filter((path) => path !== BUILT_IN);
  const inputs = [...read, ...modules.map((path) => ({ role: 'policy', path }))];
  // Several policies make an axis, and so a sweep, of a run.
  const whole = await applyPolicies(
    job,
    { policy: flags.policy, baseline: flags.baseline && undefined },
    NODE.findPolicy,
  );
  // An estimate runs none of a user's code.
  const spec = await specOf(flags.estimate ? { ...whole, policies: undefined } : whole);
  await carryOutSpec(spec, flags, inputs);
}
