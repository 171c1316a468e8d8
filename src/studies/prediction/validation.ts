// Tunes on some blocks of a drive test and judges on the others, in turn. The same folds give the intervals, by the
// jackknife that leaves out one group at a time (Kott, Journal of Official Statistics 17, 2001).
import { greatest, mean, range, sum } from 'd3-array';
import type { OptionalInterval } from '../../math/estimate.js';
import { streamOfSeed } from '../../math/random.js';
import { studentT95 } from '../../math/student.js';
import { fittedDb, fitTuning, type Fit } from './fit.js';
import type { Candidate, Square } from './squares.js';

const MOST_FOLDS = 20;
/** A tuning changes which site is a square's best server, and that changes the tuning. This settles in a few rounds. */
const MOST_ROUNDS = 5;

export type Adjustment = Parameters<typeof fittedDb>[0];

export const serverUnder = (fit: Adjustment, { candidates }: Square): Candidate =>
  greatest(candidates, (own) => own.powerDbm - fittedDb(fit, own))!;

function fitSquares(squares: Square[]): Fit {
  let servers = squares.map(({ candidates }) => candidates[0]);
  for (let round = 1; ; round++) {
    const fit = fitTuning(servers);
    const next = squares.map((square) => serverUnder(fit, square));
    if (round === MOST_ROUNDS || next.every((server, at) => server === servers[at])) return fit;
    servers = next;
  }
}

function halfWidthOf(values: (number | undefined)[]): number | null {
  if (values.includes(undefined)) return null;
  const middle = mean(values)!;
  const squares = sum(values as number[], (value) => (value - middle) * (value - middle));
  return studentT95(values.length - 1) * Math.sqrt((squares * (values.length - 1)) / values.length);
}

/** @param pace It is awaited between two fits. */
export async function crossValidate(squares: Square[], blocks: number, seed: number, pace: () => Promise<void>) {
  const folds = Math.min(blocks, MOST_FOLDS);
  const order = streamOfSeed(seed).shuffled(range(blocks), 0);
  const foldOf = ({ candidates }: Square): number => order[candidates[0].block] % folds;
  const fit = fitSquares(squares);
  const without: Fit[] = [];
  for (let fold = 0; fold < folds; fold++) {
    await pace();
    without.push(fitSquares(squares.filter((square) => foldOf(square) !== fold)));
  }
  const heldOutDb = squares.map((square) => {
    const own = without[foldOf(square)];
    const server = serverUnder(own, square);
    return fittedDb(own, server) - server.excessDb;
  });
  const rmsWithout = (fold?: number): number =>
    Math.sqrt(mean(heldOutDb, (error, at) => (foldOf(squares[at]) === fold ? undefined : error * error))!);
  const estimate = (value: number, replicates: (number | undefined)[]): OptionalInterval => ({
    mean: value,
    halfWidth: halfWidthOf(replicates),
  });
  return {
    fit,
    /** For each square, the predicted loss less the measured. */
    heldOutDb,
    offset: estimate(
      fit.offsetDb,
      without.map(({ offsetDb }) => offsetDb),
    ),
    slope: estimate(
      fit.slopeDb,
      without.map(({ slopeDb }) => slopeDb),
    ),
    /** Shrinking hides how little is known of a site, so its interval is that of its own measurements. */
    site: (site: number) =>
      estimate(
        fit.siteOffsetsDb.get(site)!,
        without.map(({ unshrunkDb }) => unshrunkDb.get(site)),
      ),
    error: estimate(rmsWithout(), range(folds).map(rmsWithout)),
  };
}
