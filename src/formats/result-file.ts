// Reads a stored result. Keys that a later release adds within the same format are kept as they are.
import { z } from 'zod';
import { InputError } from '../errors.js';
import { MODES } from '../model/setup.js';
import type { Optimum } from '../optimize/optimum.js';
import { FORMAT, type Result, type SweepResult } from '../results/result.js';
import { valueText } from './swept-keys.js';

const numbers = z.array(z.number());
const count = z.int().nonnegative();
const byMode = <T extends z.ZodType>(value: T) => z.partialRecord(z.enum(MODES), value);
const estimate = z.object({ mean: z.number(), halfWidth: z.number().nonnegative(), replicates: numbers.min(2) });
const level = z.string().refine((text) => Number(text) > 0 && Number(text) <= 1, 'expected a probability');
const capacity = byMode(z.object({ ergodic: estimate, outage: z.record(level, estimate) }));
const point = z.object({ x: z.number(), y: z.number() });
const outline = z.array(point);

const inStep = (lead: number[], others: number[][]): boolean => others.every(({ length }) => length === lead.length);
const IN_STEP = 'expected arrays of one length';

const provenance = {
  version: z.string(),
  kernel: z.object({ name: z.string() }),
  warnings: z.array(z.string()).optional(),
  scenario: z.object({ title: z.string().optional() }),
};

const run = z.object({
  ...provenance,
  complete: z.boolean(),
  positions: count,
  snapshots: count,
  capacity: capacity.refine((modes) => Object.keys(modes).length > 0, 'expected at least one csit mode'),
  users: byMode(
    z
      .object({
        meanMbps: estimate,
        fifthPercentileMbps: estimate,
        jainIndex: estimate,
        quantilesMbps: numbers,
        quantileHalfWidthsMbps: numbers,
      })
      .refine((own) => inStep(own.quantilesMbps, [own.quantileHalfWidthsMbps]), IN_STEP),
  ).optional(),
  sectorsPerCell: z.number().positive().optional(),
  feedbackBits: count.optional(),
  regions: z.record(z.string(), z.object({ positions: count, capacity })),
  distributions: z
    .object({ probabilities: numbers, capacity: byMode(numbers), sinrDb: numbers, couplingLossDb: numbers })
    .refine(
      (all) => inStep(all.probabilities, [all.sinrDb, all.couplingLossDb, ...Object.values(all.capacity)]),
      IN_STEP,
    ),
  map: z
    .object({
      step: z.number().positive(),
      x: numbers,
      y: numbers,
      positions: numbers,
      capacity: byMode(numbers),
      sinrDb: numbers,
    })
    .refine((map) => inStep(map.x, [map.y, map.positions, map.sinrDb, ...Object.values(map.capacity)]), IN_STEP),
  servingShares: numbers,
  layout: z.object({
    sites: z.array(point.extend({ cell: outline, sectors: z.array(z.object({ boresightDeg: z.number() })) })).min(1),
    area: outline.min(3),
    parts: z.array(outline).optional(),
    hall: z.object({ walls: outline.min(3), facing: z.enum(['floor', 'everywhere', 'boresight']) }).optional(),
    regions: z.array(z.object({ name: z.string(), outline: outline.min(1) })),
  }),
  precision: z.object({ target: z.number(), reached: z.boolean(), maxRounds: count }).optional(),
});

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

const sweep = z
  .object({
    ...provenance,
    complete: z.boolean(),
    axes: z.array(axis).min(1),
    points: z.array(run.extend({ at: z.record(z.string(), sweepValue) })),
  })
  .refine(
    ({ axes, points }) =>
      axes.every(({ key, values }) => {
        const known = new Set(values.map(valueText));
        return points.every(({ at }) => Object.hasOwn(at, key) && known.has(valueText(at[key])));
      }),
    { path: ['points'], message: 'expected one of each axis’s values under "at"' },
  );

const design = z.object({ at: z.record(z.string(), sweepValue), cost: z.number() });
const finalist = design.extend({ estimate, rivals: z.array(design) });

const optimum = z.object({
  ...provenance,
  scenario: provenance.scenario.extend({ optimize: z.object({}) }),
  metric: z.object({ name: z.string(), csit: z.enum(MODES), unit: z.string() }),
  best: finalist,
  target: z.object({ value: z.number(), verdict: z.enum(['met', 'undecided', 'missed']) }).optional(),
  front: z.array(finalist).min(1),
  candidates: z.array(design.extend({ estimate: estimate.omit({ replicates: true }) })),
});

/** The result in the text of a `result.json`, or of what `--json` printed. `source` names it in messages. */
export function parseResult(text: string, source = 'The result'): Result | SweepResult | Optimum {
  const advice = 'It should be a result.json from --out, or what run, sweep or optimize prints with --json.';
  let stored: unknown;
  try {
    stored = JSON.parse(text.replace(/^\ufeff/, ''));
  } catch (error) {
    throw new InputError(`${source} is not JSON (${(error as Error).message}). ${advice}`);
  }
  if (typeof stored !== 'object' || stored === null || !('format' in stored)) {
    throw new InputError(`${source} has no "format", so it is not a result. ${advice}`);
  }
  if (stored.format !== FORMAT) {
    const found = JSON.stringify(stored.format).slice(0, 40);
    throw new InputError(`${source} has format ${found}, and this release reads format ${FORMAT}. Update mimocell.`);
  }
  if ('normalised' in stored) {
    throw new InputError(`${source} is from mimocell capacity, which draws its own curve with --out curve.svg.`);
  }
  const issue = ('front' in stored ? optimum : 'points' in stored ? sweep : run).safeParse(stored).error?.issues[0];
  if (issue) throw new InputError(`${source} is damaged at ${issue.path.join('.')}: ${issue.message}. ${advice}`);
  return stored as Result | SweepResult | Optimum;
}
