// A Type I report (TS 38.214, 5.2.2.2.1): beams for the whole band, and a phase between polarisations for each sub-band.
import { Arena } from '../arena';
import { SHORTLISTED_BEAMS, TIE_FACTOR, Type1RankBlock } from '../generated/blocks';
import { List, readDouble } from '../list';
import { COMPLEX_BYTES, put } from '../math/complex';
import { VECTOR_BYTES, at, fill, isLess, set, splat, times, where } from '../math/lanes';
import { copyWhere } from './algebra';
import { Beams } from './beams';
import { Drop, sumOverSubbands } from './drop';
import { takeGreatest } from './greatest';
import { Measurement, rateOf, reportTrial } from './measurement';


@unmanaged export class Type1 {
  shortlist: List<i32>;
  /** One codeword's rows, alike in all lanes. */
  word: i32;
}

export function createType1(arena: Arena, drop: Drop): Type1 {
  const type1 = arena.create<Type1>(),
    panel = drop.block.panel;
  type1.shortlist = arena.createList<i32>(min(SHORTLISTED_BEAMS, panel.beamColumns * panel.beamRows));
  type1.word = arena.take(drop.block.maxRank, drop.rowBytes);
  return type1;
}

function writeWord<V>(out: i32, drop: Drop, words: Type1RankBlock, word: i32, rank: i32): void {
  const ports = drop.block.sectorPorts;
  for (let layer = 0; layer < rank; layer++) {
    let entry = drop.block.type1.columns + 16 * ports * words.wordColumns[word * rank + layer];
    for (let port = 0; port < ports; port++, entry += 16, out += COMPLEX_BYTES)
      put(out, splat<V>(readDouble(entry, 0)), splat<V>(-readDouble(entry, 1)));
  }
}

/** Makes the trial each sub-band's best of the codewords that differ from `first` in phase alone. Returns the band's rate. */
function tryPhases<V>(type1: Type1, measurement: Measurement, words: Type1RankBlock, first: i32, rank: i32): f64 {
  const drop = measurement.drop;
  fill(measurement.rates, drop.slices, splat<V>(-1));
  for (let word = first; word < first + words.phases; word++) {
    writeWord<V>(type1.word, drop, words, word, rank);
    for (let slice = 0; slice < drop.slices; slice++) {
      const rate = rateOf<V>(measurement, type1.word, rank, slice),
        best = at<V>(measurement.rates, slice),
        isBetter = isLess(times(best, TIE_FACTOR), rate);
      set(measurement.rates, slice, where(isBetter, rate, best));
      copyWhere(isBetter, measurement.trialOn(slice), type1.word, 2 * rank * drop.block.sectorPorts);
    }
  }
  return sumOverSubbands<V>(drop, measurement.rates, VECTOR_BYTES);
}

/** After `findBeamPowers`. */
export function reportType1<V>(report: i32, type1: Type1, beams: Beams, measurement: Measurement, mostRank: i32): void {
  const ranks = measurement.drop.block.type1.ranks,
    shortlist = type1.shortlist;
  for (let index = 0; index < shortlist.length; index++)
    shortlist[index] = takeGreatest(beams.powers, beams.panel.beamColumns * beams.panel.beamRows);
  let best: f64 = -1,
    bestRank = 0,
    bestWord = 0;
  for (let rank = 1; rank <= min(ranks.length, mostRank); rank++) {
    const words = ranks[rank - 1];
    for (let index = 0; index < shortlist.length; index++) {
      const first = words.firstWords[shortlist[index]];
      for (let word = first; word < first + words.wordsPerBeam; word += words.phases) {
        const rate = tryPhases<V>(type1, measurement, words, word, rank);
        if (rate <= best * TIE_FACTOR) continue;
        best = rate;
        bestRank = rank;
        bestWord = word;
      }
    }
  }
  tryPhases<V>(type1, measurement, ranks[bestRank - 1], bestWord, bestRank);
  reportTrial<V>(report, measurement, bestRank, true);
}
