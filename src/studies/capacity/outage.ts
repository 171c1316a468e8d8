// Which of a sample's sorted values is its outage capacity, and when the thesis's choice of one is biased.
import { percent, tidy } from '../../math/numbers.js';
import { outageRank } from '../../math/outage-rank.js';

/**
 * The place, from 1 at the smallest, at which sorted draws are read for a level q: q n + ½ (Hazen's; type 5 of Hyndman
 * and Fan, 1996). The mean logarithm of the share below the k-th of n draws is nearly log((k − ½) / n), so this suits
 * the power-law tails of fading.
 */
export const interpolatedRank = (level: number, draws: number): number => Math.min(tidy(level * draws) + 0.5, draws);

/** A level that is off by this share moves a 2 × 2 link's outage capacity by about 3 %. */
const LEVEL_TOLERANCE = 0.075;

/** The level that the draw of rank ⌈q n⌉ really stands for, where that is far from q. */
function biasedLevel(level: number, draws: number): number | undefined {
  const effective = (outageRank(level, draws) - 0.5) / draws;
  return Math.abs(effective / level - 1) > LEVEL_TOLERANCE ? effective : undefined;
}

/** From this many draws on, `biasedLevel` finds none. */
const unbiasedDraws = (level: number): number => Math.ceil(0.5 / LEVEL_TOLERANCE / level);

/** @param noun What the draws are called. */
export function outageBiasText(levels: readonly number[], draws: number, noun: string): string | false {
  const biased = levels.filter((level) => biasedLevel(level, draws) !== undefined);
  if (biased.length === 0) return false;
  const level = Math.min(...biased);
  const effective = biasedLevel(level, draws)!;
  const fault = `With ${draws} ${noun} the ${percent(level)} outage is biased ${effective < level ? 'low' : 'high'}`;
  return `${fault}: its rank stands for about ${percent(effective, 2)}. Take ${unbiasedDraws(level)} ${noun} or more`;
}
