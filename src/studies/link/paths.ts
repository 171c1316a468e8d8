// The delay and mean power of each path of a link.
import { fromDecibels } from '../../math/portable-math.js';
import { sum } from '../../radio/reference/link.js';
import { MODELS, type LinkParameters } from './models.js';

export interface Paths {
  /** Whether the first path is the direct ray, which does not fade. */
  isLos: boolean;
  delaysSeconds: number[];
  /** Their sum is 1. */
  powers: number[];
}

export function rmsSpread(values: readonly number[], weights: readonly number[]): number {
  const meanOf = (terms: readonly number[]): number => sum(terms.map((term, at) => term * weights[at])) / sum(weights);
  const mean = meanOf(values);
  return Math.sqrt(meanOf(values.map((value) => (value - mean) * (value - mean))));
}

/** TR 38.901, 7.7.3. A new K-factor changes the profile's delay spread, which is then made 1 again (7.7.6). */
export function pathsOf({ model, kFactorDb, delaySpreadSeconds = 0 }: LinkParameters): Paths {
  const { profile } = MODELS[model];
  const isLos = profile?.isLos ?? kFactorDb !== undefined;
  const rows = profile?.clusters ?? new Array<number[]>(isLos ? 2 : 1).fill([0, 0]);
  const [delays, powers] = [rows.map(([delay]) => delay), rows.map(([, powerDb]) => fromDecibels(powerDb))];
  if (kFactorDb !== undefined) powers[0] = fromDecibels(kFactorDb) * sum(powers.slice(1));
  const unitSeconds = delaySpreadSeconds / (profile && kFactorDb !== undefined ? rmsSpread(delays, powers) : 1);
  const total = sum(powers);
  return { isLos, delaysSeconds: delays.map((delay) => delay * unitSeconds), powers: powers.map((own) => own / total) };
}
