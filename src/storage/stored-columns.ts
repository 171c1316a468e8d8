// The columns of a checkpoint's summaries, which may be other than those that a run has today.
import * as z from 'zod';
import { jobColumns, scenariosOf, type Job } from '../plan/job.js';
import { metricsOf, scenarioColumns } from '../plan/quantities.js';
import { isSystemScenario } from '../scenario/engines.js';
import type { ResolvedScenario } from '../scenario/schema.js';
import { columnName, type Column } from '../statistics/columns.js';
import { convertSummary, type Summary } from '../statistics/summary.js';

/** What a header without a list of columns stands for. It must never change. */
function impliedColumns(scenario: ResolvedScenario): Column[] {
  const { modes, users, outages } = metricsOf(scenario);
  const userModes = users ? modes : [];
  const mean = (quantity: string): Column => ({ quantity, reducer: 'mean' });
  return [
    ...modes.flatMap((mode): Column[] => [
      mean(`capacity.${mode}`),
      ...outages.map((outage): Column => ({ quantity: `capacity.${mode}`, reducer: 'quantile', ...outage })),
      { quantity: `capacity.${mode}`, reducer: 'histogram', scale: 'capacity' },
    ]),
    mean('sinrDb'),
    { quantity: 'sinrDb', reducer: 'histogram', scale: 'decibel' },
    { quantity: 'couplingLossDb', reducer: 'histogram', scale: 'decibel' },
    { quantity: 'serving', reducer: 'histogram', scale: 'index' },
    ...userModes.flatMap((mode): Column[] => [
      mean(`jainIndex.${mode}`),
      mean(`firstUser.${mode}`),
      { quantity: `userRate.${mode}`, reducer: 'histogram', scale: 'capacity' },
    ]),
  ];
}

const listsSchema = z.array(
  z.array(z.looseObject({ quantity: z.string(), reducer: z.enum(['mean', 'quantile', 'histogram', 'list']) })),
);

/** A list for each point, from what a header holds. Throws if that lacks a column which every result needs. */
export function storedColumns(job: Job, listed: unknown): Column[][] {
  const implied = scenariosOf(job).map((scenario) =>
    isSystemScenario(scenario) ? scenarioColumns(scenario) : impliedColumns(scenario),
  );
  if (listed === undefined) return implied;
  const lists = listsSchema.parse(listed) as unknown as Column[][];
  implied.forEach((needed, point) => {
    const names = new Set(lists[point].map(columnName));
    if (!needed.every((column) => names.has(columnName(column)))) throw new RangeError('A column is missing.');
  });
  return lists;
}

type Converter = (summary: Summary) => Summary;

/** Turns summaries from a checkpoint's columns into today's, and back. As a rule they are the same. */
export function convertersOf({ job, columns }: { job: Job; columns: Column[][] }): Record<'read' | 'write', Converter> {
  const own = jobColumns(job);
  const [storedNames, ownNames] = [columns, own].map((lists) => lists.map((list) => list.map(columnName)).join(';'));
  if (storedNames === ownNames) return { read: (summary) => summary, write: (summary) => summary };
  return {
    read: (summary) => convertSummary(summary, columns, own),
    write: (summary) => convertSummary(summary, own, columns),
  };
}
