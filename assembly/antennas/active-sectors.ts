// Which sectors interfere: those that do not serve, are in the server's band, and are sending in this snapshot.
import { SectorDraw } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { ActivityBlock } from '../generated/blocks';
import { at, isLess, isSame, mul, mulAdd, not, set, splat } from '../math/lanes';
import { STREAM_BYTES, fork, uniform } from '../math/random';
import { Coupling, isServedBy } from './coupling';


@unmanaged export class ActiveSectors {
  /** A flag for each sector. */
  flags: i32;
  /** One vector: the mean power that is received from them all. */
  power: i32;
  /** Scratch for one sector's random stream. */
  stream: i32;
}

export function createActiveSectors(arena: Arena, sectorCount: i32): ActiveSectors {
  const active = arena.create<ActiveSectors>();
  active.flags = arena.vectors(sectorCount);
  active.power = arena.vectors(1);
  active.stream = arena.take(1, STREAM_BYTES);
  return active;
}

export function drawActiveSectors<V>(active: ActiveSectors, activity: ActivityBlock, coupling: Coupling): void {
  const bands = activity.bands,
    sites = coupling.links.sites,
    firstSectors = coupling.block.firstSectors;
  let servingBand = splat<V>(0),
    power = splat<V>(0);
  for (let sector = 0; sector < bands.length; sector++)
    servingBand = mulAdd(isServedBy<V>(coupling, sector), splat<V>(bands[sector]), servingBand);
  for (let site = 0; site < sites.length; site++) {
    for (let sector = firstSectors[site]; sector < firstSectors[site + 1]; sector++) {
      let isActive = not(isServedBy<V>(coupling, sector));
      if (bands.length) isActive = mul(isActive, isSame(servingBand, splat<V>(bands[sector])));
      if (activity.load < 1) {
        fork<V>(active.stream, sites[site].view, coupling.block.sectors[sector].stream);
        isActive = mul(isActive, isLess(uniform<V>(active.stream, SectorDraw.Activity), splat<V>(activity.load)));
      }
      set(active.flags, sector, isActive);
      power = mulAdd(isActive, at<V>(coupling.powers, sector), power);
    }
  }
  set(active.power, 0, power);
}
