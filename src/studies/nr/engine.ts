// From a batch's number to its summary, where a batch is one drop.
import { InputError } from '../../errors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { terrainBytes } from '../../kernel/terrain.js';
import { openPathsOf, type Compute, type Engine, type Host, type Seat } from '../../runtime/executors/engine.js';
import type { Annexes, Footprint, TeamPlace } from '../../runtime/executors/memory-map.js';
import { assist, call, controlOf, lead } from '../../runtime/executors/team.js';
import { listedLength, writeLists } from '../../runtime/summary/summary.js';
import { leadSlots } from './csi/reports.js';
import { openDrop, partsBytes, type Drop } from './drop.js';
import { carriesData } from './frame.js';
import { dataElements, dmrsLength } from './mac/dmrs.js';
import { RECORDED, recordLength } from './metrics/counters.js';
import { phyNeeds, phyOpener } from './phy/backend.js';
import type { DropWork } from './plan.js';
import { POLICY_STEPS } from './policy/contract.js';
import type { PolicyOpener, StepTaker } from './policy/opener.js';
import { drawControlDrops, Phase, populate, runStep, runTask, stepsOf, type Step, type StepRunner } from './run.js';
import { membersOf, shapeOf, type SystemSetup } from './system-setup.js';

/** Only Node can load a user's own policy. */
export interface PolicyHost extends Host {
  openPolicy?: PolicyOpener;
}

/** With fewer sectors than this for each thread, the threads of a drop spend much of a phase waiting for the last. */
const SECTORS_PER_THREAD = 4;

/** Of a PRB: one symbol's worth. */
const LEAST_DATA_ELEMENTS = 12;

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
  PolicyStep,
}

/** One member of a team, which does any task that its leader orders, and its part of a policy's decisions. */
function memberOf(
  groups: DropWork[],
  team: TeamPlace,
  open: (group: number, key: [number, number]) => Drop,
  { openPolicy }: PolicyHost,
) {
  let current: { identity: number[]; drop: Drop; takeStep?: StepTaker } | undefined;
  function heldDrop(order: Int32Array) {
    if (current?.identity.every((word, index) => word === order[index])) return current;
    const drop = open(order[Order.Group], [order[Order.FirstKey], order[Order.SecondKey]]);
    return (current = { identity: [...order.subarray(0, Order.Replicate)], drop });
  }
  return {
    perform: (order: Int32Array, task: number) =>
      runTask(heldDrop(order).drop, order[Order.Phase], task, order[Order.Slot]),
    async answer(order: Int32Array): Promise<void> {
      const { policy } = groups[order[Order.Group]];
      const held = heldDrop(order);
      held.takeStep ??= await openPolicy!(policy!, held.drop, order[Order.Replicate], team);
      await held.takeStep(POLICY_STEPS[order[Order.PolicyStep]], order[Order.Slot]);
    },
  };
}

function refusal(need: string): InputError {
  const advice =
    'Lower nr.usersPerSector, network.strongestInterferers or radio.subbands, raise nr.channelPrbs, or take fewer sites or antennas.';
  return new InputError(`One drop needs ${need}. ${advice}`, 'nr.usersPerSector');
}

const clusterRefusal = (need: string): InputError =>
  new InputError(
    `With this nr.cooperation.cluster, one drop needs ${need}. Take smaller clusters, or lower nr.usersPerSector, nr.maxLayers or network.strongestInterferers.`,
    'nr.cooperation.cluster',
  );

function checkRoomForData(system: SystemSetup): void {
  const { formats, maxLayers, leastDmrsSymbols, cooperation } = system;
  if (
    formats.every(
      (format) =>
        !carriesData(format) ||
        dataElements(format, Math.max(dmrsLength(maxLayers / membersOf(system)), leastDmrsSymbols)) >=
          LEAST_DATA_ELEMENTS,
    )
  )
    return;
  throw new InputError(
    `The reference signals for so many ports, so often, leave no room for data. Raise nr.csiPeriod${cooperation ? ', or take a smaller nr.cooperation.cluster' : ''}.`,
    'nr.csiPeriod',
  );
}

export async function footprint(kernel: Kernel, groups: DropWork[]) {
  const team: NonNullable<Footprint['team']> = { sharedBytes: 0, busyThreads: 1, mostThreads: 1 };
  const needs = {
    arenaBytes: 0,
    summaryLength: 0,
    team,
    refusal: groups.some(({ system }) => system.cooperation) ? clusterRefusal : refusal,
  };
  for (const { system } of groups) {
    checkRoomForData(system);
    const parts = partsBytes(system);
    const { arenaBytes, sharedBytes, districts } = await phyNeeds(kernel, system, parts);
    const sectors = sharedBytes > 0 ? shapeOf(system).clusters / system.beamsPerSector : 1;
    needs.arenaBytes = Math.max(needs.arenaBytes, arenaBytes);
    needs.summaryLength = Math.max(needs.summaryLength, listedLength(RECORDED.length, recordLength(system)));
    team.sharedBytes = Math.max(team.sharedBytes, parts.all + sharedBytes);
    if (districts) {
      // A cluster is never split between memories.
      if (system.cooperation && districts.clusterBytes > districts.capacityBytes)
        throw clusterRefusal(
          `${(districts.clusterBytes / 1e9).toFixed(1)} GB for each cluster, which one memory of the kernel cannot hold`,
        );
      const most = (name: keyof Annexes): number => Math.max(team.annexes?.[name] ?? 0, districts[name]);
      team.annexes = { count: most('count'), sharedBytes: most('sharedBytes'), usedBytes: most('usedBytes') };
    }
    team.busyThreads = Math.max(team.busyThreads, Math.floor(sectors / SECTORS_PER_THREAD));
    team.mostThreads = Math.max(team.mostThreads, sectors);
  }
  // A thread's terrains lie outside its arena, and are claimed so that no more threads start than they fit in.
  needs.arenaBytes += terrainBytes(groups.map(({ system }) => system.setup.land));
  // A central policy sees the drops in order, so one team computes them all.
  const isInOrder = groups.some(({ policy }) => policy?.isCentral);
  return isInOrder ? { ...needs, batches: 1, team: { ...team, mostThreads: team.busyThreads } } : needs;
}

const storesOf = (host: Host, groups: DropWork[]) =>
  openPathsOf(
    host,
    groups.map(({ system }) => system.setup),
  );

async function assistLeader(seat: Seat, groups: DropWork[]): Promise<void> {
  const { memory, share, host } = seat;
  const opener = await phyOpener(seat);
  const team = share.team!;
  const stores = await storesOf(host, groups);
  const open = (group: number, key: [number, number]) =>
    openDrop(opener, team.shared, groups[group], key, stores[group]);
  const { perform, answer } = memberOf(groups, team, open, host);
  await assist(controlOf(memory, team.control), perform, answer);
}

async function openLeader(seat: Seat, groups: DropWork[]): Promise<Compute> {
  const { memory, share, host } = seat;
  const opener = await phyOpener(seat);
  const team = share.team!;
  const control = controlOf(memory, team.control);
  const stores = await storesOf(host, groups);
  return async (task, out, onPreview) => {
    const { batch, groupIndex, replicate } = task;
    const { key, scramble } = task.stream;
    const { system, point } = groups[groupIndex];
    const drop = openDrop(opener, team.shared, groups[groupIndex], key, stores[groupIndex]);
    const { perform, answer } = memberOf(groups, team, () => drop, host);
    const orderOf = ({ phase, slot, asks }: Step): number[] => [
      groupIndex,
      ...key,
      replicate,
      phase,
      slot,
      POLICY_STEPS.indexOf(asks!),
    ];
    const run: StepRunner =
      team.size > 1 ? (step) => lead(control, orderOf(step), step.tasks, perform) : (step) => runStep(drop, step);
    function summarise(endSlot: number): number {
      const record = drop.counters.record(endSlot);
      return writeLists(
        out,
        task,
        point,
        RECORDED.map((name) => record[name]),
      );
    }

    const slots = system.warmUpSlots + system.slots;
    let previewedAt = performance.now();
    populate(drop, scramble, run);
    for (const step of stepsOf(drop)) {
      // A policy's state lives on one thread, so each member decides for its own sectors, and none claims a task.
      if (step.asks) await call(control, orderOf(step), team.size - 1, answer);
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
    drawControlDrops(drop, run);
    return summarise(slots);
  };
}

export const ENGINE: Engine<DropWork> = { footprint, open: openLeader, assist: assistLeader };
