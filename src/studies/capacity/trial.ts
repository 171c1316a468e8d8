// Times a few snapshots of a group on the calling thread. Where even those would take long, a smaller setup stands in.
import { backendOf, type Backend } from '../../kernel/backend.js';
import type { Kernel } from '../../kernel/kernel.js';
import { createMemory } from '../../kernel/memory.js';
import type { Setup } from '../../radio/model/setup.js';
import { createCompute, footprintOf } from '../../runtime/executors/compute.js';
import { mapMemory, viewShare } from '../../runtime/executors/memory-map.js';
import { setupsCost, total } from '../../runtime/plan/cost.js';
import type { SnapshotGroup } from '../../runtime/plan/plan.js';
import { roundOf } from '../../runtime/plan/round.js';

/** The cost of one trial batch, in the units of cost.ts: what it aims for, and the most. They take about a nanosecond. */
const [AIMED_COST, MOST_COST] = [3e7, 3e8];
/** A first batch that takes this many times the trial's length is not slowed much by compiling, and is not repeated. */
const LONE_BATCH = 3;
const LEAST_POSITIONS = 4;

const halved = (count: number, least: number): number => Math.max(Math.ceil(count / 2), Math.min(count, least));
const each = (change: (setup: Setup) => Partial<Setup>) => (setups: Setup[]) =>
  setups.map((setup) => ({ ...setup, ...change(setup) }));
const fewerSlots = (least: number) =>
  each(({ users }) => ({ users: users && { ...users, slots: halved(users.slots, least) } }));
const fewerUsers = (least: number) =>
  each(({ users }) => ({ users: users && { ...users, count: halved(users.count, least) } }));

/** Ways to halve the work, from that which the cost model scales back best. */
const REDUCTIONS: ((setups: Setup[]) => Setup[])[] = [
  fewerUsers(4),
  fewerSlots(32),
  (setups) => setups.filter((_, index) => index % 2 === setups.length % 2 || setups.length === 1),
  fewerUsers(1),
  fewerSlots(1),
  each(({ radio }) => ({ radio: { ...radio, subbands: halved(radio.subbands, 1) } })),
  each(({ network }) => ({ network: { ...network, sites: network.sites.slice(0, halved(network.sites.length, 1)) } })),
];

function reduced(setups: Setup[], mostCost: number): Setup[] {
  for (const reduce of REDUCTIONS) {
    while (setupsCost(setups) > mostCost) {
      const smaller = reduce(setups);
      if (setupsCost(smaller) >= setupsCost(setups)) break;
      setups = smaller;
    }
  }
  return setups;
}

/** A group of one small batch. */
function trialGroup(group: SnapshotGroup, { slowness, lanes }: Backend): SnapshotGroup {
  const setups = reduced(group.setups, MOST_COST / slowness / LEAST_POSITIONS);
  const affordable = lanes * Math.ceil(AIMED_COST / slowness / setupsCost(setups) / lanes);
  const snapshots = Math.min(affordable, group.batchPositions * group.sampling.draws);
  // Several positions, since the need for double precision depends on the place.
  const draws = Math.min(group.sampling.draws, Math.ceil(snapshots / LEAST_POSITIONS));
  const positions = Math.floor(snapshots / draws);
  return {
    ...group,
    setups,
    metrics: setups.map(({ modes, users }, point) => ({
      point,
      modes,
      users: users?.count,
      outages: group.metrics[point].outages.map(({ level }) => ({ level, rank: 1 })),
    })),
    sampling: { ...group.sampling, positions: positions * group.replicates, draws },
    users: setups[0].users?.count ?? 1,
    batchPositions: positions,
    firstBatch: 0,
    endBatch: group.replicates,
  };
}

/** A batch costs as much as if it filled all the kernel's lanes. Each user in each time slot can take a lane. */
export function paddedSnapshots(kernel: Kernel, { setups: [{ users }] }: SnapshotGroup, snapshots: number): number {
  const [{ lanes }, links] = [backendOf(kernel), users ? users.count * users.slots : 1];
  return (lanes * Math.ceil((snapshots * links) / lanes)) / links;
}

/** One thread's seconds for each unit of a group's modelled cost, found in about `seconds`. */
export async function secondsPerCost(kernel: Kernel, group: SnapshotGroup, seconds: number): Promise<number> {
  const trial = trialGroup(group, backendOf(kernel));
  const plan = { groups: [trial], batchesPerRound: trial.endBatch };
  const { shares, bytes } = mapMemory(await footprintOf(kernel, plan), 1);
  const memory = createMemory(bytes);
  const compute = await createCompute(kernel, memory, shares[0], plan);
  const [round, [out]] = [roundOf(plan, 0), viewShare(memory, shares[0]).slots];
  const times: number[] = [];
  for (let spent = 0; times.length < 2 ? spent < LONE_BATCH * seconds : spent < seconds; spent += times.at(-1)!) {
    const start = performance.now();
    await compute(round, times.length % plan.batchesPerRound, out);
    times.push((performance.now() - start) / 1000);
  }
  // The early batches run before the engine has compiled the kernel fully. A median would miss the occasional batch
  // that is computed again in double precision.
  const late = times.slice(Math.min(Math.ceil(times.length / 4), times.length - 1));
  const snapshots = paddedSnapshots(kernel, trial, trial.batchPositions * trial.sampling.draws);
  return total(late) / (late.length * snapshots * setupsCost(trial.setups));
}
