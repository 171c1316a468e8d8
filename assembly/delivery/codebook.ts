// The best of a set of precoders, found by trying each. Its twin is src/radio/reference/feedback.ts.
import { Arena } from '../arena';
import { CodebookBlock } from '../generated/blocks';
import { readDouble } from '../list';
import { put } from '../math/complex';
import { MATRICES_AT_ONCE } from '../math/hermitian';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  beats,
  greater,
  negated,
  scaleRow,
  set,
  splat,
  sumOf,
  where,
} from '../math/lanes';
import { checkPrecision } from '../rate/link';
import { writeAntennaSignatures, writeSignatures } from './channel-forms';
import { Streams, rateStreams } from './receivers';


@unmanaged export class CodebookSearch {
  block: CodebookBlock;
  streams: Streams;
  /** The codebook's columns, as conjugated rows. */
  precoders: i32;
  /** Every column's signature, for the sub-bands that are rated at once. */
  signatures: i32;
  /** A row of the sub-bands' rates for each codeword, and one for the best codewords of a rank. */
  wordRates: i32;
  rankRates: i32;
}

export function createCodebookSearch(arena: Arena, block: CodebookBlock, streams: Streams): CodebookSearch {
  const search = arena.create<CodebookSearch>(),
    link = streams.forms.link;
  search.block = block;
  search.streams = streams;
  search.precoders = arena.complexes(block.columns ? block.columnCount * link.txPorts : 0);
  search.signatures = arena.take(MATRICES_AT_ONCE * block.columnCount, streams.forms.signatureBytes);
  search.wordRates = arena.vectors(<i64>block.wordCount * link.subbandCount);
  search.rankRates = arena.vectors(link.subbandCount);
  return search;
}

/** Rates every codeword on `count` sub-bands from `first` on. Returns the greatest condition estimate of any codeword. */
function rateWords<V>(search: CodebookSearch, first: i32, count: i32): V {
  const block = search.block,
    streams = search.streams,
    forms = streams.forms,
    columns = block.columnCount,
    bytes = forms.signatureBytes;
  let conditionEstimate = splat<V>(0),
    out = search.wordRates + first * VECTOR_BYTES;
  for (let k = 0, signatures = search.signatures; k < count; k++, signatures += columns * bytes) {
    if (!block.columns) writeAntennaSignatures<V>(signatures, forms, first + k);
    else writeSignatures<V>(signatures, forms, first + k, search.precoders, columns);
  }
  for (let index = 0; index < block.ranks.length; index++) {
    const rank = block.ranks[index],
      layers = rank.layers,
      amplitude = splat<V>(1 / sqrt(<f64>layers));
    for (let word = 0; word < rank.wordCount; word++, out += forms.link.subbandCount * VECTOR_BYTES) {
      for (let layer = 0; layer < layers; layer++) {
        const column = search.signatures + rank.wordColumns[word * layers + layer] * bytes;
        for (let k = 0; k < count; k++)
          scaleRow(
            streams.signatureAt(k, layers, layer),
            column + k * columns * bytes,
            bytes / VECTOR_BYTES,
            amplitude,
          );
      }
      conditionEstimate = greater(rateStreams<V>(out, streams, count, layers), conditionEstimate);
    }
  }
  return conditionEstimate;
}

/** Replaces a run of rates in the lanes where the rival's sum is greater than `best`, and returns the greater sum. */
function keepBetter<V>(kept: i32, rival: i32, count: i32, best: V): V {
  const total = sumOf<V>(rival, count),
    isBetter = beats(total, best);
  if (anywhere(isBetter))
    for (let s = 0; s < count; s++) set(kept, s, where(isBetter, at<V>(rival, s), at<V>(kept, s)));
  return where(isBetter, total, best);
}

/** Writes each sub-band's rate under the best rank for the whole band and the best codeword for its group of sub-bands. */
export function rateByCodebook<V>(out: i32, search: CodebookSearch): void {
  const block = search.block,
    columns = block.columns,
    link = search.streams.forms.link;
  const subbands = link.subbandCount,
    group = search.streams.block.groupSubbands;
  for (let index = 0; columns && index < 2 * block.columnCount * link.txPorts; index += 2)
    put(
      search.precoders + index * VECTOR_BYTES,
      splat<V>(readDouble(columns, index)),
      negated(splat<V>(readDouble(columns, index + 1))),
    );
  let conditionEstimate = splat<V>(0),
    bestOfRanks = splat<V>(-1);
  for (let first = 0; first < subbands; first += MATRICES_AT_ONCE)
    conditionEstimate = add(conditionEstimate, rateWords<V>(search, first, min(MATRICES_AT_ONCE, subbands - first)));
  for (let index = 0, rows = search.wordRates; index < block.ranks.length; index++) {
    const words = block.ranks[index].wordCount;
    for (let first = 0; first < subbands; first += group) {
      const kept = search.rankRates + first * VECTOR_BYTES,
        count = min(group, subbands - first);
      let best = splat<V>(-1);
      for (let word = 0; word < words; word++)
        best = keepBetter(kept, rows + (word * subbands + first) * VECTOR_BYTES, count, best);
    }
    bestOfRanks = keepBetter(out, search.rankRates, subbands, bestOfRanks);
    rows += words * subbands * VECTOR_BYTES;
  }
  checkPrecision(link, conditionEstimate);
}
