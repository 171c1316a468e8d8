// How a claim in words is judged from estimates.
import type { Interval } from '../../../math/estimate.js';
import { rounded, signed } from '../../../math/numbers.js';
import type { SweepResult } from '../result.js';
import type { SweepName } from './sweeps.js';

export type Verdict = 'holds' | 'holds in part' | 'fails' | 'too close to call';

export interface Rule {
  text: string;
  judge(estimate: Interval): Verdict;
}

export interface Check {
  /** With its unit. */
  quantity: string;
  estimate: Interval;
  rule: Rule;
}

export interface Claim {
  section: string;
  says: string;
  needs: SweepName[];
  /** Takes the results of `needs`, in their order. */
  checks(...results: SweepResult[]): Check[];
}

export interface Finding {
  section: string;
  says: string;
  verdict: Verdict;
  checks: (Interval & { quantity: string; rule: string; verdict: Verdict })[];
}

/** How far a round figure in the thesis's text may be from ours, as a share of it. */
const ROUND_FIGURE = 0.1;
/** The thesis's own 95 % interval, as a share of its mean (annex D). */
const THESIS_ERROR = 0.012;
/** An interval wider than this share of a tabled value would overlap it too easily to count. */
const TOO_WIDE = 0.05;

export const VERDICT_RULES =
  'A check holds if our whole 95 % interval is inside its range, fails if the whole interval is outside, and is ' +
  `otherwise too close to call. A round figure of the thesis stands for the range within ${100 * ROUND_FIGURE} % of it. ` +
  `A tabled value holds if our interval overlaps the thesis’s own (±${100 * THESIS_ERROR} %) and is narrower than ` +
  `±${100 * TOO_WIDE} %. A claim holds if all its checks hold. If some fail, it holds in part where another holds, and ` +
  'fails otherwise. Any other claim is too close to call. The ranges that stand for words such as “steeply” are ours.';

const show = (value: number): string => signed(rounded(value, 4));

export function between(least: number, most: number, text = `${show(least)} to ${show(most)}`): Rule {
  return {
    text,
    judge({ mean, halfWidth }) {
      if (mean - halfWidth > least && mean + halfWidth < most) return 'holds';
      return mean + halfWidth <= least || mean - halfWidth >= most ? 'fails' : 'too close to call';
    },
  };
}

export const above = (least: number): Rule => between(least, Infinity, `above ${show(least)}`);
export const below = (most: number): Rule => between(-Infinity, most, `below ${show(most)}`);
export const about = (figure: number): Rule => between(figure * (1 - ROUND_FIGURE), figure * (1 + ROUND_FIGURE));

export function tabled(value: number): Rule {
  return {
    text: `overlaps ${value} ± ${rounded(value * THESIS_ERROR, 2)}`,
    judge({ mean, halfWidth }) {
      if (Math.abs(mean - value) > halfWidth + THESIS_ERROR * value) return 'fails';
      return halfWidth < TOO_WIDE * value ? 'holds' : 'too close to call';
    },
  };
}

export const check = (quantity: string, estimate: Interval, rule: Rule): Check => ({ quantity, estimate, rule });

export function judge({ section, says, checks }: Claim, results: SweepResult[]): Finding {
  const judged = checks(...results).map(({ quantity, estimate: { mean, halfWidth }, rule }) => ({
    quantity,
    mean,
    halfWidth,
    rule: rule.text,
    verdict: rule.judge({ mean, halfWidth }),
  }));
  const count = (verdict: Verdict): number => judged.filter((each) => each.verdict === verdict).length;
  const contradicted = count('holds') > 0 ? 'holds in part' : 'fails';
  const verdict = count('fails') > 0 ? contradicted : count('holds') === judged.length ? 'holds' : 'too close to call';
  return { section, says, verdict, checks: judged };
}
