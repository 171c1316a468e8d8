// One snapshot's rate at every SNR, under each kind of channel knowledge. The noise is white, and there is no interference.
import { multiply } from '../../math/complex-matrix.js';
import { linearPositions } from '../../radio/model/antenna.js';
import { dftCodebook } from '../../radio/model/codebook.js';
import { PLAIN_LINK } from '../../radio/model/delivery.js';
import { eigenmodes, log2, zeros, type Matrix } from '../../radio/reference/algebra.js';
import { range } from '../../radio/reference/link.js';
import { waterfilled } from '../../radio/reference/waterfill.js';
import { writeGains } from './gains.js';
import type { LinkParameters } from './models.js';

const [RESCALE_BITS, RESCALE] = [32, 0x100000000];

/** Sums of log₂(1 + SINR), kept as products, since a logarithm costs as much as many products. */
class BitSums {
  private readonly products: Float64Array;
  private readonly bits: Float64Array;

  constructor(count: number) {
    [this.products, this.bits] = [new Float64Array(count).fill(1), new Float64Array(count)];
  }

  add(index: number, sinr: number): void {
    let product = this.products[index] * (1 + sinr);
    for (; product > RESCALE; product /= RESCALE) this.bits[index] += RESCALE_BITS;
    this.products[index] = product;
  }

  /** The greatest of `count` sums from `first` on. They then start again from 0. */
  take(first: number, count = 1): number {
    const { products, bits } = this;
    let best = first;
    for (let at = first + 1; at < first + count; at++)
      if (bits[at] > bits[best] || (bits[at] === bits[best] && products[at] > products[best])) best = at;
    const total = bits[best] + log2(products[best]);
    products.fill(1, first, first + count);
    bits.fill(0, first, first + count);
    return total;
  }
}

export interface Rater {
  /** Takes each sub-band's matrix in turn, if it needs more than their gains. */
  add?(channel: Matrix): void;
  /** Ends a snapshot, and returns its rate at each SNR in b/s/Hz. @param gains By sub-band, then eigenmode. */
  rates(gains: Float64Array): number[];
}

export function equalPowerRater({ tx, subbands }: LinkParameters, snrs: number[]): Rater {
  const sums = new BitSums(1);
  return {
    rates: (gains) =>
      snrs.map((snr) => {
        for (let at = 0; at < gains.length; at++) sums.add(0, (snr / tx) * gains[at]);
        return sums.take(0) / subbands;
      }),
  };
}

/** One water level serves all sub-bands. `shares` has, by SNR, each eigenmode's share of the latest snapshot's power. */
export function waterfillingRater({ tx, rx, subbands }: LinkParameters, snrs: number[]) {
  const [sums, modes] = [new BitSums(1), Math.min(tx, rx)];
  const [floors, shares] = [new Float64Array(subbands * modes), snrs.map(() => new Float64Array(modes))];
  function rates(gains: Float64Array): number[] {
    for (let at = 0; at < gains.length; at++) floors[at] = 1 / gains[at];
    floors.sort();
    return snrs.map((snr, point) => {
      const budget = snr * subbands;
      let total = budget + floors[0];
      let count = 1;
      for (; count < floors.length && floors[count] * count < total; count++) total += floors[count];
      const own = shares[point].fill(0);
      for (let at = 0; at < gains.length; at++) {
        const power = total / count - 1 / gains[at];
        if (!(power > 0)) continue;
        own[at % modes] += power / budget;
        sums.add(0, power * gains[at]);
      }
      return sums.take(0) / subbands;
    });
  }
  return { rates, shares };
}

/** Writes the chosen columns of `beams`, each times its factor. */
function pickColumns(beams: Matrix, columns: number[], factors: number[], { shape, data }: Matrix): void {
  for (let row = 0, to = 0; row < shape[0]; row++) {
    for (let layer = 0; layer < columns.length; layer++) {
      const from = 2 * (row * beams.shape[1] + columns[layer]);
      data[to++] = factors[layer] * beams.data[from];
      data[to++] = factors[layer] * beams.data[from + 1];
    }
  }
}

/** Waterfills on the eigenmodes of the mean of H* H, as `longTermPrecoder` does. */
export function covarianceRater({ rx, subbands }: LinkParameters, snrs: number[], meanGram: Matrix): Rater {
  const { gains: squares, vectors } = eigenmodes(meanGram);
  const precoders = snrs.map((snr) => {
    const [shares] = waterfilled([squares.map((square) => snr * Math.sqrt(square))]);
    const factors = shares.filter((share) => share > 0).map((share) => Math.sqrt(snr * share));
    const layers = factors.length;
    return {
      factors,
      columns: range(layers),
      streams: zeros(rx, layers),
      sinrs: new Float64Array(Math.min(rx, layers)),
    };
  });
  const sums = new BitSums(snrs.length);
  return {
    add(channel) {
      const beams = multiply(channel, vectors);
      precoders.forEach(({ factors, columns, streams, sinrs }, point) => {
        pickColumns(beams, columns, factors, streams);
        writeGains(streams, sinrs);
        for (let at = 0; at < sinrs.length; at++) sums.add(point, sinrs[at]);
      });
    },
    rates: () => snrs.map((_, point) => sums.take(point) / subbands),
  };
}

/** Takes the best rank and precoder for the whole band, from the codebook that a run uses. */
export function codebookRater({ tx, rx, subbands, polarisation }: LinkParameters, snrs: number[]): Rater {
  const slantsDeg = polarisation === 'cross' ? [45, -45] : [0];
  const antenna = { positions: linearPositions(tx / slantsDeg.length, 0.5), slantsDeg };
  const { column, columnCount, ranks } = dftCodebook(
    { ...antenna, pattern: { kind: 'isotropic' }, gainDbi: 0 },
    Math.min(tx, rx),
    PLAIN_LINK.oversampling,
  );
  const vectors = zeros(tx, columnCount);
  for (let index = 0; index < columnCount; index++)
    column(index).forEach((part, at) => (vectors.data[(at & ~1) * columnCount + 2 * index + (at & 1)] = part));
  const byRank = ranks.map(([{ length }]) => ({
    factors: new Array<number>(length).fill(1 / Math.sqrt(length)),
    streams: zeros(rx, length),
  }));
  const [words, gains] = [ranks.flat(), new Float64Array(ranks.length)];
  const sums = new BitSums(snrs.length * words.length);
  return {
    add(channel) {
      const beams = multiply(channel, vectors);
      words.forEach((word, index) => {
        const { factors, streams } = byRank[word.length - 1];
        pickColumns(beams, word, factors, streams);
        writeGains(streams, gains);
        for (let point = 0; point < snrs.length; point++)
          for (let layer = 0; layer < word.length; layer++)
            sums.add(point * words.length + index, snrs[point] * gains[layer]);
      });
    },
    rates: () => snrs.map((_, point) => sums.take(point * words.length, words.length) / subbands),
  };
}
