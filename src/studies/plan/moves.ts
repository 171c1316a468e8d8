// A move sets one sector, or all the sectors of a site alike. This finds the best setting for one.
import { cross, maxIndex, range } from 'd3-array';
import { KNOBS, type Knob } from './options.js';
import type { PlanSite, Setting, SiteState } from './sites.js';

export interface Move {
  site: number;
  sectors: number[];
  /** For each key, its values in rising order. `undefined` stands for the one that each sector has today. */
  axes: { knob: Knob; values: (number | undefined)[] }[];
}

/** A place on each axis. */
export type Steps = number[];

function moveOf({ sectors: all }: PlanSite, site: number, sectors: number[]): Move {
  const own = sectors.map((at) => all[at]);
  const axes = KNOBS.flatMap((knob) => {
    const present = own[0].present[knob] ?? -Infinity;
    const values = (own[0].choices[knob] ?? []).filter(
      (value) =>
        own.every(({ choices }) => choices[knob]?.includes(value)) && own.some((one) => one.present[knob] !== value),
    );
    const [below, above] = [values.filter((value) => value < present), values.filter((value) => value >= present)];
    return values.length > 0 ? [{ knob, values: [...below, undefined, ...above] }] : [];
  });
  return { site, sectors, axes };
}

/** The move of all a candidate's sectors builds it. */
export const movesOf = (sites: PlanSite[]): Move[] =>
  sites.flatMap((site, index) => {
    const all = range(site.sectors.length);
    const groups = all.length > 1 ? [all, ...all.map((at) => [at])] : [all];
    return groups
      .map((sectors) => moveOf(site, index, sectors))
      .filter(({ axes, sectors }) => axes.length > 0 || (site.entries && sectors === all));
  });

const unchangedSteps = ({ axes }: Move): Steps => axes.map(({ values }) => values.indexOf(undefined));

export function stateAfter(site: PlanSite, state: SiteState, { sectors, axes }: Move, steps: Steps): SiteState {
  return site.sectors.map(({ present }, sector): Setting => {
    if (!sectors.includes(sector)) return state[sector];
    const values = axes.map(({ knob, values: own }, at) => [knob, own[steps[at]]] as const);
    return Object.fromEntries(values.filter(([knob, value]) => value !== undefined && value !== present[knob]));
  });
}

/** A coarse grid has at most so many settings, unless there are so many axes that their ends alone make more. */
const COARSE_SETTINGS = 36;
/** A climb looks this many steps to each side, and goes on for at most so many rounds. */
const [REACH, ROUNDS] = [2, 4];

function coarseGrid(move: Move, mostSettings: number): Steps[] {
  const unchanged = unchangedSteps(move);
  const thinned = (count: number): number[][] =>
    move.axes.map(({ values: { length } }, at) => [
      ...new Set([unchanged[at], ...range(count).map((step) => Math.round((step * (length - 1)) / (count - 1)))]),
    ]);
  const sizeOf = (axes: number[][]): number => axes.reduce((size, { length }) => size * length, 1);
  let count = Math.max(2, ...move.axes.map(({ values }) => values.length));
  while (count > 2 && sizeOf(thinned(count)) > mostSettings) count--;
  return thinned(count).reduce<Steps[]>((grid, axis) => cross(grid, axis, (steps, step) => [...steps, step]), [[]]);
}

function stepsAround(move: Move, steps: Steps): Steps[] {
  const unchanged = unchangedSteps(move);
  return move.axes.flatMap(({ values }, axis) =>
    [unchanged[axis], ...range(steps[axis] - REACH, steps[axis] + REACH + 1)]
      .filter((step) => step >= 0 && step < values.length)
      .map((step) => steps.with(axis, step)),
  );
}

/**
 * Climbs from the best of a coarse grid, or from `start`.
 * @param scoresOf Scores many settings in one pass over the points.
 * @param breadth A factor on the size of that grid.
 */
export function bestSteps(move: Move, scoresOf: (settings: Steps[]) => number[], breadth: number, start?: Steps) {
  const tried = new Set<string>();
  let best = { steps: start ?? unchangedSteps(move), score: -Infinity };
  let next = start
    ? [start, unchangedSteps(move), ...stepsAround(move, start)]
    : coarseGrid(move, breadth * COARSE_SETTINGS);
  for (let round = 0; round < ROUNDS; round++) {
    const fresh = next.filter((steps) => !tried.has(String(steps)) && tried.add(String(steps)));
    const scores = fresh.length > 0 ? scoresOf(fresh) : [];
    const at = maxIndex(scores);
    if (!(scores[at] > best.score)) break;
    best = { steps: fresh[at], score: scores[at] };
    next = stepsAround(move, best.steps);
  }
  return best;
}
