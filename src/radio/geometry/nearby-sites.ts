// A spatial index of a network's sites. A place has a few sites near it, and the many beyond those act on it in clumps.
import { range } from 'd3-array';
import { quadtree, type Quadtree, type QuadtreeInternalNode, type QuadtreeLeaf } from 'd3-quadtree';
import type { Point } from '../model/setup.js';
import { distanceBetween } from './polygon.js';

type Node = QuadtreeInternalNode<number> | QuadtreeLeaf<number>;

/** Some sites, at the centre of their weights. */
type Clump = Point & { weight: number };

/** A square of the tree acts as one site once its side is under this share of its distance (Barnes and Hut, Nature 324, 1986). */
const OPENING_RATIO = 0.3;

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

function clumpOf(parts: Clump[]): Clump {
  const weight = parts.reduce((total, part) => total + part.weight, 0);
  const mean = (axis: 'x' | 'y'): number => parts.reduce((total, part) => total + part.weight * part[axis], 0) / weight;
  return weight > 0 ? { x: mean('x'), y: mean('y'), weight } : parts[0];
}

/** Sites are named by their places in the list. */
export class SiteIndex {
  private readonly tree: Quadtree<number>;
  private readonly clumps = new Map<Node, Clump>();
  /** All sites, in an order in which those that follow each other mostly stand together. */
  readonly order: number[] = [];

  /** @param weightOf What a site counts for in `sumBeyond`, such as its power. */
  constructor(
    private readonly sites: readonly Point[],
    weightOf: (site: number) => number = () => 1,
  ) {
    this.tree = quadtree(
      range(sites.length),
      (site) => sites[site].x,
      (site) => sites[site].y,
    );
    this.tree.visitAfter((node) => {
      const parts = node.length
        ? node.flatMap((child) => (child ? [this.clumps.get(child)!] : []))
        : sitesIn(node).map((site) => ({ x: sites[site].x, y: sites[site].y, weight: weightOf(site) }));
      this.clumps.set(node, clumpOf(parts));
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

  /** Σ weight × `gainAt`(distance), over the sites that are farther than `metres` from a point. It takes about log n steps. */
  sumBeyond(point: Point, metres: number, gainAt: (metres: number) => number): number {
    let total = 0;
    this.tree.visit((node, left, bottom, right, top) => {
      const least = distanceToSquare(point, left, bottom, right, top);
      if (node.length && (least <= metres || right - left > OPENING_RATIO * least)) return false;
      const clump = this.clumps.get(node)!;
      const distance = distanceBetween(node.length ? clump : this.sites[node.data], point);
      if (distance > metres) total += clump.weight * gainAt(distance);
      return true;
    });
    return total;
  }
}
