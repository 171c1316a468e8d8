// The ground that is nearest to each site.
import { max } from 'd3-array';
import type { Point } from '../model/setup.js';
import { SiteIndex } from './nearby-sites.js';
import { distanceBetween, voronoiCell } from './polygon.js';

/** So many of the nearest sites nearly always decide a cell. */
const LIKELY_NEIGHBOURS = 64;

/** Gives a site's Voronoi cell within a convex `frame`, in a time that hardly grows with the network. */
export function cellFinder(sites: readonly Point[], frame: Point[]): (site: Point) => Point[] {
  const index = new SiteIndex(sites);
  const placesOf = (numbers: number[]): Point[] => numbers.map((number) => sites[number]);
  return (site) => {
    const nearest = index.nearest(site, LIKELY_NEIGHBOURS).sort((one, other) => one - other);
    const cell = voronoiCell(site, placesOf(nearest), frame);
    // Another site cuts the cell only if it is less than twice as far as one of its corners.
    const reachMetres = 2 * (max(cell, (corner) => distanceBetween(site, corner)) ?? 0);
    const others = index.within(site, reachMetres).filter((number) => !nearest.includes(number));
    return voronoiCell(site, placesOf(others), cell);
  };
}
