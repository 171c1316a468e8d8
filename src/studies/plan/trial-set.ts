// Trials on several independent samples of the demand, each with draws of its own. Their spread gives a gain's error.
import { deviation, mean, range, sum } from 'd3-array';
import { POINT_SETS } from '../../math/point-sets.js';
import { streamOfSeed } from '../../math/random.js';
import { wholeMapping, type DemandPoint } from '../../radio/geometry/polygon-area.js';
import type { Planned } from '../map/figures.js';
import { cornersOf, toGround } from '../map/grid.js';
import type { MapLayout } from '../map/layout.js';
import type { SiteState } from './sites.js';
import { Trials, type Gain, type TrialSubject } from './trials.js';

export interface CheckedGain extends Gain {
  /** The standard error of `likely`. */
  error: number;
}

/** As much of a map's layout as says where the demand is. */
export interface SampledLayout extends Pick<MapLayout, 'demands' | 'grid' | 'outline'> {
  plans: Pick<Planned, 'origin'>[];
}

const PACE_POINTS = 256;

/** All of the demand's points if they are no more than `count`, and otherwise an even sample of the demand or the area. */
function samplePoints(
  { plans, demands: [demand], grid, outline }: SampledLayout,
  count: number,
  seed: number,
): DemandPoint[] {
  if (demand && demand.points.length <= count) {
    const total = sum(demand.points, ({ weight }) => weight);
    return demand.points.map(({ x, y, weight }) => ({ x, y, weight: weight / total }));
  }
  const pointAt = wholeMapping({
    polygons: [{ outline: (outline ?? cornersOf(grid)).map((corner) => toGround(corner, plans[0].origin)) }],
    demand: demand && { points: demand.points, cellMetres: 0 },
  });
  const random = streamOfSeed(seed);
  return range(count).map((index) => ({
    ...pointAt(...POINT_SETS.stratified([random.bits(0), random.bits(1)], index)),
    weight: 1 / count,
  }));
}

export class TrialSet {
  /** How many states it has tried. */
  tried = 0;

  private constructor(private readonly parts: Trials[]) {}

  /** @param seeds One for each sample. They share `count` points. */
  static async open(
    subject: TrialSubject,
    layout: SampledLayout,
    seeds: number[],
    count: number,
    pace?: () => Promise<void>,
  ) {
    const parts = seeds.map((seed) => new Trials(subject, seed));
    for (const [part, trials] of parts.entries()) {
      for (const [at, point] of samplePoints(layout, Math.ceil(count / seeds.length), seeds[part]).entries()) {
        if (at % PACE_POINTS === 0) await pace?.();
        trials.addPoint(point);
      }
    }
    return new TrialSet(parts);
  }

  neighboursOf(site: number): Set<number> {
    return new Set(this.parts.flatMap((trials) => [...trials.neighboursOf(site)]));
  }

  set(site: number, state: SiteState): void {
    for (const trials of this.parts) trials.set(site, state);
  }

  gains(site: number, states: SiteState[], leastShare?: number): CheckedGain[] {
    const byPart = this.parts.map((trials) => trials.gains(site, states, leastShare));
    this.tried += states.length;
    return states.map((_, at) => ({
      likely: mean(byPart, (gains) => gains[at].likely)!,
      counted: mean(byPart, (gains) => gains[at].counted)!,
      error: (deviation(byPart, (gains) => gains[at].likely) ?? 0) / Math.sqrt(byPart.length),
    }));
  }
}
