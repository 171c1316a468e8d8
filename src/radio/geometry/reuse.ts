// Frequency reuse 3: which third of the band each sector has.
import type { Point } from '../model/setup.js';

type Banded = Point & { sectors: { boresightDeg: number; band?: number }[] };

/** Sectors are ordered from a bearing just west of north, so that one which points north is first at every site. */
const FIRST_BEARING_DEG = 97;

const turnTo = (boresightDeg: number): number => (((FIRST_BEARING_DEG - boresightDeg) % 360) + 360) % 360;

/** A site's sectors take the thirds in turn, clockwise from north. */
export function reuseBySector<Site extends Banded>(site: Site): Site {
  const turns = site.sectors.map(({ boresightDeg }) => turnTo(boresightDeg));
  const clockwise = turns.map((_, index) => index).sort((a, b) => turns[a] - turns[b]);
  return { ...site, sectors: site.sectors.map((sector, index) => ({ ...sector, band: clockwise.indexOf(index) % 3 })) };
}

/** On the hexagonal grid, no two neighbouring sites have the same third. */
export function reuseBySite<Site extends Banded>(site: Site, siteDistance: number): Site {
  // Steps along the bearings 30° and 90°.
  const first = Math.round((2 * site.x) / (Math.sqrt(3) * siteDistance));
  const second = Math.round(site.y / siteDistance - first / 2);
  const band = (((first - second) % 3) + 3) % 3;
  return { ...site, sectors: site.sectors.map((sector) => ({ ...sector, band })) };
}

/** On a hall's square grid, the thirds run along diagonals, so that no two sites side by side have the same. */
export function reuseInHall<Site extends Banded>(sites: Site[], siteDistance: number): Site[] {
  return sites.map((site) => {
    const band = Math.round((site.x - sites[0].x + site.y - sites[0].y) / siteDistance) % 3;
    return { ...site, sectors: site.sectors.map((sector) => ({ ...sector, band })) };
  });
}
