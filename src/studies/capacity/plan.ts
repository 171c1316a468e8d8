// How snapshots are cut into batches.
import type { Area } from '../../radio/geometry/area.js';
import { placeLength } from '../../radio/model/paths.js';
import type { Setup } from '../../radio/model/setup.js';
import { planOf, type Plan, type Work } from '../../runtime/plan/plan.js';
import type { Ground } from '../../scenario/network.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { setupsCost } from './cost.js';
import type { Metrics } from './quantities.js';
import { replicatesOf } from './replicates.js';

/** A scenario in each of the forms that a run reads. */
export interface CapacityPoint {
  scenario: ResolvedScenario;
  parsed: ParsedScenario;
  ground: Ground;
  setup: Setup;
  metrics: Metrics;
}

/** Points of a sweep that have the same positions and random numbers, and so run in one engine. Its items are positions. */
export interface SnapshotWork extends Work {
  setups: Setup[];
  /** In step with `setups`. `point` is the place in the sweep. */
  metrics: (Metrics & { point: number })[];
  area: Area;
  draws: number;
  method: ResolvedScenario['sampling']['method'];
}

/** Batches are cut in multiples of the snapshots that `simd` computes at once, whichever kernel runs them. */
const LANES = 4;
/** Batches grow with the run, from the first size to the second, to keep checkpoints small. Each user and slot counts. */
const BATCH_SNAPSHOTS = [256, 4096];
const BATCHES_PER_REPLICATE = 64;
/** These bound an engine's memory, and the work that is lost with one batch. */
const GROUP_SETUPS = 256;
const GROUP_SNAPSHOTS = 1 << 17;

/** A batch holds the paths of all its places, up to so many doubles. */
const BATCH_PATHS_LENGTH = 1 << 21;

/** With terrain or tuning, it holds what those do to each of its links. */
const BATCH_LAND_LINKS = 1 << 17;

function batchPositionsOf({ scenario, parsed: { pathsFile }, setup }: CapacityPoint): number {
  const { users } = scenario;
  const { positions, draws } = scenario.sampling;
  const held = pathsFile ? Math.ceil(BATCH_PATHS_LENGTH / placeLength(pathsFile) / (users?.perSector ?? 1)) : Infinity;
  const inReplicate = Math.ceil(positions / replicatesOf(positions));
  const snapshotLinks = users ? users.perSector * users.slots : 1;
  const [least, most] = BATCH_SNAPSHOTS.map((links) =>
    Math.ceil((LANES * Math.ceil(links / (LANES * snapshotLinks))) / draws),
  );
  const wanted = LANES * Math.floor(inReplicate / BATCHES_PER_REPLICATE / LANES);
  const onLand = setup.land
    ? Math.ceil(BATCH_LAND_LINKS / (setup.network.sites.length * draws * (users?.perSector ?? 1)))
    : Infinity;
  return Math.min(Math.max(wanted, least), most, inReplicate, held, onLand);
}

/** The numbers of the points that share their positions, in lists short enough for one engine. */
function sharePositions(points: CapacityPoint[]): number[][] {
  const alike = new Map<string, number[]>();
  points.forEach(({ scenario, ground }, point) => {
    const key = JSON.stringify([ground.area, scenario.sampling, !scenario.users]);
    alike.set(key, [...(alike.get(key) ?? []), point]);
  });
  return [...alike.values()].flatMap((numbers) => {
    const { scenario } = points[numbers[0]];
    const snapshots = batchPositionsOf(points[numbers[0]]) * scenario.sampling.draws;
    // Points with users share no work, so each has batches of its own.
    const most = scenario.users ? 1 : Math.min(GROUP_SETUPS, Math.ceil(GROUP_SNAPSHOTS / snapshots));
    return Array.from({ length: Math.ceil(numbers.length / most) }, (_, part) =>
      numbers.slice(part * most, (part + 1) * most),
    );
  });
}

export function planSnapshots(points: CapacityPoint[]): Plan<SnapshotWork> {
  const work = sharePositions(points).map((numbers): SnapshotWork => {
    const { scenario, ground } = points[numbers[0]];
    const { seed, positions, draws, method } = scenario.sampling;
    const setups = numbers.map((point) => points[point].setup);
    return {
      ...{ setups, area: ground.area, seed, draws, method },
      metrics: numbers.map((point) => ({ point, ...points[point].metrics })),
      items: positions,
      replicates: replicatesOf(positions),
      batchItems: batchPositionsOf(points[numbers[0]]),
      itemSize: setups.length * draws,
      itemCost: setupsCost(setups) * draws,
      placedPoints: setups.length,
    };
  });
  return planOf(work, { key: 'sampling.positions', fewer: 'positions or points' });
}
