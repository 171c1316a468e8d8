// From an inspected snapshot, which has every sector's taps, to the serving sector and the active interferers.
import { Stream } from '../../math/random.js';
import { portCount } from '../model/antenna.js';
import type { Batch, Position, SnapshotDetail } from '../model/engine.js';
import { streamOf } from '../model/sectors.js';
import type { Setup } from '../model/setup.js';
import { interferersOf } from './interferers.js';

/** For the first draw at a position. An interferer that beamforms has taps of one column. */
export function activeSectors(setup: Setup, key: Batch['key'], position: Position, detail: SnapshotDetail) {
  const shape = [portCount(setup.ms), portCount(setup.bs)] as const;
  const snapshot = new Stream(...key).fork(position.index).fork(0);
  let [index, at] = [0, 0];
  const sectors = setup.network.sites.flatMap((site, s) =>
    site.sectors.map((sector, k) => ({
      index: index++,
      sector,
      random: snapshot.fork(streamOf(site, s)).fork(streamOf(sector, k)),
      link: detail.links[s],
      taps: Array.from(detail.links[s].delaysSeconds, () => ({
        shape,
        data: detail.taps.subarray(at, (at += 2 * shape[0] * shape[1])),
      })),
    })),
  );
  const serving = sectors[detail.serving];
  return { serving, interferers: interferersOf(setup, sectors, serving) };
}
