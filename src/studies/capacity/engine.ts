// From a batch of positions to its summary.
import { InputError } from '../../errors.js';
import { backendOf } from '../../kernel/backend.js';
import { terrainBytes } from '../../kernel/terrain.js';
import { companionPoint, POINT_SETS } from '../../math/point-sets.js';
import { areaMapping } from '../../radio/geometry/area.js';
import type { PathStore } from '../../radio/model/paths.js';
import { openPathsOf, type Engine } from '../../runtime/executors/engine.js';
import { maxSummaryLength, writeSummary } from '../../runtime/summary/summary.js';
import { createLocalEngine, isLarge, localListBytes } from './local-network.js';
import type { SnapshotWork } from './plan.js';
import { quantitiesOf } from './quantities.js';

const maxSnapshots = ({ batchItems, draws }: SnapshotWork): number => batchItems * draws;

const pointsOf = ({ metrics }: SnapshotWork) =>
  metrics.map((own) => ({ point: own.point, quantities: quantitiesOf(own) }));

/** Maps the unit square onto a file's places, each as likely as any other. */
const placeMapping =
  (store: PathStore): ReturnType<typeof areaMapping> =>
  (across) => ({ ...store.placeAt(Math.floor(across * store.count)), region: 0 });

export const ENGINE: Engine<SnapshotWork> = {
  async footprint(kernel, groups) {
    let arenaBytes = 0;
    let summaryLength = 0;
    for (const group of groups) {
      const wholeBytes = await backendOf(kernel).arenaBytes(group.setups, maxSnapshots(group), group.draws);
      arenaBytes = Math.max(arenaBytes, wholeBytes + localListBytes(group.setups));
      summaryLength = Math.max(summaryLength, maxSummaryLength(pointsOf(group), group.batchItems, group.draws));
    }
    const refusal = (need: string) =>
      new InputError(`This run needs ${need}. Take fewer points, antennas or sub-bands.`);
    // A thread's terrains lie outside its arena, and are claimed so that no more threads start than they fit in.
    arenaBytes += terrainBytes(groups.flatMap(({ setups }) => setups.map(({ land }) => land)));
    return { arenaBytes, summaryLength, refusal };
  },

  async open({ kernel, memory, share, host }, groups) {
    const stores = await openPathsOf(
      host,
      groups.map(({ setups }) => setups[0]),
    );
    const engines = await backendOf(kernel).open(memory, share.arena);
    const prepare = (group: SnapshotWork, store?: PathStore) => ({
      group,
      engine: group.setups.some(isLarge)
        ? createLocalEngine(group.setups, (setups) => engines.snapshots(setups, group.draws))
        : engines.snapshots(group.setups, maxSnapshots(group), group.draws),
      points: pointsOf(group),
      placeAt: store ? placeMapping(store) : areaMapping(group.area),
    });
    let current: ReturnType<typeof prepare> | undefined;

    return ({ batch, groupIndex, replicate, first, count, stream: { key, scramble } }, out) => {
      if (current?.group !== groups[groupIndex]) current = prepare(groups[groupIndex], stores[groupIndex]);
      const { group, engine, points, placeAt } = current;
      const { draws, method } = group;
      const pointSet = POINT_SETS[method];
      const users = group.setups[0].users?.count ?? 1;
      const positions = [];
      for (let index = first; index < first + count; index++) {
        const place = placeAt(...pointSet(scramble, index));
        const others = [];
        for (let user = 1; user < users; user++)
          others.push(placeAt(...companionPoint(pointSet, scramble, index, user)));
        positions.push({ ...place, index, others });
      }
      const snapshots = engine.run({ key, positions, draws, stratified: method === 'stratified' });
      return writeSummary(out, { batch, replicate, places: positions, draws }, points, snapshots);
    };
  },
};
