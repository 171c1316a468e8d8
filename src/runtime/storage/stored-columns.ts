// The columns of a checkpoint's summaries, which may be other than those that a run has today.
import * as z from 'zod';
import type { Spec } from '../study.js';
import { columnName, type Column } from '../summary/columns.js';
import { convertSummary, type Summary } from '../summary/summary.js';
import type { Header } from './checkpoint.js';

const listsSchema = z.array(
  z.array(z.looseObject({ quantity: z.string(), reducer: z.enum(['mean', 'quantile', 'histogram', 'list']) })),
);

/** A list for each point, from what a header holds. Throws if that lacks a column which every result needs. */
export function storedColumns({ columns, firstColumns = columns }: Spec, listed: unknown): Column[][] {
  if (listed === undefined) return firstColumns;
  const lists = listsSchema.parse(listed) as unknown as Column[][];
  firstColumns.forEach((needed, point) => {
    const names = new Set(lists[point].map(columnName));
    if (!needed.every((column) => names.has(columnName(column)))) throw new RangeError('A column is missing.');
  });
  return lists;
}

type Converter = (summary: Summary) => Summary;

/** Turns summaries from a checkpoint's columns into today's, and back. As a rule they are the same. */
export function convertersOf({ spec, columns }: Header): Record<'read' | 'write', Converter> {
  const own = spec.columns;
  const [storedNames, ownNames] = [columns, own].map((lists) => lists.map((list) => list.map(columnName)).join(';'));
  if (storedNames === ownNames) return { read: (summary) => summary, write: (summary) => summary };
  return {
    read: (summary) => convertSummary(summary, columns, own),
    write: (summary) => convertSummary(summary, own, columns),
  };
}
