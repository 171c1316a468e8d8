// A quantity has one value, or several, in each sample. A column is one quantity, reduced in one way.
import type { ScaleName } from '../../math/histogram.js';

export type Reducer =
  /** Over the samples of each position. */
  | { reducer: 'mean' }
  /** Of the samples of each position. `rank` counts from 1 at the smallest, and a fraction lies between two samples. */
  | { reducer: 'quantile'; level: number; rank: number }
  /** Of all the values of a batch. With `byReplicate`, its quantiles can have intervals. */
  | { reducer: 'histogram'; scale: ScaleName; valuesPerSample?: number; byReplicate?: boolean }
  /** All the values of a batch, as they are. A replicate is then one batch. */
  | { reducer: 'list' };

/** Plain data, as a checkpoint's header lists it. */
export type Column = Reducer & { quantity: string };

/** @typeParam Output What an engine gives for one point of a sweep. */
export interface Quantity<Output> {
  name: string;
  /** In the order of the positions, and within a position in the order of its samples. */
  values(output: Output): Float64Array;
  reducers: Reducer[];
}

export const columnsOf = <Output>(quantities: readonly Quantity<Output>[]): Column[] =>
  quantities.flatMap(({ name, reducers }) => reducers.map((reducer) => ({ quantity: name, ...reducer })));

/** Two columns of one run that have the same name hold the same numbers. */
export function columnName(column: Column): string {
  const detail = column.reducer === 'quantile' ? column.level : column.reducer === 'histogram' ? column.scale : '';
  return `${column.quantity} ${column.reducer} ${detail}`.trimEnd();
}

/** A summary holds these once for each position, and then the histograms and the lists. */
export const positionColumns = (columns: readonly Column[]) =>
  columns.filter((column) => column.reducer === 'mean' || column.reducer === 'quantile');

export const histogramColumns = (columns: readonly Column[]) =>
  columns.filter((column) => column.reducer === 'histogram');

export const listColumns = (columns: readonly Column[]) => columns.filter((column) => column.reducer === 'list');

export const listsNamed = (names: readonly string[]): Column[] =>
  names.map((quantity) => ({ quantity, reducer: 'list' }));
