// Histograms on fixed bins, so that they add up exactly and take no more room as a run grows.

export const BINS = 4096;

export interface Scale {
  binOf(value: number): number;
  lowerEdge(bin: number): number;
}

const float = new Float32Array(1);
const bits = new Int32Array(float.buffer);

/** 32 bins an octave up to 4096, read from the exponent and first five digits of a float. */
const CAPACITY_SCALE: Scale = {
  binOf(value) {
    float[0] = value;
    return (bits[0] >> 18) - 352;
  },
  lowerEdge(bin) {
    bits[0] = (bin + 352) << 18;
    return bin > 0 ? float[0] : 0;
  },
};

/** Quarters of a decibel, over ±512 dB. */
const DECIBEL_SCALE: Scale = {
  binOf: (value) => Math.floor(4 * value) + BINS / 2,
  lowerEdge: (bin) => (bin - BINS / 2) / 4,
};

const INDEX_SCALE: Scale = { binOf: (value) => value, lowerEdge: (bin) => bin };

/** Checkpoints hold bins and these names, so a scale must never change. */
export const SCALES = { capacity: CAPACITY_SCALE, decibel: DECIBEL_SCALE, index: INDEX_SCALE };

export type ScaleName = keyof typeof SCALES;

const scratch = new Int32Array(BINS);

/**
 * Writes the histogram of `values` at `out[at]`: the number of bins in use, then `count · BINS + bin` for each.
 * Returns where it ends.
 */
export function packHistogram(values: Float64Array, count: number, scale: Scale, out: Float64Array, at: number) {
  let end = at + 1;
  for (let index = 0; index < count; index++) {
    const bin = Math.min(Math.max(scale.binOf(values[index]), 0), BINS - 1) | 0;
    if (scratch[bin]++ === 0) out[end++] = bin;
  }
  out[at] = end - at - 1;
  for (let entry = at + 1; entry < end; entry++) {
    const bin = out[entry];
    out[entry] += scratch[bin] * BINS;
    scratch[bin] = 0;
  }
  return end;
}

export class Histogram {
  /** Only the span of bins in use is kept, from `first` on. */
  private counts = new Float64Array(0);
  private first = 0;
  private total = 0;

  constructor(private readonly scale: Scale) {}

  /** Adds what `packHistogram` wrote at `packed[at]`, and returns where that ends. */
  add(packed: Float64Array, at: number): number {
    const end = at + 1 + packed[at];
    for (let entry = at + 1; entry < end; entry++) {
      const count = Math.floor(packed[entry] / BINS);
      this.count(packed[entry] - count * BINS, count);
    }
    return end;
  }

  private count(bin: number, count: number): void {
    if (bin < this.first || bin >= this.first + this.counts.length) this.reach(bin);
    this.counts[bin - this.first] += count;
    this.total += count;
  }

  private reach(bin: number): void {
    const margin = 64;
    if (this.total === 0) this.first = bin;
    const first = Math.min(this.first, bin - margin);
    const counts = new Float64Array(Math.max(this.first + this.counts.length, bin + margin) - first);
    counts.set(this.counts, this.first - first);
    [this.counts, this.first] = [counts, first];
  }

  /** The histogram of all the values in some others of one scale. */
  static pooled(parts: readonly Histogram[]): Histogram {
    const pooled = new Histogram(parts[0].scale);
    for (const { counts, first } of parts)
      counts.forEach((count, index) => count && pooled.count(first + index, count));
    return pooled;
  }

  get isEmpty(): boolean {
    return this.total === 0;
  }

  share(bin: number): number {
    return (this.counts[bin - this.first] ?? 0) / this.total;
  }

  /** The values at rising `probabilities`, taking each bin's snapshots as spread evenly over it. */
  quantiles(probabilities: readonly number[]): number[] {
    let [index, below] = [0, 0];
    return probabilities.map((probability) => {
      const rank = probability * this.total;
      while (below + this.counts[index] < rank) below += this.counts[index++];
      const [lower, upper] = [index, index + 1].map((edge) => this.scale.lowerEdge(this.first + edge));
      // The lowest bin of capacities holds the rates that are zero.
      if (lower === 0 && this.first + index === 0) return 0;
      return lower + ((upper - lower) * (rank - below)) / this.counts[index];
    });
  }
}
