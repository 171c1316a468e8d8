// The second stage: each sector's rays as both arrays see them, and which sector serves. Where the ports stand plays no
// part yet, so a sweep over spacings or numbers of antennas shares all of this.
import { Arena } from '../arena';
import { AntennasBlock } from '../generated/blocks';
import { List, exists } from '../list';
import { at, greater, greatestOf, isDouble, isSame, lanes, set, splat, times, whereLess } from '../math/lanes';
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
import { Strongest, coupleStrongest, createStrongest } from './strongest';


@unmanaged export class Coupling {
  block: AntennasBlock;
  links: Links;
  /** A vector for each sector of the network: its mean received power. */
  powers: i32;
  /** One vector: the number of the serving sector. */
  serving: i32;
  /** The links whose matrices the later stages form: every site's, or those of `strongest`. */
  sites: List<SiteRays>;
  /** The most sectors that one of those has. */
  maxSiteSectors: i32;
  /** It exists if only the strongest interferers are kept. */
  strongest: Strongest;
  /** Then every site is first coupled here, in turn, for its sectors' powers alone. */
  passingSite: SiteRays;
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
  for (let site = 0; site < links.sites.length; site++)
    coupling.maxSiteSectors = max(coupling.maxSiteSectors, firstSectors[site + 1] - firstSectors[site]);
  if (exists(block.strongest)) {
    coupling.passingSite = createSiteRays(arena, block, links.sites[0], 0, coupling.maxSiteSectors);
    coupling.strongest = createStrongest(arena, block);
    coupling.sites = coupling.strongest.links;
    coupling.maxSiteSectors = 1;
    return coupling;
  }
  coupling.sites = arena.createList<SiteRays>(links.sites.length);
  for (let site = 0; site < links.sites.length; site++)
    coupling.sites[site] = createSiteRays(
      arena,
      block,
      links.sites[site],
      firstSectors[site],
      firstSectors[site + 1] - firstSectors[site],
    );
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

function coupleSite<V>(coupling: Coupling, site: SiteRays, index: i32): void {
  const block = coupling.block,
    first = block.firstSectors[index],
    rays = coupling.links.sites[index];
  site.rays = rays;
  beginSite(coupling.scratch, site, at<V>(coupling.links.mobile.orientation));
  for (let number = first; number < block.firstSectors[index + 1]; number++) {
    const sector = site.sectors[number - first],
      given = block.sectors[number];
    fork<V>(sector.stream, rays.view, given.stream);
    for (let lane = 0; lane < lanes<V>(); lane++) sector.setBlock(lane, given);
    set(
      coupling.powers,
      number,
      coupleSector(
        coupling.scratch,
        sector,
        rays,
        splat<V>(given.boresight),
        splat<V>(given.amplitude),
        exists(coupling.strongest),
      ),
    );
  }
}

export function coupleAntennas<V>(coupling: Coupling): void {
  const sites = coupling.sites,
    keepsAll = !exists(coupling.strongest);
  for (let index = 0; index < coupling.links.sites.length; index++)
    coupleSite<V>(coupling, keepsAll ? sites[index] : coupling.passingSite, index);
  set(coupling.serving, 0, strongestOf<V>(coupling.powers, coupling.block.sectors.length));
  if (!keepsAll) return coupleStrongest<V>(coupling.strongest, coupling);
  for (let index = 0; index < sites.length; index++) {
    const site = sites[index];
    for (let k = 0; k < site.sectors.length; k++)
      set(site.sectors[k].serves, 0, isServedBy<V>(coupling, site.firstSector + k));
  }
}
