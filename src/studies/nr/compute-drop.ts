// From a batch's number to its summary, where a batch is one drop.
import { backendOf, type Engines } from '../../kernel/backend.js';
import type { Kernel } from '../../kernel/kernel.js';
import { shapeOf } from './system-setup.js';
import { outlineOf } from '../../runtime/plan/outline.js';
import type { DropGroup, Plan } from '../../runtime/plan/plan.js';
import { DROP_QUANTITIES } from '../capacity/quantities.js';
import type { Round } from '../../runtime/plan/round.js';
import { Stream } from '../../math/random.js';
import { writeSummary, type Summary } from '../../runtime/summary/summary.js';
import { arrayBytes, viewArrays } from './arrays.js';
import type { Drop } from './drop.js';
import { recordOf } from './record.js';
import { leadSlots } from './reports.js';
import {
  Phase,
  phasesInTurn,
  populate,
  runPolicySlots,
  runSlots,
  taskRunner,
  type PhaseRunner,
} from './run.js';
import type { Share, TeamPlace } from '../../runtime/executors/memory-map.js';
import type { Decider, PolicyOpener } from './policy/opener.js';
import { assist, call, controlOf, lead } from '../../runtime/executors/team.js';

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

/** Opens a drop on the memory from `shared` on. Only the drop that was opened last on these engines may be used. */
export function openDrop(
  engines: Engines,
  memory: WebAssembly.Memory,
  shared: number,
  system: DropGroup['system'],
  key: readonly [number, number],
): Drop {
  const arrays = viewArrays(system, memory.buffer, shared);
  const engine = engines.drop(system, arrays, shared + arrayBytes(system));
  engine.setKey(key);
  return { system, shape: shapeOf(system), arrays, engine, random: new Stream(...key) };
}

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
  let current: { identity: number[]; drop: Drop; runTask: ReturnType<typeof taskRunner> } | undefined;
  let decider: Decider;
  function heldDrop(order: Int32Array) {
    if (current?.identity.every((word, index) => word === order[index])) return current;
    const drop = open(order[Order.Group], [order[Order.FirstKey], order[Order.SecondKey]]);
    return (current = { identity: [...order.subarray(0, Order.Replicate)], drop, runTask: taskRunner(drop) });
  }
  return {
    perform: (order: Int32Array, task: number) => heldDrop(order).runTask(order[Order.Phase], task, order[Order.Slot]),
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
  const [engines, team] = [await backendOf(kernel).open(memory, share.arena), share.team!];
  const open = (group: number, key: [number, number]) =>
    openDrop(engines, memory, team.shared, (plan.groups[group] as DropGroup).system, key);
  const { perform, answer } = memberOf(plan, team, open, openPolicy);
  await assist(controlOf(memory, team.control), perform, answer);
}

export function createDropCompute(
  engines: Engines,
  memory: WebAssembly.Memory,
  team: TeamPlace,
  plan: Plan,
  openPolicy?: PolicyOpener,
) {
  return async (round: Round, inRound: number, out: Float64Array, onPreview?: (preview: Preview) => void) => {
    const batch = round.index * plan.batchesPerRound + inRound;
    const { group: anyGroup, replicate } = outlineOf(plan, batch);
    const [group, place] = [anyGroup as DropGroup, plan.groups.indexOf(anyGroup)];
    const [{ system, area, point }, { key, scramble }] = [group, round.streams[place][replicate % group.replicates]];
    const drop = openDrop(engines, memory, team.shared, system, key);
    const [control, { perform, answer }] = [
      controlOf(memory, team.control),
      memberOf(plan, team, () => drop, openPolicy),
    ];
    const orderOf = (phase: Phase, slot: number): number[] => [place, ...key, replicate, phase, slot];
    const runPhase: PhaseRunner =
      team.size > 1 ? (phase, tasks, slot) => lead(control, orderOf(phase, slot), tasks, perform) : phasesInTurn(drop);
    const summarise = (endSlot: number): number =>
      writeSummary(
        out,
        { batch, replicate, places: [], draws: 0 },
        [{ point, quantities: DROP_QUANTITIES }],
        [recordOf(drop, endSlot)],
      );

    const slots = system.warmUpSlots + system.slots;
    let previewedAt = performance.now();
    populate(drop, runPhase, area, scramble);
    const decideAll = (slot: number) => call(control, orderOf(Phase.Decide, slot), team.size - 1, answer);
    for await (const slot of group.policy ? runPolicySlots(drop, runPhase, decideAll) : runSlots(drop, runPhase)) {
      if (!onPreview || slot + 1 === slots || performance.now() - previewedAt < PREVIEW_MILLISECONDS) continue;
      const hasEstimate = slot >= Math.max(drop.arrays.countedFrom[0], leadSlots(system)) + PREVIEW_SLOTS;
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
