// Which sectors a sample of a drive test may be of, by what it says of its cell.
import { group, range } from 'd3-array';
import { SiteIndex } from '../../radio/geometry/nearby-sites.js';
import { distanceBetween } from '../../radio/geometry/polygon.js';
import type { Sample } from '../../scenario/readers/drive-test.js';
import { nameKey } from '../../scenario/sites.js';
import type { Network } from './predictor.js';

/** A sample that is farther from every site that it may be of is of another place. */
export const FARTHEST_METRES = 30_000;
/** A logged mast is the site that stands so near it. */
const SAME_MAST_METRES = 200;

/** The indices of some sectors. The same sectors are the same list, and `any` has them all. */
type Sectors = number[];

export function cellFinder({ scenario, built, sectors }: Network) {
  const any: Sectors = range(sectors.length);
  const byName = group(any, (index) => nameKey(sectors[index].name));
  const bySite = group(any, (index) => nameKey(sectors[index].site.name));
  const byPci = group(any, (index) => {
    const { site, stream } = sectors[index];
    return scenario.listedSites?.[site.stream]?.sectors?.[stream]?.pci;
  });
  const sites = new SiteIndex(built.sites);

  function said({ names, site, pci, mast }: Sample): Sectors | 'otherPlace' | undefined {
    // Where every site numbers its own sectors, the list names them as "Castle-1".
    const keys = (site ? [...names.map((name) => `${site}-${name}`), ...names, site] : names).map(nameKey);
    const named = (among: Map<string, Sectors>) => keys.map((key) => among.get(key)).find(Boolean);
    const found = named(byName) ?? (pci === undefined ? undefined : byPci.get(pci)) ?? named(bySite);
    if (found || !mast) return found;
    const [near] = Number.isFinite(mast.x) ? sites.nearest(mast, 1).map((index) => built.sites[index]) : [];
    return near && distanceBetween(near, mast) <= SAME_MAST_METRES ? bySite.get(nameKey(near.name)) : 'otherPlace';
  }

  /** Or why the sample is left out. A neighbour that is not known cannot be the best server. */
  function sectorsOf(sample: Sample): Sectors | 'otherPlace' | 'otherCell' {
    const found = said(sample);
    if (found === 'otherPlace' || !Number.isFinite(sample.x)) return 'otherPlace';
    const near =
      found?.map((index) => sectors[index].site) ?? sites.nearest(sample, 1).map((site) => built.sites[site]);
    if (!near.some((site) => distanceBetween(site, sample) <= FARTHEST_METRES)) return 'otherPlace';
    return found ?? (sample.isNeighbour ? 'otherCell' : any);
  }
  return { any, sectorsOf };
}
