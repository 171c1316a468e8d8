// Averages a drive test in squares, so that a parked car counts once, and predicts what each square should have measured.
import { greatest, group, groups, mean, sort } from 'd3-array';
import type { Point } from '../../radio/model/setup.js';
import { decadesFromKm } from '../../radio/terrain/land.js';
import type { DriveTest, Sample } from '../../scenario/readers/drive-test.js';
import type { Pixel } from '../map/pixel.js';
import type { Excess } from './fit.js';
import type { Network } from './predictor.js';

export const SQUARE_METRES = 30;
export const BLOCK_METRES = 300;
/** A square's prediction is the mean over at most so many of its samples. */
const MOST_PREDICTED = 16;
/** No tuning lifts a site over so many others. */
const MOST_CANDIDATES = 6;

/** A site that a square's samples may be of, by its strongest sector there. */
export interface Candidate extends Excess {
  metres: number;
  powerDbm: number;
}

export interface Square extends Point {
  samples: number;
  /** The mean of its samples. */
  value: number;
  candidates: Candidate[];
}

export interface PlacedSample extends Sample {
  /** The indices of those that it may be of. */
  sectors: number[];
}

const cellOf = ({ x, y }: Point, metres: number): string => `${Math.floor(x / metres)} ${Math.floor(y / metres)}`;

/** The samples of each square and cell, and the number of their block. The order does not follow the file's. */
export function bySquare(samples: PlacedSample[]): { block: number; samples: PlacedSample[] }[] {
  const ordered = sort(
    samples,
    ({ x }) => x,
    ({ y }) => y,
    ({ sectors }) => sectors[0],
    ({ value }) => value,
  );
  return groups(
    ordered,
    (own) => cellOf(own, BLOCK_METRES),
    (own) => cellOf(own, SQUARE_METRES),
    ({ sectors }) => sectors,
  ).flatMap(([, squares], block) => squares.flatMap(([, cells]) => cells.map(([, own]) => ({ block, samples: own }))));
}

/** `pixel` has no tuning. */
export function squarePredictor(
  { scenario, built, sectors }: Network,
  pixel: Pixel,
  measure: DriveTest['measure'],
  rsrpOffsetDb: number,
) {
  const numbers = new Map(built.sites.map((site, number) => [site, number]));
  const bySite = new Map<number[], [site: number, sectors: number[]][]>();
  return ({ block, samples }: ReturnType<typeof bySquare>[number]): Square => {
    const [{ sectors: possible }] = samples;
    const sites = bySite.get(possible) ?? [...group(possible, (index) => numbers.get(sectors[index].site)!)];
    bySite.set(possible, sites);
    const stride = Math.ceil(samples.length / MOST_PREDICTED);
    const seen = samples
      .filter((_, at) => at % stride === 0)
      .map((sample) => {
        pixel.lookAt(sample);
        return sites.map(([, own]) => {
          const best = greatest(own, (index) => pixel.powers[index])!;
          return { metres: pixel.metresTo(best), powerDbm: pixel.powerDbmOf(best), lossDb: pixel.lossDbTo(best) };
        });
      });
    const value = mean(samples, (own) => own.value)!;
    const candidates = sites.map(([site], at): Candidate => {
      const meanOf = (name: 'metres' | 'powerDbm' | 'lossDb'): number => mean(seen, (all) => all[at][name])!;
      const powerDbm = meanOf('powerDbm');
      const excessDb = measure === 'loss' ? value - meanOf('lossDb') : powerDbm + rsrpOffsetDb - value;
      return {
        site,
        block,
        metres: meanOf('metres'),
        decades: mean(seen, (all) => decadesFromKm(Math.max(all[at].metres, scenario.network.minDistanceMetres)))!,
        powerDbm,
        excessDb,
      };
    });
    return {
      x: mean(samples, ({ x }) => x)!,
      y: mean(samples, ({ y }) => y)!,
      samples: samples.length,
      value,
      candidates: sort(candidates, ({ powerDbm }) => -powerDbm).slice(0, MOST_CANDIDATES),
    };
  };
}
