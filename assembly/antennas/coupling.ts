// The second stage: each sector's rays as both arrays see them, and which sector serves. Where the ports stand plays no
// part yet, so a sweep over spacings or numbers of antennas shares all of this.
import { Arena } from '../arena';
import { AntennasBlock } from '../generated/blocks';
import { List } from '../list';
import { at, greater, greatestOf, isDouble, isSame, set, splat, times, whereLess } from '../math/lanes';
import { needsDoubleIfNearlyTied } from '../math/precision';
import { fork } from '../math/random';
import { Links } from '../propagation/links';
import {
  CoefficientScratch,
  SiteRays,
  beginSite,
  coupleSector,
  createCoefficientScratch,
  createSiteRays,
} from './coefficients';


@unmanaged export class Coupling {
  block: AntennasBlock;
  links: Links;
  /** A vector for each sector of the network: its mean received power. */
  powers: i32;
  /** One vector: the number of the serving sector. */
  serving: i32;
  /** The links whose matrices the later stages form. */
  sites: List<SiteRays>;
  /** The most sectors that one of those has. */
  maxSiteSectors: i32;
  scratch: CoefficientScratch;
}

export function createCoupling(arena: Arena, block: AntennasBlock, links: Links): Coupling {
  const coupling = arena.create<Coupling>(),
    firstSectors = block.firstSectors;
  coupling.block = block;
  coupling.links = links;
  coupling.powers = arena.vectors(block.sectors.length);
  coupling.serving = arena.vectors(1);
  coupling.scratch = createCoefficientScratch(arena, block);
  coupling.sites = arena.createList<SiteRays>(links.sites.length);
  for (let site = 0; site < links.sites.length; site++) {
    const sectorCount = firstSectors[site + 1] - firstSectors[site];
    coupling.sites[site] = createSiteRays(arena, block, links.sites[site], firstSectors[site], sectorCount);
    coupling.maxSiteSectors = max(coupling.maxSiteSectors, sectorCount);
  }
  return coupling;
}

/** The place of the greatest of a row of powers. Of powers that differ by rounding alone, the first is taken. */
export function strongestOf<V>(powers: i32, count: i32): V {
  let chosen = splat<V>(0),
    best = at<V>(powers);
  for (let index = 1; index < count; index++) {
    const power = at<V>(powers, index);
    chosen = whereLess(isDouble<V>() ? times(best, 1 + 1e-12) : best, power, splat<V>(index), chosen);
    best = greater(best, power);
  }
  for (let index = 0; index < count; index++) needsDoubleIfNearlyTied(at<V>(powers, index), best, times(best, 2e-5));
  return chosen;
}

/** Flags the lanes that a sector of the network serves. */
@inline export function isServedBy<V>(coupling: Coupling, sector: i32): V {
  return isSame(at<V>(coupling.serving), splat<V>(sector));
}

/** The mean power received from the serving sector. */
@inline export function servingPower<V>(coupling: Coupling): V {
  return greatestOf<V>(coupling.powers, coupling.block.sectors.length);
}

export function coupleAntennas<V>(coupling: Coupling): void {
  const sectors = coupling.block.sectors,
    sites = coupling.sites;
  for (let index = 0; index < sites.length; index++) {
    const site = sites[index];
    beginSite(coupling.scratch, site, at<V>(coupling.links.mobile.orientation));
    for (let k = 0; k < site.sectors.length; k++) {
      const sector = site.sectors[k],
        given = sectors[site.firstSector + k];
      fork<V>(sector.stream, site.rays.view, k);
      const power = coupleSector(
        coupling.scratch,
        sector,
        site.rays,
        splat<V>(given.boresight),
        splat<V>(given.amplitude),
      );
      set(coupling.powers, site.firstSector + k, power);
    }
  }
  set(coupling.serving, 0, strongestOf<V>(coupling.powers, sectors.length));
  for (let index = 0; index < sites.length; index++) {
    const site = sites[index];
    for (let k = 0; k < site.sectors.length; k++)
      set(site.sectors[k].serves, 0, isServedBy<V>(coupling, site.firstSector + k));
  }
}
