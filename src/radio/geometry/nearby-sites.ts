// A spatial index of a network's sites.
import { range } from 'd3-array';
import { quadtree, type Quadtree, type QuadtreeLeaf } from 'd3-quadtree';
import type { Point } from '../model/setup.js';
import { distanceBetween } from './polygon.js';

function sitesIn(leaf: QuadtreeLeaf<number>): number[] {
  const sites = [leaf.data];
  for (let next = leaf.next; next; next = next.next) sites.push(next.data);
  return sites;
}

function distanceToSquare({ x, y }: Point, left: number, bottom: number, right: number, top: number): number {
  const across = Math.max(left - x, 0, x - right);
  const up = Math.max(bottom - y, 0, y - top);
  return Math.sqrt(across * across + up * up);
}

/** Sites are named by their places in the list. */
export class SiteIndex {
  private readonly tree: Quadtree<number>;
  /** All sites, in an order in which those that follow each other mostly stand together. */
  readonly order: number[] = [];

  constructor(private readonly sites: readonly Point[]) {
    this.tree = quadtree(
      range(sites.length),
      (site) => sites[site].x,
      (site) => sites[site].y,
    );
    this.tree.visitAfter((node) => {
      if (!node.length) this.order.push(...sitesIn(node));
    });
  }

  /** The sites that are at most so far from a point, in the order of the list. */
  within(point: Point, metres: number): number[] {
    const found: number[] = [];
    this.tree.visit((node, left, bottom, right, top) => {
      if (!node.length && distanceBetween(this.sites[node.data], point) <= metres) found.push(...sitesIn(node));
      return distanceToSquare(point, left, bottom, right, top) > metres;
    });
    return found.sort((one, other) => one - other);
  }

  /** The `count` sites nearest to a point, the nearest first. Of sites that are equally far, the earlier comes first. */
  nearest(point: Point, count: number): number[] {
    const metresTo = (site: number): number => distanceBetween(this.sites[site], point);
    let found: number[] = [];
    const wanted = Math.min(count, this.sites.length);
    for (let metres = metresTo(this.tree.find(point.x, point.y)!) + 1; found.length < wanted; metres *= 2)
      found = this.within(point, metres);
    return found
      .map((site) => ({ site, metres: metresTo(site) }))
      .sort((one, other) => one.metres - other.metres)
      .slice(0, count)
      .map(({ site }) => site);
  }
}
