// From a batch's number to its summary. Every executor computes through this.
import { backendOf } from '../backends/backend.js';
import { areaMapping } from '../geometry/area.js';
import { companionPoint, POINT_SETS } from '../geometry/point-sets.js';
import type { Kernel } from '../kernel/kernel.js';
import type { Arena } from '../kernel/memory.js';
import { quantitiesOf } from '../plan/quantities.js';
import { maxSummaryLength, writeSummary } from '../statistics/summary.js';
import { outlineOf } from '../plan/outline.js';
import type { Group, Plan } from '../plan/plan.js';
import type { Round } from '../plan/round.js';

/** What one thread needs of the kernel's memory. */
export interface Footprint {
  arenaBytes: number;
  summaryLength: number;
}

/** Writes the summary of a round's batch at the start of `out`, and returns its length. */
export type Compute = (round: Round, batch: number, out: Float64Array) => number;

const maxSnapshots = (group: Group): number => group.batchPositions * group.sampling.draws;

const pointsOf = ({ metrics }: Group) => metrics.map((own) => ({ point: own.point, quantities: quantitiesOf(own) }));

export async function footprintOf(kernel: Kernel, { groups }: Plan): Promise<Footprint> {
  const backend = backendOf(kernel);
  const footprint = { arenaBytes: 0, summaryLength: 0 };
  for (const group of groups) {
    const summaryLength = maxSummaryLength(pointsOf(group), group.batchPositions, group.sampling.draws);
    footprint.arenaBytes = Math.max(footprint.arenaBytes, await backend.arenaBytes(group.setups, maxSnapshots(group)));
    footprint.summaryLength = Math.max(footprint.summaryLength, summaryLength);
  }
  return footprint;
}

export async function createCompute(
  kernel: Kernel,
  memory: WebAssembly.Memory,
  arena: Arena,
  plan: Plan,
): Promise<Compute> {
  const engines = await backendOf(kernel).open(memory, arena);
  const prepare = (group: Group) => ({
    group,
    engine: engines.snapshots(group.setups, maxSnapshots(group)),
    points: pointsOf(group),
    placeAt: areaMapping(group.area),
  });
  let current: ReturnType<typeof prepare> | undefined;

  return (round, batch, out) => {
    const numbered = round.index * plan.batchesPerRound + batch;
    const { group, replicate, first, positions: count } = outlineOf(plan, numbered);
    if (current?.group !== group) current = prepare(group);
    const { replicates, sampling, users } = group;
    const [{ placeAt }, pointSet] = [current, POINT_SETS[sampling.method]];
    const { key, scramble } = round.streams[plan.groups.indexOf(group)][replicate % replicates];
    const positions = [];
    for (let index = first; index < first + count; index++) {
      const { x, y, region } = placeAt(...pointSet(scramble, index));
      const others = [];
      for (let user = 1; user < users; user++) others.push(placeAt(...companionPoint(pointSet, scramble, index, user)));
      positions.push({ x, y, region, index, others });
    }

    const { draws } = sampling;
    const snapshots = current.engine.run({ key, positions, draws, stratified: sampling.method === 'stratified' });
    return writeSummary(out, { batch: numbered, replicate, places: positions, draws }, current.points, snapshots);
  };
}
