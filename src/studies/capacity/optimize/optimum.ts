import type { Estimate, Interval } from '../../../math/estimate.js';
import type { Mode } from '../../../radio/model/setup.js';
import type { Provenance } from '../../../runtime/result.js';
import type { Scenario } from '../../../scenario/schema.js';
import type { SweepValue } from '../../../scenario/sweep.js';
import type { ResolvedGoal } from './goal.js';

/** One choice of arrays. */
export interface Design {
  /** By dotted key. An array with one position has no spacing. */
  at: Record<string, SweepValue>;
  cost: number;
}

export interface Rival extends Design {
  /** Its metric less the finalist's, paired in the race. */
  difference: Interval;
}

export interface Finalist extends Design {
  /** From fresh random numbers, which played no part in choosing it. */
  estimate: Estimate;
  /** The candidates that the race could not tell from it. */
  rivals: Rival[];
}

export interface Optimum extends Provenance {
  kind: 'optimum';
  /** As it was given, with the goal as its `optimize` section. Valid as input, and gives this result again. */
  scenario: Scenario & { optimize: ResolvedGoal };
  metric: { name: ResolvedGoal['metric']; csit: Mode; outage?: number; unit: string };
  /** The highest within the budget; or the cheapest that reaches the target, and failing that the nearest miss. */
  best: Finalist;
  /** The verdict is on `best.estimate`: `undecided` where its interval holds the target. */
  target?: { value: number; verdict: 'met' | 'undecided' | 'missed' };
  /** By rising cost: each is above everything cheaper. */
  front: Finalist[];
  /** With the race's own estimates, which are rough for those that left it early. */
  candidates: (Design & { estimate: Interval })[];
  snapshots: { race: number; final: number; fullSweep: number };
  /** What to know before trusting the numbers, if anything. */
  warnings?: string[];
}
