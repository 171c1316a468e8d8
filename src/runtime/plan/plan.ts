// How a run is cut into batches. A plan is plain data, and depends on the scenarios alone.
import { InputError } from '../../errors.js';
import type { Area } from '../../radio/geometry/area.js';
import type { PolygonArea } from '../../radio/geometry/polygon-area.js';
import type { Setup } from '../../radio/model/setup.js';
import { isSystemScenario } from '../../scenario/engines.js';
import { LIMITS } from '../../scenario/limits.js';
import type { AnyResolved, ResolvedScenario, ResolvedSystemScenario } from '../../scenario/schema.js';
import { toArea, toSetup } from '../../scenario/setup.js';
import { metricsOf, type Metrics } from '../../studies/capacity/quantities.js';
import { replicatePositions, replicatesOf } from '../../studies/capacity/replicates.js';
import type { PolicyChoice, PolicySource } from '../../studies/nr/policy/choices.js';
import { toDropArea, toSystemSetup } from '../../studies/nr/setup.js';
import type { SystemSetup } from '../../studies/nr/system-setup.js';

interface Batches {
  /** Independent sets of positions, or drops, in a round. */
  replicates: number;
  /** In a round, the group has the batches from `firstBatch` up to `endBatch`. */
  firstBatch: number;
  endBatch: number;
}

/** Points of a sweep that have the same positions and random numbers, and so run in one engine. */
export interface SnapshotGroup extends Batches {
  setups: Setup[];
  /** In step with `setups`. `point` is the place in the sweep. */
  metrics: (Metrics & { point: number })[];
  area: Area;
  sampling: ResolvedScenario['sampling'];
  /** At each position. */
  users: number;
  /** The most positions in a batch. */
  batchPositions: number;
}

/** One point of a system-level run, with a batch for each drop. Points that share a seed share their drops. */
export interface DropGroup extends Batches {
  system: SystemSetup;
  point: number;
  area: PolygonArea;
  sampling: ResolvedSystemScenario['sampling'];
  policy?: PolicySource;
}

/** A plan's groups are all of one kind. */
export type Group = SnapshotGroup | DropGroup;

export const isDropGroup = (group: Group): group is DropGroup => 'system' in group;

export interface Plan {
  groups: Group[];
  batchesPerRound: number;
}

export const hasPolicy = ({ groups }: Plan): boolean => groups.some((group) => isDropGroup(group) && group.policy);

/** Batches are cut in multiples of the snapshots that `simd` computes at once, whichever kernel runs them. */
const LANES = 4;
/** Batches grow with the run, from the first size to the second, to keep checkpoints small. Each user and slot counts. */
const BATCH_SNAPSHOTS = [256, 4096];
const BATCHES_PER_REPLICATE = 64;
/** These bound an engine's memory, and the work that is lost with one batch. */
const GROUP_SETUPS = 256;
const GROUP_SNAPSHOTS = 1 << 17;

/** The users and time slots of a snapshot. */
const usersAndSlots = ({ users }: ResolvedScenario): number[] => [users?.perSector ?? 1, users?.slots ?? 1];

function batchPositionsOf(scenario: ResolvedScenario): number {
  const [{ positions, draws }, [users, slots]] = [scenario.sampling, usersAndSlots(scenario)];
  const inReplicate = replicatePositions(positions, 0);
  const [least, most] = BATCH_SNAPSHOTS.map((links) =>
    Math.ceil((LANES * Math.ceil(links / (LANES * users * slots))) / draws),
  );
  const wanted = LANES * Math.floor(inReplicate / BATCHES_PER_REPLICATE / LANES);
  return Math.min(Math.max(wanted, least), most, inReplicate);
}

/** The numbers of the points that share their positions, in lists short enough for one engine. */
function sharePositions(scenarios: readonly ResolvedScenario[]): number[][] {
  const alike = new Map<string, number[]>();
  scenarios.forEach((scenario, point) => {
    const key = JSON.stringify([toArea(scenario), scenario.sampling, !scenario.users]);
    alike.set(key, [...(alike.get(key) ?? []), point]);
  });
  return [...alike.values()].flatMap((points) => {
    const scenario = scenarios[points[0]];
    const snapshots = batchPositionsOf(scenario) * scenario.sampling.draws;
    // Points with users share no work, so each has batches of its own.
    const most = scenario.users ? 1 : Math.min(GROUP_SETUPS, Math.ceil(GROUP_SNAPSHOTS / snapshots));
    return Array.from({ length: Math.ceil(points.length / most) }, (_, part) =>
      points.slice(part * most, (part + 1) * most),
    );
  });
}

function planDrops(scenarios: readonly ResolvedSystemScenario[], policies: readonly PolicyChoice[]): Plan {
  let batches = 0;
  const groups = scenarios.map((scenario, point): DropGroup => {
    const [{ sampling }, system, area] = [scenario, toSystemSetup(scenario), toDropArea(scenario)];
    const policy = policies[point % policies.length];
    return {
      ...(policy ? { policy, system: { ...system, hasPolicy: true } } : { system }),
      point,
      area,
      sampling,
      replicates: sampling.drops,
      firstBatch: batches,
      endBatch: (batches += sampling.drops),
    };
  });
  return { groups, batchesPerRound: batches };
}

function planSnapshots(scenarios: readonly ResolvedScenario[]): Plan {
  let batches = 0;
  const groups = sharePositions(scenarios).map((points): SnapshotGroup => {
    const { sampling } = scenarios[points[0]];
    const [replicates, batchPositions, firstBatch] = [
      replicatesOf(sampling.positions),
      batchPositionsOf(scenarios[points[0]]),
      batches,
    ];
    for (let replicate = 0; replicate < replicates; replicate++) {
      batches += Math.ceil(replicatePositions(sampling.positions, replicate) / batchPositions);
    }
    return {
      setups: points.map((point) => toSetup(scenarios[point])),
      metrics: points.map((point) => ({ point, ...metricsOf(scenarios[point]) })),
      area: toArea(scenarios[points[0]]),
      sampling,
      users: usersAndSlots(scenarios[points[0]])[0],
      replicates,
      batchPositions,
      firstBatch,
      endBatch: batches,
    };
  });
  if (batches > LIMITS.batches) {
    const advice = `The limit is ${LIMITS.batches}: take fewer positions or points.`;
    throw new InputError(`This run needs ${batches} batches. ${advice}`, 'sampling.positions');
  }
  return { groups, batchesPerRound: batches };
}

/** The points take the `policies` in turn, since theirs is the last axis. */
export const planRun = (scenarios: readonly AnyResolved[], policies: readonly PolicyChoice[] = [undefined]): Plan =>
  scenarios.every(isSystemScenario) ? planDrops(scenarios, policies) : planSnapshots(scenarios as ResolvedScenario[]);
