import type { ScmPropagation } from './scm.js';
import type { Setup } from './setup.js';
import { RAYS_PER_CLUSTER, SUB_CLUSTERS, clusterCount, type Tr38901Propagation } from './tr38901.js';

/** A model of a link's loss, delays, powers and angles, with its parameters. */
export type Propagation = ScmPropagation | Tr38901Propagation;

/** How many rays each of a link's taps has. Rays are numbered through the taps, and a direct ray is the last tap. */
export function raysByTap({ propagation, fading }: Pick<Setup, 'propagation' | 'fading'>): number[] {
  if (propagation.model === 'scm') {
    const path = fading === 'rays' ? propagation.midPaths.map(({ rays }) => rays.length) : [1];
    const scattered = Array.from({ length: propagation.paths }, () => path).flat();
    return propagation.lineOfSight ? [...scattered, 1] : scattered;
  }
  if (!propagation.fastFading) return [1];
  const split = SUB_CLUSTERS.map(({ rays }) => rays.length);
  return [...split, ...split, ...new Array<number>(clusterCount(propagation) - 2).fill(RAYS_PER_CLUSTER), 1];
}
