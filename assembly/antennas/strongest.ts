// Keeps the server and the strongest interferers, which differ from lane to lane. Each becomes a site of its own with one
// sector, whose rays are drawn again from the same random numbers. The other interferers become white noise.
import { Arena } from '../arena';
import { AntennasBlock } from '../generated/blocks';
import { List, readInt, writeInt } from '../list';
import {
  VECTOR_BYTES,
  at,
  greatestOf,
  isLess,
  isSame,
  laneAt,
  lanes,
  mul,
  set,
  setLane,
  splat,
  sumOf,
  where,
} from '../math/lanes';
import { fork } from '../math/random';
import { drawRays } from '../propagation/links';
import { SiteView } from '../propagation/mobile';
import { createRays } from '../propagation/rays';
import { ActiveSectors, createActiveSectors, drawActiveSectors } from './active-sectors';
import { SiteRays, beginSite, coupleSector, createSiteRays } from './coefficients';
import { Coupling, strongestOf } from './coupling';
import { gatherRays } from './gather-rays';


@unmanaged export class Strongest {
  /** The server's link, and then the interferers' from the strongest down. */
  links: List<SiteRays>;
  /** For each of those, a flag for the lanes in which it interferes. A lane may have fewer interferers than are kept. */
  flags: i32;
  /** Over all sectors of the network. */
  active: ActiveSectors;
  /** For each sector of the network, its power if it interferes and has not been kept. Otherwise 0. */
  remainingPowers: i32;
  /** One vector: the sum of those, once the strongest are kept. */
  whitePower: i32;
  /** For each link, a vector of each lane's sector. */
  sectors: i32;
  /** Vectors for one link: that sector's boresight and amplitude. */
  boresight: i32;
  amplitude: i32;
  /** A word for each lane: the number of that sector's site. */
  siteNumbers: i32;
}

export function createStrongest(arena: Arena, block: AntennasBlock): Strongest {
  const strongest = arena.create<Strongest>(),
    count = 1 + block.strongest.count;
  strongest.links = arena.createList<SiteRays>(count);
  for (let rank = 0; rank < count; rank++) {
    strongest.links[rank] = createSiteRays(
      arena,
      block,
      createRays(arena, block.links, arena.vectors(SiteView.Size)),
      rank,
      1,
    );
    strongest.links[rank].sectors[0].isMixed = block.hasOwnAntennas;
  }
  strongest.flags = arena.vectors(count);
  strongest.active = createActiveSectors(arena, block.sectors.length);
  strongest.remainingPowers = arena.vectors(block.sectors.length);
  strongest.whitePower = arena.vectors(1);
  strongest.sectors = arena.vectors(count);
  strongest.boresight = arena.vectors(1);
  strongest.amplitude = arena.vectors(1);
  strongest.siteNumbers = arena.vectors(1);
  return strongest;
}

/** Gives one lane of a link the view of its sector's site, and that sector's stream, boresight and amplitude. */
function gatherLane<V>(strongest: Strongest, coupling: Coupling, link: SiteRays, lane: i32): void {
  const number = <i32>laneAt<V>(strongest.sectors + link.firstSector * VECTOR_BYTES, lane),
    sector = coupling.block.sectors[number];
  const from = coupling.links.sites[sector.site].view,
    to = link.rays.view;
  const wordBytes = SiteView.DistanceMetres * VECTOR_BYTES;
  for (let offset = 0; offset < wordBytes; offset += VECTOR_BYTES)
    writeInt(to + offset, lane, readInt(from + offset, lane));
  for (let offset = wordBytes; offset < SiteView.Size * VECTOR_BYTES; offset += VECTOR_BYTES)
    setLane<V>(to + offset, lane, laneAt<V>(from + offset, lane));
  fork<f64>(link.sectors[0].stream + 4 * lane, to + 4 * lane, sector.stream);
  link.sectors[0].setBlock(lane, sector);
  writeInt(strongest.siteNumbers, lane, sector.site);
  setLane<V>(strongest.boresight, lane, sector.boresight);
  setLane<V>(strongest.amplitude, lane, sector.amplitude);
}

function coupleLink<V>(strongest: Strongest, coupling: Coupling, rank: i32, sector: V): void {
  const link = strongest.links[rank];
  set(strongest.sectors, rank, sector);
  for (let lane = 0; lane < lanes<V>(); lane++) gatherLane<V>(strongest, coupling, link, lane);
  if (coupling.links.block.models.length > 1) gatherRays<V>(link.rays, coupling.links.sites, strongest.siteNumbers);
  else drawRays<V>(link.rays, coupling.links);
  beginSite(coupling.scratch, link, at<V>(coupling.links.mobile.orientation));
  coupleSector(
    coupling.scratch,
    link.sectors[0],
    link.rays,
    at<V>(strongest.boresight),
    at<V>(strongest.amplitude),
    false,
  );
  set(link.sectors[0].serves, 0, splat<V>(rank == 0 ? 1 : 0));
}

/** Once every sector's power and the server are known. */
export function coupleStrongest<V>(strongest: Strongest, coupling: Coupling): void {
  const sectorCount = coupling.block.sectors.length,
    remaining = strongest.remainingPowers,
    zero = splat<V>(0);
  drawActiveSectors<V>(strongest.active, coupling.block.strongest.activity, coupling);
  for (let sector = 0; sector < sectorCount; sector++)
    set(remaining, sector, mul(at<V>(strongest.active.flags, sector), at<V>(coupling.powers, sector)));
  set(strongest.flags, 0, zero);
  coupleLink(strongest, coupling, 0, at<V>(coupling.serving));
  for (let rank = 1; rank < strongest.links.length; rank++) {
    const chosen = strongestOf<V>(remaining, sectorCount);
    set(strongest.flags, rank, isLess(zero, greatestOf<V>(remaining, sectorCount)));
    for (let sector = 0; sector < sectorCount; sector++)
      set(remaining, sector, where(isSame(chosen, splat<V>(sector)), zero, at<V>(remaining, sector)));
    coupleLink(strongest, coupling, rank, chosen);
  }
  set(strongest.whitePower, 0, sumOf<V>(remaining, sectorCount));
}
