// The best of a set of precoders, by trying each. Its twin is src/reference/feedback.ts.
import { Codebook, Delivery, Rank } from '../../src/kernel/layout';
import { COMPLEX, put } from '../math/complex';
import { BLOCK } from '../math/hermitian';
import {
  SLOT,
  add,
  all,
  anywhere,
  at,
  greater,
  isLess,
  negated,
  scaleRow,
  set,
  sumOf,
  times,
  where,
} from '../math/lanes';
import { rowOf, spread, take, whole } from '../memory';
import { subbands, tx } from '../spectrum/subbands';
import { rateStreams, streamBeams } from './receivers';
import { beamBytes, writeAntennaBeams, writeBeams } from './views';

let vectors = 0;
/** For a block of sub-bands, every column's. */
let beams = 0;
/** A row of the sub-bands for each word, and one for a rank's choices. */
let wordRates = 0;
let rankRates = 0;

/** With room for the larger of two codebooks, either of which may be 0. */
export function placeCodebooks(one: i32, other: i32): void {
  const columns = max(one ? whole(one, Codebook.ColumnCount) : 0, other ? whole(other, Codebook.ColumnCount) : 0);
  vectors = take(columns, tx * COMPLEX);
  beams = take(BLOCK * columns, beamBytes);
  wordRates = take(
    max(one ? whole(one, Codebook.WordCount) : 0, other ? whole(other, Codebook.WordCount) : 0),
    subbands * SLOT,
  );
  rankRates = take(subbands, SLOT);
}


@inline function rankAt(codebook: i32, index: i32): i32 {
  return rowOf(whole(codebook, Codebook.Ranks), index, Rank.Size);
}

/** Returns the greatest strain of any word. */
function rateBlock<V>(delivery: i32, codebook: i32, first: i32, count: i32): V {
  const columns = whole(codebook, Codebook.ColumnCount);
  let strain = all<V>(0),
    out = wordRates + first * SLOT;
  for (let k = 0, own = beams; k < count; k++, own += columns * beamBytes) {
    if (codebook == whole(delivery, Delivery.AntennaCodebook)) writeAntennaBeams<V>(own, first + k);
    else writeBeams<V>(own, first + k, vectors, columns);
  }
  for (let index = 0; index < whole(codebook, Codebook.RankCount); index++) {
    const rank = rankAt(codebook, index),
      layers = whole(rank, Rank.Layers),
      amplitude = all<V>(1 / sqrt(<f64>layers));
    for (let word = 0; word < whole(rank, Rank.WordCount); word++, out += subbands * SLOT) {
      for (let layer = 0; layer < layers; layer++) {
        const column = whole(whole(rank, Rank.Words), word * layers + layer);
        for (let k = 0; k < count; k++) {
          scaleRow(
            streamBeams + (k * layers + layer) * beamBytes,
            beams + (k * columns + column) * beamBytes,
            beamBytes / SLOT,
            amplitude,
          );
        }
      }
      strain = greater(rateStreams<V>(out, delivery, count, layers), strain);
    }
  }
  return strain;
}

/** Replaces a run of rates where the rival's sum is greater than `best`, and returns the greater sum. */
function keepBetter<V>(kept: i32, rival: i32, count: i32, best: V): V {
  const total = sumOf<V>(rival, count),
    better = isLess(times(best, 1 + 1e-12), total);
  if (anywhere(better)) for (let s = 0; s < count; s++) set(kept, s, where(better, at<V>(rival, s), at<V>(kept, s)));
  return where(better, total, best);
}

/** Writes each sub-band's rate under the best rank for the band and the best word for its group. Returns the strain. */
export function rateByCodebook<V>(out: i32, delivery: i32, codebook: i32): V {
  const table = whole(codebook, Codebook.Columns),
    group = whole(delivery, Delivery.GroupSubbands);
  for (let entry = 0; entry < whole(codebook, Codebook.ColumnCount) * tx; entry++) {
    put(vectors + entry * COMPLEX, spread<V>(table, 2 * entry), negated(spread<V>(table, 2 * entry + 1)));
  }
  let strain = all<V>(0),
    bestRank = all<V>(-1);
  for (let first = 0; first < subbands; first += BLOCK)
    strain = add(strain, rateBlock<V>(delivery, codebook, first, min(BLOCK, subbands - first)));
  for (let index = 0, rows = wordRates; index < whole(codebook, Codebook.RankCount); index++) {
    const words = whole(rankAt(codebook, index), Rank.WordCount);
    for (let first = 0; first < subbands; first += group) {
      let best = all<V>(-1);
      for (let word = 0; word < words; word++) {
        best = keepBetter(
          rankRates + first * SLOT,
          rows + (word * subbands + first) * SLOT,
          min(group, subbands - first),
          best,
        );
      }
    }
    bestRank = keepBetter(out, rankRates, subbands, bestRank);
    rows += words * subbands * SLOT;
  }
  return strain;
}
