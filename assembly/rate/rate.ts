// The last stage: Shannon's bound for the link in each of the thesis's four modes. Its twin is src/reference/rate.ts.
import { doubtUnlessBelow } from '../math/doubt';
import { times } from '../math/lanes';
import { leeway, subbands, tx } from '../spectrum/subbands';
import { placeAnyPorts, rateAnyPorts } from './any-ports';
import { meanWhiteLevel, ports } from './link';
import { placeTwoPorts, rateTwoPorts } from './two-ports';

/** A sub-band's mean strain, up to which single precision keeps a rate within about 0.001 b/s/Hz. */
const MOST_STRAIN = 5000;

/** Products of four powers over the noise must stay within single precision's range. */
export const MOST_LEVEL = 1e8;


@inline function hasClosedForm(): bool {
  return ports == 2 && tx >= 2;
}

/** After `placeLink`. */
export function placeRate(): void {
  if (hasClosedForm()) placeTwoPorts();
  else placeAnyPorts();
}

/** Doubts a sum of strains over the sub-bands that is too great, and returns their mean. */
export function judgeStrain<V>(total: V): V {
  const strain = times(total, 1.0 / subbands);
  doubtUnlessBelow(strain, MOST_STRAIN * leeway());
  doubtUnlessBelow(meanWhiteLevel<V>(), MOST_LEVEL);
  return strain;
}

/** After `writeWhiteLevels`: sets `rates`, and returns a sub-band's mean strain. */
export function rateLink<V>(modes: i32, lastStage: i32): V {
  return judgeStrain(hasClosedForm() ? rateTwoPorts<V>(modes, lastStage) : rateAnyPorts<V>(modes, lastStage));
}
