export type Cell = string | number | null | undefined;

/** A CSV table's own columns, and its rows for one point of a sweep. */
export interface Table<Point> {
  fields: string[];
  rows(point: Point): Cell[][];
}
