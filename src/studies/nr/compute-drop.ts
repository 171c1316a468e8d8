// From a batch's number to its summary, where a batch is one drop.
import type { Kernel } from '../../kernel/kernel.js';
import type { Share, TeamPlace } from '../../runtime/executors/memory-map.js';
import { assist, call, controlOf, lead } from '../../runtime/executors/team.js';
import { outlineOf } from '../../runtime/plan/outline.js';
import type { DropGroup, Plan } from '../../runtime/plan/plan.js';
import type { Round } from '../../runtime/plan/round.js';
import { writeSummary, type Summary } from '../../runtime/summary/summary.js';
import { DROP_QUANTITIES } from '../capacity/quantities.js';
import { leadSlots } from './csi/reports.js';
import { openDrop, type Drop } from './drop.js';
import { phyOpener, type PhyOpener } from './phy/backend.js';
import type { Decider, PolicyOpener } from './policy/opener.js';
import { Phase, populate, runStep, runTask, stepsOf, type Step, type StepRunner } from './run.js';

/** News of a drop that is under way. */
export interface Preview {
  batch: number;
  /** Of its slots. */
  shareDone: number;
  /** Of its last slots, once there are enough of them. */
  summary?: Summary;
}

const PREVIEW_MILLISECONDS = 200;

/** A preview has a summary from this many slots on. */
const PREVIEW_SLOTS = 10;

/** The words of a leader's order. The first three say which drop it is for, and `Replicate` is that drop's number. */
enum Order {
  Group,
  FirstKey,
  SecondKey,
  Replicate,
  Phase,
  Slot,
}

/** One member of a team, which does any task that its leader orders, and its part of a policy's decisions. */
function memberOf(
  plan: Plan,
  team: TeamPlace,
  open: (group: number, key: [number, number]) => Drop,
  openPolicy?: PolicyOpener,
) {
  let current: { identity: number[]; drop: Drop } | undefined;
  let decider: Decider;
  function heldDrop(order: Int32Array) {
    if (current?.identity.every((word, index) => word === order[index])) return current;
    const drop = open(order[Order.Group], [order[Order.FirstKey], order[Order.SecondKey]]);
    return (current = { identity: [...order.subarray(0, Order.Replicate)], drop });
  }
  return {
    perform: (order: Int32Array, task: number) =>
      runTask(heldDrop(order).drop, order[Order.Phase], task, order[Order.Slot]),
    async answer(order: Int32Array): Promise<void> {
      const { policy } = plan.groups[order[Order.Group]] as DropGroup;
      if (order[Order.Slot] === 0)
        decider = await openPolicy!(policy!, heldDrop(order).drop, order[Order.Replicate], team);
      await decider(order[Order.Slot]);
    },
  };
}

export const isHelper = ({ team }: Share): boolean => (team?.member ?? 0) > 0;

/** Helps a team's leader until the team is dismissed. */
export async function assistLeader(
  kernel: Kernel,
  memory: WebAssembly.Memory,
  share: Share,
  plan: Plan,
  openPolicy?: PolicyOpener,
): Promise<void> {
  const opener = await phyOpener(kernel, memory, share.arena);
  const team = share.team!;
  const open = (group: number, key: [number, number]) =>
    openDrop(opener, team.shared, (plan.groups[group] as DropGroup).system, key);
  const { perform, answer } = memberOf(plan, team, open, openPolicy);
  await assist(controlOf(memory, team.control), perform, answer);
}

export function createDropCompute(opener: PhyOpener, team: TeamPlace, plan: Plan, openPolicy?: PolicyOpener) {
  return async (round: Round, inRound: number, out: Float64Array, onPreview?: (preview: Preview) => void) => {
    const batch = round.index * plan.batchesPerRound + inRound;
    const { group: anyGroup, replicate } = outlineOf(plan, batch);
    const [group, place] = [anyGroup as DropGroup, plan.groups.indexOf(anyGroup)];
    const [{ system, area, point }, { key, scramble }] = [group, round.streams[place][replicate % group.replicates]];
    const drop = openDrop(opener, team.shared, system, key);
    const [control, { perform, answer }] = [
      controlOf(opener.memory, team.control),
      memberOf(plan, team, () => drop, openPolicy),
    ];
    const orderOf = ({ phase, slot }: Step): number[] => [place, ...key, replicate, phase, slot];
    const run: StepRunner =
      team.size > 1 ? (step) => lead(control, orderOf(step), step.tasks, perform) : (step) => runStep(drop, step);
    const summarise = (endSlot: number): number =>
      writeSummary(
        out,
        { batch, replicate, places: [], draws: 0 },
        [{ point, quantities: DROP_QUANTITIES }],
        [drop.counters.record(endSlot)],
      );

    const slots = system.warmUpSlots + system.slots;
    let previewedAt = performance.now();
    populate(drop, area, scramble, run);
    for (const step of stepsOf(drop)) {
      // A policy's state lives on one thread, so each member decides for its own sectors, and none claims a task.
      if (step.phase === Phase.Decide && group.policy) await call(control, orderOf(step), team.size - 1, answer);
      else run(step);
      if (step.phase !== Phase.Receive) continue;
      const { slot } = step;
      if (!onPreview || slot + 1 === slots || performance.now() - previewedAt < PREVIEW_MILLISECONDS) continue;
      const hasEstimate = slot >= Math.max(drop.counters.countedFrom, leadSlots(system)) + PREVIEW_SLOTS;
      onPreview({
        batch,
        shareDone: (slot + 1) / slots,
        ...(hasEstimate && { summary: out.slice(0, summarise(slot + 1)) }),
      });
      previewedAt = performance.now();
    }
    return summarise(slots);
  };
}
