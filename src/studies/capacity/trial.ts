// Times a few snapshots of a group on the calling thread. Where even those would take long, a smaller setup stands in.
import { backendOf, type Backend } from '../../kernel/backend.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { Setup } from '../../radio/model/setup.js';
import type { Work } from '../../runtime/plan/plan.js';
import { setupsCost } from './cost.js';
import { keptShare } from './local-network.js';
import type { SnapshotWork } from './plan.js';

/** The cost of one trial batch: what it aims for, and the most. They take about a nanosecond. */
const [AIMED_COST, MOST_COST] = [3e7, 3e8];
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
  each((setup) => {
    const { sites } = setup.network;
    return { network: { ...setup.network, sites: sites.slice(0, halved(sites.length * keptShare(setup), 1)) } };
  }),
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
function trialGroup(group: SnapshotWork, { slowness, lanes }: Backend): SnapshotWork {
  const setups = reduced(group.setups, MOST_COST / slowness / LEAST_POSITIONS);
  const affordable = lanes * Math.ceil(AIMED_COST / slowness / setupsCost(setups) / lanes);
  const snapshots = Math.min(affordable, group.batchItems * group.draws);
  // Several positions, since the need for double precision depends on the place.
  const draws = Math.min(group.draws, Math.ceil(snapshots / LEAST_POSITIONS));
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
    draws,
    items: positions * group.replicates,
    batchItems: positions,
    itemCost: setupsCost(setups) * draws,
  };
}

/** A batch costs as much as if it filled all the kernel's lanes. Each user in each time slot can take a lane. */
function paddingOf({ setups: [{ users }], batchItems, draws }: SnapshotWork, { lanes }: Backend): number {
  const links = batchItems * draws * (users ? users.count * users.slots : 1);
  return (lanes * Math.ceil(links / lanes)) / links;
}

export async function secondsPerCost(kernel: Kernel, group: SnapshotWork, time: (group: Work) => Promise<number>) {
  const backend = backendOf(kernel);
  const trial = trialGroup(group, backend);
  return ((await time(trial)) * paddingOf(group, backend)) / paddingOf(trial, backend);
}
