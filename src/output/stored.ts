// The parts that stored results share, as schemas.
import * as z from 'zod';
import { getKey } from '../scenario/tree.js';
import type { Placed } from './swept-keys.js';
import { valueText } from './swept-keys.js';

export const numbers = z.array(z.number());
export const count = z.int().nonnegative();
export const estimate = z.object({ mean: z.number(), halfWidth: z.number().nonnegative(), replicates: numbers.min(2) });
const point = z.object({ x: z.number(), y: z.number() });
const outline = z.array(point);

export const inStep = (lead: number[], others: number[][]): boolean =>
  others.every(({ length }) => length === lead.length);
export const IN_STEP = 'expected arrays of one length';

export const provenance = {
  version: z.string(),
  kernel: z.object({ name: z.string() }),
  warnings: z.array(z.string()).optional(),
  scenario: z.object({ title: z.string().optional() }),
};

export const layout = z.object({
  sites: z.array(point.extend({ cell: outline, sectors: z.array(z.object({ boresightDeg: z.number() })) })).min(1),
  area: outline.min(3),
  parts: z.array(outline).optional(),
  hall: z.object({ walls: outline.min(3), facing: z.enum(['floor', 'everywhere', 'boresight']) }).optional(),
  regions: z.array(z.object({ name: z.string(), outline: outline.min(1) })),
});

export const precision = z.object({ target: z.number(), reached: z.boolean(), maxRounds: count }).optional();

const sweepValue = z.union([z.string(), z.number(), z.boolean(), z.array(z.union([z.string(), z.number()]))]);
const axis = z
  .object({
    key: z.string(),
    label: z.string(),
    values: z.array(sweepValue),
    numbers: numbers.optional(),
    unit: z.string().optional(),
  })
  .refine(({ values, numbers = values }) => numbers.length === values.length, IN_STEP);

export const at = z.record(z.string(), sweepValue);

/** @param lists Other lists than `points` whose entries are placed at some of the axes' values. */
export const sweepOf = (point: z.ZodType<object>, lists: Record<string, z.ZodType<Placed[] | undefined>> = {}) =>
  z
    .object({
      ...provenance,
      ...lists,
      complete: z.boolean(),
      axes: z.array(axis).min(1),
      points: z.array(z.object({ at }).and(point)),
    })
    .refine(
      (sweep) =>
        sweep.axes.every(({ key, values }) => {
          const known = new Set(values.map(valueText));
          const others = Object.keys(lists).flatMap((name) => (getKey(sweep, name) as Placed[] | undefined) ?? []);
          const placed = [...sweep.points, ...others.filter(({ at }) => Object.hasOwn(at, key))];
          return placed.every(({ at }) => Object.hasOwn(at, key) && known.has(valueText(at[key])));
        }),
      { path: ['points'], message: 'expected one of each axis’s values under "at"' },
    );
