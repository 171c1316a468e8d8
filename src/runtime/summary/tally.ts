import { estimateRatio, type Estimate } from '../../math/estimate.js';
import { Histogram, SCALES } from '../../math/histogram.js';
import { columnName, histogramColumns, listColumns, positionColumns, type Column } from './columns.js';
import { firstPointAt, HEADER, PLACE_LENGTH, type Summary } from './summary.js';

export interface TallyShape {
  columns: Column[];
  regions: number;
  /** The side of the map's squares, in metres. */
  mapStep: number;
}

/** One square of the map. */
export interface Square {
  x: number;
  y: number;
  positions: number;
  /** Over the positions in the square. */
  mean(quantity: string): number;
}

/** Squares are numbered by row and column, counted from this far below and left of the origin. */
const HALF_MAP = 1 << 14;

/**
 * The running totals of one scenario's columns. Its size does not depend on the number of positions. A column that
 * some stored batch lacks has no estimate and no histogram.
 */
export class Tally {
  positions = 0;

  /** A row holds a count of positions, then the total of each mean and quantile column. */
  private readonly rowLength: number;
  /** Where each column is in a row, by its name. */
  private readonly offsets: Map<string, number>;
  /** For each replicate, a row for each region. */
  private readonly replicateRows: Float64Array[] = [];
  private readonly squareRows = new Map<number, Float64Array>();
  /** `parts` has a histogram for each replicate, or one for all of them. */
  private readonly histogramTotals;
  /** By quantity, a list for each replicate. One that is added again takes the place of the first. */
  private readonly keptLists: Map<string, Float64Array[]>;

  constructor(readonly shape: TallyShape) {
    const inRow = positionColumns(shape.columns);
    this.rowLength = 1 + inRow.length;
    this.offsets = new Map(inRow.map((column, index) => [columnName(column), 1 + index]));
    this.histogramTotals = histogramColumns(shape.columns).map((column) => ({
      column,
      parts: [] as Histogram[],
      isAbsent: false,
    }));
    this.keptLists = new Map(listColumns(shape.columns).map(({ quantity }) => [quantity, []]));
  }

  get replicates(): number {
    return this.replicateRows.length;
  }

  /** Of a quantity's mean, or with a `level` of its quantile. */
  private offsetOf(quantity: string, level?: number): number {
    const name = columnName(
      level === undefined ? { quantity, reducer: 'mean' } : { quantity, reducer: 'quantile', level, rank: 0 },
    );
    const offset = this.offsets.get(name);
    if (offset === undefined) throw new RangeError(`The run has no column "${name}".`);
    return offset;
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
    for (const total of this.histogramTotals) {
      const [{ column, parts }, isAbsent] = [total, Number.isNaN(summary[at])];
      const part = column.byReplicate ? replicate : 0;
      while (parts.length <= part) parts.push(new Histogram(SCALES[column.scale]));
      total.isAbsent ||= isAbsent;
      at = isAbsent ? at + 1 : parts[part].add(summary, at);
    }
    for (const lists of this.keptLists.values())
      lists[replicate] = summary.slice(at + 1, (at += 1 + (summary[at] || 0)));
    return at;
  }

  private totals(offset: number, region?: number): number[] {
    const [first, end] = region === undefined ? [0, this.shape.regions] : [region, region + 1];
    return this.replicateRows.map((rows) => {
      let total = 0;
      for (let row = first; row < end; row++) total += rows[row * this.rowLength + offset];
      return total;
    });
  }

  positionsIn(region: number): number {
    return this.totals(0, region).reduce((total, count) => total + count, 0);
  }

  /**
   * The mean over positions, in the whole area or in one region, of a quantity's mean, or with a `level` of its
   * quantile. There is none until two replicates have a position there.
   */
  estimate(quantity: string, { level, region }: { level?: number; region?: number } = {}): Estimate | undefined {
    const totals = this.totals(this.offsetOf(quantity, level), region);
    return totals.some(Number.isNaN) ? undefined : estimateRatio(totals, this.totals(0, region));
  }

  /** One for each replicate if the column has `byReplicate`, and otherwise one in all. */
  histograms(quantity: string): Histogram[] {
    const total = this.histogramTotals.find(({ column }) => column.quantity === quantity);
    if (!total) throw new RangeError(`The run has no histogram of ${quantity}.`);
    return total.isAbsent ? [] : total.parts;
  }

  /** By replicate, with holes for those that are missing. */
  lists(quantity: string): readonly Float64Array[] {
    const lists = this.keptLists.get(quantity);
    if (!lists) throw new RangeError(`The run has no list of ${quantity}.`);
    return lists;
  }

  squares(): Square[] {
    const centre = (index: number): number => (index - HALF_MAP + 0.5) * this.shape.mapStep;
    return [...this.squareRows]
      .sort(([first], [second]) => first - second)
      .map(([key, row]) => ({
        x: centre(key % (2 * HALF_MAP)),
        y: centre(Math.floor(key / (2 * HALF_MAP))),
        positions: row[0],
        mean: (quantity) => row[this.offsetOf(quantity)] / row[0],
      }));
  }
}

/** Adds each point's part of a summary to that point's tally. */
export function addToTallies(tallies: readonly Tally[], summary: Summary): void {
  let at = firstPointAt(summary);
  for (let point = 0; point < summary[HEADER.points]; point++) at = tallies[summary[at]].add(summary, at + 1);
}
