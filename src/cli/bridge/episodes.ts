// The engine behind mimocell.gym.Env. An episode is one drop on this thread, whose warm-up the built-in rule takes.
import { loadKernel } from '../../kernel/load.node.js';
import { NODE_HOST } from '../../runtime/executors/node/host.node.js';
import { freeBytes } from '../../runtime/executors/node/threads.node.js';
import { checkOptions } from '../../runtime/options.js';
import { singleJob } from '../../runtime/plan/job.js';
import { keyRemarks } from '../../runtime/sampled.js';
import { LIMITS } from '../../scenario/limits.js';
import type { AnyScenario, ResolvedSystemScenario } from '../../scenario/schema.js';
import type { Drop } from '../../studies/nr/drop.js';
import { dropOpener } from '../../studies/nr/lone-drops.js';
import { dropWorkOf } from '../../studies/nr/plan.js';
import { checkTakesPolicy, type PolicySource } from '../../studies/nr/policy/choices.js';
import type { PolicyStep } from '../../studies/nr/policy/contract.js';
import { runStep, stepsOf } from '../../studies/nr/run.js';
import { parseSystem } from '../../studies/nr/setup.js';
import { BATCHES } from './batches.js';
import { ask, Relay, RELAY_URL, sizesOf } from './relay.js';

/** Returns the seed of the next episode. */
async function play(policy: PolicySource, drop: Drop): Promise<number> {
  const { warmUpSlots, slots } = drop.system;
  const relay = new Relay(policy, drop, 0);
  for (const step of stepsOf(drop)) {
    const { asks, slot } = step;
    if (asks && slot >= warmUpSlots && drop.frame.carriesData(slot)) {
      const seed = await relay.take(asks, slot, BATCHES[asks](drop, slot));
      if (seed !== undefined) return seed;
    } else runStep(drop, step);
  }
  const { head } = await relay.converse((packer) => ({
    kind: 'end',
    ids: [],
    ...relay.state(packer, warmUpSlots + slots),
  }));
  return head.seed!;
}

/** It lasts until the process ends. */
export async function playEpisodes(given: AnyScenario | undefined, step: PolicyStep, kernel?: string): Promise<never> {
  checkOptions({ kernel });
  const job = singleJob(given);
  checkTakesPolicy(job, [step]);
  const scenario = job.points[0].scenario as ResolvedSystemScenario;
  const policy = { name: 'of the agent', hash: '', url: RELAY_URL, steps: [step] };
  const work = dropWorkOf(parseSystem(scenario), 0, policy);
  const open = await dropOpener(await loadKernel(kernel), work, freeBytes(), NODE_HOST);
  const seeds = { first: work.seed, most: LIMITS.seed[1] };
  const { head } = await ask(() => ({
    kind: 'ready',
    sizes: sizesOf(work.system),
    seeds,
    warnings: keyRemarks([scenario]),
  }));
  for (let seed = head.seed!; ;) seed = await play(policy, open(0, seed));
}
