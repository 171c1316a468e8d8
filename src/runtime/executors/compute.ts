// From a batch's number to its summary. Every executor computes through this.
import { backendOf } from '../../kernel/backend.js';
import type { Kernel } from '../../kernel/kernel.js';
import { companionPoint, POINT_SETS } from '../../math/point-sets.js';
import { areaMapping } from '../../radio/geometry/area.js';
import { DROP_QUANTITIES, quantitiesOf } from '../../studies/capacity/quantities.js';
import { createDropCompute, type Preview } from '../../studies/nr/compute-drop.js';
import { partsBytes } from '../../studies/nr/drop.js';
import { recordLength } from '../../studies/nr/metrics/counters.js';
import { phyBytes, phyOpener } from '../../studies/nr/phy/backend.js';
import type { PolicyOpener } from '../../studies/nr/policy/opener.js';
import { shapeOf } from '../../studies/nr/system-setup.js';
import { outlineOf } from '../plan/outline.js';
import { isDropGroup, type DropGroup, type Plan, type SnapshotGroup } from '../plan/plan.js';
import type { Round } from '../plan/round.js';
import { maxSummaryLength, writeSummary } from '../summary/summary.js';
import type { Footprint, Share } from './memory-map.js';

/** Writes the summary of a round's batch at the start of `out`, and returns its length. Only drops have previews. */
export type Compute = (
  round: Round,
  batch: number,
  out: Float64Array,
  onPreview?: (preview: Preview) => void,
) => Promise<number>;

const maxSnapshots = (group: SnapshotGroup): number => group.batchPositions * group.sampling.draws;

const pointsOf = ({ metrics }: SnapshotGroup) =>
  metrics.map((own) => ({ point: own.point, quantities: quantitiesOf(own) }));

/** With fewer sectors than this for each thread, the threads of a drop spend much of a phase waiting for the last. */
const SECTORS_PER_THREAD = 4;

async function dropFootprint(kernel: Kernel, groups: DropGroup[], batches: number): Promise<Footprint> {
  const drop = { sharedBytes: 0, busyThreads: 1, mostThreads: 1 };
  const footprint = { arenaBytes: 0, summaryLength: 0, batches, drop };
  for (const { system, point } of groups) {
    const { own, shared } = await phyBytes(kernel, system);
    const sectors = shared > 0 ? shapeOf(system).beams / system.beamsPerSector : 1;
    const summaryLength = maxSummaryLength([{ point, quantities: DROP_QUANTITIES }], 0, 0) + recordLength(system);
    footprint.arenaBytes = Math.max(footprint.arenaBytes, own);
    footprint.summaryLength = Math.max(footprint.summaryLength, summaryLength);
    drop.sharedBytes = Math.max(drop.sharedBytes, partsBytes(system) + shared);
    drop.busyThreads = Math.max(drop.busyThreads, Math.floor(sectors / SECTORS_PER_THREAD));
    drop.mostThreads = Math.max(drop.mostThreads, sectors);
  }
  // A central policy sees the drops in order, so one team computes them all.
  const isInOrder = groups.some(({ policy }) => policy?.isCentral);
  return isInOrder ? { ...footprint, batches: 1, drop: { ...drop, mostThreads: drop.busyThreads } } : footprint;
}

export async function footprintOf(kernel: Kernel, { groups, batchesPerRound }: Plan): Promise<Footprint> {
  if (groups.every(isDropGroup)) return dropFootprint(kernel, groups, batchesPerRound);
  const backend = backendOf(kernel);
  const footprint = { arenaBytes: 0, summaryLength: 0, batches: batchesPerRound };
  for (const group of groups as SnapshotGroup[]) {
    const summaryLength = maxSummaryLength(pointsOf(group), group.batchPositions, group.sampling.draws);
    footprint.arenaBytes = Math.max(footprint.arenaBytes, await backend.arenaBytes(group.setups, maxSnapshots(group)));
    footprint.summaryLength = Math.max(footprint.summaryLength, summaryLength);
  }
  return footprint;
}

export async function createCompute(
  kernel: Kernel,
  memory: WebAssembly.Memory,
  { arena, team }: Share,
  plan: Plan,
  openPolicy?: PolicyOpener,
): Promise<Compute> {
  if (team) return createDropCompute(await phyOpener(kernel, memory, arena), team, plan, openPolicy);
  const engines = await backendOf(kernel).open(memory, arena);
  const prepare = (group: SnapshotGroup) => ({
    group,
    engine: engines.snapshots(group.setups, maxSnapshots(group)),
    points: pointsOf(group),
    placeAt: areaMapping(group.area),
  });
  let current: ReturnType<typeof prepare> | undefined;

  return async (round, batch, out) => {
    const numbered = round.index * plan.batchesPerRound + batch;
    const { replicate, first, positions: count, ...outline } = outlineOf(plan, numbered);
    const group = outline.group as SnapshotGroup;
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
