// The mean and the low quantiles of many snapshots' rates, in bounded memory.
import { outageRank } from './outage-rank.js';
import { exp, ln } from './portable-math.js';
import { NORMAL_975, studentT95 } from './student.js';

/** Its 95 % interval takes the snapshots as independent. One snapshot has none. */
export interface SampleEstimate {
  mean: number;
  halfWidth?: number;
}

/** Bins are 1024 to an octave, from 2⁻²⁰ up to 2¹⁶ b/s/Hz. */
const [BINS_PER_OCTAVE, LEAST_OCTAVE, OCTAVES] = [1024, -20, 36];

const binOf = (rate: number): number =>
  rate > 0 ? Math.round((ln(rate) / Math.LN2 - LEAST_OCTAVE) * BINS_PER_OCTAVE) : 0;

/** Past this many rates in all of a caller's samples, outages come from a histogram. */
export const EXACT_RATES = 1 << 22;

/** Of one link, in b/s/Hz. */
export interface SampleCapacity {
  ergodic: SampleEstimate;
  /** By outage probability, such as `0.1`. */
  outage: Record<string, SampleEstimate>;
}

/** Of independent values, by Welford's method. */
export class RunningMean {
  protected count = 0;
  private mean = 0;
  private squares = 0;

  add(value: number): void {
    const step = value - this.mean;
    this.mean += step / ++this.count;
    this.squares += step * (value - this.mean);
  }

  estimate(): SampleEstimate {
    const { count, mean, squares } = this;
    return { mean, ...(count > 1 && { halfWidth: studentT95(count - 1) * Math.sqrt(squares / (count - 1) / count) }) };
  }
}

export class RateSample extends RunningMean {
  /** Every rate, or else how many fell in each bin. */
  private readonly kept: Float64Array;

  constructor(
    total: number,
    private readonly isExact: boolean,
  ) {
    super();
    this.kept = new Float64Array(isExact ? total : BINS_PER_OCTAVE * OCTAVES);
  }

  override add(rate: number): void {
    if (this.isExact) this.kept[this.count] = rate;
    else this.kept[Math.min(Math.max(binOf(rate), 0), this.kept.length - 1)]++;
    super.add(rate);
  }

  private smallest(rank: number): number {
    const wanted = Math.min(Math.max(rank, 1), this.count);
    if (this.isExact) return this.kept[wanted - 1];
    let below = 0;
    const bin = this.kept.findIndex((count) => (below += count) >= wanted);
    return bin === 0 ? 0 : exp(Math.LN2 * (LEAST_OCTAVE + bin / BINS_PER_OCTAVE));
  }

  /** Once every rate is in. An outage's interval is half the span of the ranks within which it lies 19 times in 20. */
  estimates(levels: readonly number[]): SampleCapacity {
    const { count } = this;
    if (this.isExact) this.kept.sort();
    const outage = levels.map((level) => {
      const [rank, reach] = [outageRank(level, count), Math.ceil(NORMAL_975 * Math.sqrt(count * level * (1 - level)))];
      return [
        level,
        { mean: this.smallest(rank), halfWidth: (this.smallest(rank + reach) - this.smallest(rank - reach)) / 2 },
      ];
    });
    return { ergodic: this.estimate(), outage: Object.fromEntries(outage) };
  }
}
