// Reads a stored result. Keys that a later release adds within the same format are kept as they are.
import { z } from 'zod';
import { InputError } from '../errors.js';
import { MODES } from '../radio/model/setup.js';
import { FORMAT } from '../runtime/result.js';
import { MAP_FORMAT } from '../studies/map/result.js';
import { migrateResult } from '../studies/migrations.js';
import { DIRECTIONS } from '../studies/nr/frame.js';
import type { StoredResult } from './stored-result.js';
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

const layout = z.object({
  sites: z.array(point.extend({ cell: outline, sectors: z.array(z.object({ boresightDeg: z.number() })) })).min(1),
  area: outline.min(3),
  parts: z.array(outline).optional(),
  hall: z.object({ walls: outline.min(3), facing: z.enum(['floor', 'everywhere', 'boresight']) }).optional(),
  regions: z.array(z.object({ name: z.string(), outline: outline.min(1) })),
});

const precision = z.object({ target: z.number(), reached: z.boolean(), maxRounds: count }).optional();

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
  sectorsPerCell: z.number().positive(),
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
  layout,
  precision,
});

/** Without an interval it has no replicates. */
const systemEstimate = z.union([
  estimate,
  z.object({ mean: z.number(), halfWidth: z.null(), replicates: numbers.max(0) }),
]);

const estimates = (...names: string[]) => z.object(Object.fromEntries(names.map((name) => [name, systemEstimate])));

const systemRun = z.object({
  ...provenance,
  scenario: provenance.scenario.extend({
    ...{ bs: z.object({}), ms: z.object({}), radio: z.object({}) },
    nr: z.object({ direction: z.enum(DIRECTIONS), duplex: z.string(), traffic: z.string() }),
  }),
  complete: z.boolean(),
  policy: z.object({ name: z.string(), hash: z.string() }).optional(),
  drops: count,
  userSlots: count,
  system: estimates('averageEfficiency', 'sectorMbps', 'resourceUse').extend({
    bler: systemEstimate.optional(),
    layers: systemEstimate.optional(),
    fifthPercentileEfficiency: systemEstimate.optional(),
    userMbps: estimates('mean', 'fifthPercentile', 'median', 'ninetyFifthPercentile').optional(),
    overloaded: z.boolean(),
    sectors: z.array(estimates('mbps', 'resourceUse').extend({ name: z.string(), users: z.number() })).min(1),
    peakMbps: z.number(),
    requirement: z.object({ average: z.number(), fifthPercentile: z.number().optional() }).optional(),
    traffic: estimates('offeredMbps', 'droppedMbps', 'queueGrowthMbps')
      .extend({ files: count, fileDelaySeconds: systemEstimate.optional(), targetMbps: z.number().optional() })
      .optional(),
    uplink: estimates('interferenceOverThermalDb', 'fullPowerShare').optional(),
  }),
  distributions: z
    .object({
      probabilities: numbers,
      userMbps: numbers,
      sinrDb: numbers,
      geometryDb: numbers,
      couplingLossDb: numbers,
    })
    .refine(
      ({ probabilities, ...all }) =>
        inStep(
          probabilities,
          Object.values(all).filter(({ length }) => length),
        ),
      IN_STEP,
    ),
  usage: z.object({ mcs: numbers, ranks: numbers, layers: numbers }),
  schedule: z.object({ sector: z.string(), users: z.array(z.array(z.array(count))) }),
  layout,
  precision,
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

const at = z.record(z.string(), sweepValue);
const load = z.number().optional();
const targetLoad = z.object({ at, targetMbps: z.number(), loadMbps: load, metAtMbps: load, missedAtMbps: load });

const sweepOf = (one: z.ZodType<object>) =>
  z
    .object({
      ...provenance,
      complete: z.boolean(),
      axes: z.array(axis).min(1),
      points: z.array(z.object({ at }).and(one)),
      targetLoads: z.array(targetLoad).optional(),
    })
    .refine(
      ({ axes, points, targetLoads = [] }) =>
        axes.every(({ key, values }) => {
          const known = new Set(values.map(valueText));
          const placed = [...points, ...targetLoads.filter(({ at }) => Object.hasOwn(at, key))];
          return placed.every(({ at }) => Object.hasOwn(at, key) && known.has(valueText(at[key])));
        }),
      { path: ['points'], message: 'expected one of each axis’s values under "at"' },
    );

const design = z.object({ at, cost: z.number() });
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

const ratedAtSnr = z.object({
  snrDb: z.number(),
  capacity: byMode(z.object({ ergodic: z.object({ mean: z.number() }) })),
});

const link = z.object({
  version: z.string(),
  options: z.object({}),
  links: z.array(z.object({ model: z.string(), tx: count, rx: count })).min(1),
  points: z.array(ratedAtSnr.extend({ at })).min(1),
});

const matrices = z
  .object({ version: z.string(), channel: z.object({ file: z.string() }) })
  .and(z.union([ratedAtSnr, z.object({ points: z.array(ratedAtSnr).min(1) })]));

const map = z.object({
  version: z.string(),
  scenario: provenance.scenario,
  grid: z.object({ columns: count, rows: count }),
  sectors: z.array(z.object({ name: z.string() })),
  network: z.object({}),
});

const SCHEMAS: Record<StoredResult['kind'], z.ZodType> = {
  capacity: run,
  'capacity-sweep': sweepOf(run),
  nr: systemRun,
  'nr-sweep': sweepOf(systemRun),
  optimum,
  link,
  matrices,
  map,
};

/** The result in the text of a `result.json`, or of what `--json` printed. `source` names it in messages. */
export function parseResult(text: string, source = 'The result'): StoredResult {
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
  const result = migrateResult(stored as StoredResult);
  const newest = result.kind === 'map' ? MAP_FORMAT : FORMAT;
  if (!Number.isInteger(result.format) || result.format < 1 || result.format > newest) {
    const found = JSON.stringify(result.format).slice(0, 40);
    throw new InputError(`${source} has format ${found}, and this release reads format ${newest}. Update mimocell.`);
  }
  if (!Object.hasOwn(SCHEMAS, result.kind)) {
    const found = JSON.stringify(result.kind).slice(0, 40);
    throw new InputError(
      `${source} is of the kind ${found}, and this release reads ${Object.keys(SCHEMAS).join(', ')}.`,
    );
  }
  const issue = SCHEMAS[result.kind].safeParse(result).error?.issues[0];
  if (issue) throw new InputError(`${source} is damaged at ${issue.path.join('.')}: ${issue.message}. ${advice}`);
  return result;
}
