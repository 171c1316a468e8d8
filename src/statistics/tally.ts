import { estimateQuantile, estimateRatio, type Estimate } from './estimate.js';
import { CAPACITY_SCALE, DECIBEL_SCALE, Histogram, INDEX_SCALE } from './histogram.js';
import { NORMAL_975 } from './student.js';
import { HEADER, PLACE_LENGTH, UserColumn, type Summary } from './summary.js';

export interface TallyShape {
  modes: number;
  outageLevels: number;
  /** Whether several users are scheduled. */
  users?: boolean;
  regions: number;
  /** The side of the map's squares, in metres. */
  mapStep: number;
}

/** Means over the positions in one square of the map. */
export interface Square {
  x: number;
  y: number;
  positions: number;
  capacity: number[];
  sinrDb: number;
}

/** Squares are numbered by row and column, counted from this far below and left of the origin. */
const HALF_MAP = 1 << 14;

/** The running totals of one scenario. Its size does not depend on the number of positions. */
export class Tally {
  positions = 0;
  readonly capacity: Histogram[];
  readonly sinrDb = new Histogram(DECIBEL_SCALE);
  readonly couplingLossDb = new Histogram(DECIBEL_SCALE);
  readonly serving = new Histogram(INDEX_SCALE);

  /** A row holds a count of positions, then the totals of the values that a summary has for each. */
  private readonly rowLength: number;
  /** For each replicate, a row for each region. */
  private readonly replicateRows: Float64Array[] = [];
  /** For each replicate, the users' rates in each mode. */
  private readonly userRates: Histogram[][] = [];
  private readonly squareRows = new Map<number, Float64Array>();

  constructor(readonly shape: TallyShape) {
    this.capacity = Array.from({ length: shape.modes }, () => new Histogram(CAPACITY_SCALE));
    this.rowLength = this.userColumn(shape.users ? shape.modes : 0, 0);
  }

  get replicates(): number {
    return this.replicateRows.length;
  }

  /** `metric` is 0 for the mean, and from 1 on for the outage levels. The SINR follows the last mode. */
  private column(mode: number, metric: number): number {
    return 1 + mode * (1 + this.shape.outageLevels) + metric;
  }

  private userColumn(mode: number, column: number): number {
    return this.column(this.shape.modes, 0) + 1 + mode * UserColumn.Count + column;
  }

  /** What tells one place from another. A sum over users hardly depends on where the first of them stands. */
  private localColumn(mode: number): number {
    return this.shape.users ? this.userColumn(mode, UserColumn.FirstUser) : this.column(mode, 0);
  }

  private squareRow(x: number, y: number): Float64Array {
    const { mapStep } = this.shape;
    const key = (Math.floor(y / mapStep) + HALF_MAP) * 2 * HALF_MAP + Math.floor(x / mapStep) + HALF_MAP;
    if (!this.squareRows.has(key)) this.squareRows.set(key, new Float64Array(this.rowLength));
    return this.squareRows.get(key)!;
  }

  /** Adds this scenario's part of a summary, which starts at `at`, and returns where it ends. */
  add(summary: Summary, at: number): number {
    const { rowLength, replicateRows } = this;
    const replicate = summary[HEADER.replicate];
    while (replicateRows.length <= replicate) replicateRows.push(new Float64Array(this.shape.regions * rowLength));
    for (let position = 0; position < summary[HEADER.positions]; position++) {
      const place = HEADER.length + position * PLACE_LENGTH;
      const square = this.squareRow(summary[place], summary[place + 1]);
      const region = summary[place + 2] * rowLength;
      for (let column = 0; column < rowLength; column++) {
        const value = column === 0 ? 1 : summary[at++];
        replicateRows[replicate][region + column] += value;
        square[column] += value;
      }
      this.positions++;
    }
    for (const histogram of this.capacity) at = histogram.add(summary, at);
    at = this.serving.add(summary, this.couplingLossDb.add(summary, this.sinrDb.add(summary, at)));
    if (!this.shape.users) return at;
    while (this.userRates.length <= replicate)
      this.userRates.push(this.capacity.map(() => new Histogram(CAPACITY_SCALE)));
    return this.userRates[replicate].reduce((start, histogram) => histogram.add(summary, start), at);
  }

  private totals(column: number, region?: number): number[] {
    const [first, end] = region === undefined ? [0, this.shape.regions] : [region, region + 1];
    return this.replicateRows.map((rows) => {
      let total = 0;
      for (let row = first; row < end; row++) total += rows[row * this.rowLength + column];
      return total;
    });
  }

  positionsIn(region: number): number {
    return this.totals(0, region).reduce((total, count) => total + count, 0);
  }

  private meanOf(column: number, region?: number): Estimate | undefined {
    return estimateRatio(this.totals(column, region), this.totals(0, region));
  }

  /** One sector's mean capacity (`metric` 0) or outage capacity (1 on), over the whole area or one region. */
  estimate(mode: number, metric: number, region?: number): Estimate | undefined {
    return this.meanOf(
      region !== undefined && metric === 0 ? this.localColumn(mode) : this.column(mode, metric),
      region,
    );
  }

  jainIndex(mode: number): Estimate | undefined {
    return this.meanOf(this.userColumn(mode, UserColumn.JainIndex));
  }

  /** Quantiles of the users' rates, once there is an `estimate`. */
  userQuantiles(mode: number, probabilities: readonly number[]): Estimate[] {
    const parts = this.userRates.map((modes) => modes[mode]);
    const pooled = Histogram.pooled(parts).quantiles(probabilities);
    const own = parts.flatMap((part) => (part.isEmpty ? [] : [part.quantiles(probabilities)]));
    return pooled.map((value, index) =>
      estimateQuantile(
        value,
        own.map((quantiles) => quantiles[index]),
      ),
    );
  }

  /**
   * For each quantile of the rates of `users` independent users, the bounds that hold it 19 times in 20 whatever their
   * distribution: the rates of the ranks n p ± (1.96 √(n p (1 − p)) + ½). Below the first rank, a rate may be as low as 0.
   */
  userQuantileBounds(mode: number, probabilities: readonly number[], users: number): [number, number][] {
    const pooled = Histogram.pooled(this.userRates.map((modes) => modes[mode]));
    return probabilities.map((probability) => {
      const reach = NORMAL_975 * Math.sqrt((probability * (1 - probability)) / users) + 0.5 / users;
      const [lower, upper] = [probability - reach, Math.min(probability + reach, 1)];
      return [lower * users < 1 ? 0 : pooled.quantiles([lower])[0], pooled.quantiles([upper])[0]];
    });
  }

  squares(): Square[] {
    const centre = (index: number): number => (index - HALF_MAP + 0.5) * this.shape.mapStep;
    return [...this.squareRows]
      .sort(([first], [second]) => first - second)
      .map(([key, row]) => ({
        x: centre(key % (2 * HALF_MAP)),
        y: centre(Math.floor(key / (2 * HALF_MAP))),
        positions: row[0],
        capacity: this.capacity.map((_, mode) => row[this.localColumn(mode)] / row[0]),
        sinrDb: row[this.column(this.shape.modes, 0)] / row[0],
      }));
  }
}
