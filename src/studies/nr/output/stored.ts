// What a stored system-level result must hold.
import * as z from 'zod';
import {
  at,
  count,
  estimate,
  IN_STEP,
  inStep,
  layout,
  numbers,
  precision,
  provenance,
  sweepOf,
} from '../../../output/stored.js';
import { getKey } from '../../../scenario/tree.js';
import { DIRECTIONS } from '../frame.js';
import { METERS } from '../metrics/registry.js';

/** Without an interval it has no replicates. */
const systemEstimate = z.union([
  estimate,
  z.object({ mean: z.number(), halfWidth: z.null(), replicates: numbers.max(0) }),
]);

const estimates = (...names: string[]) => z.object(Object.fromEntries(names.map((name) => [name, systemEstimate])));

// prettier-ignore
const USER_COLUMNS = [
  'drop', 'user', 'x', 'y', 'height', 'class', 'sector', 'couplingLossDb', 'geometryDb', 'mbps', 'blocks', 'failedBlocks',
];

/** A table that is stored as an array for each column. */
const columnsNamed = (...names: string[]) =>
  z
    .object(Object.fromEntries(names.map((name) => [name, z.array(z.union([z.number(), z.string(), z.null()]))])))
    .refine((columns) => new Set(Object.values(columns).map(({ length }) => length)).size === 1, IN_STEP);

/** A result may lack any meter's metric, since it may be older than the meter. */
function checkMetrics(system: object, context: z.RefinementCtx): void {
  for (const { field } of METERS.flatMap(({ metrics }) => metrics)) {
    if (!systemEstimate.optional().safeParse(getKey(system, field)).success)
      context.addIssue({ code: 'custom', path: field.split('.'), message: 'expected an estimate' });
  }
}

export const systemSchema = () =>
  z.object({
    ...provenance,
    scenario: provenance.scenario.extend({
      ...{ bs: z.object({}), ms: z.object({}), radio: z.object({}) },
      nr: z.object({ direction: z.enum(DIRECTIONS), duplex: z.string(), traffic: z.string() }),
    }),
    complete: z.boolean(),
    policy: z.object({ name: z.string(), hash: z.string() }).optional(),
    policyGain: z.record(z.string(), z.object({ mean: z.number(), halfWidth: z.number().nullable() })).optional(),
    drops: count,
    userSlots: count,
    system: z
      .looseObject({
        ...estimates('averageEfficiency', 'sectorMbps', 'resourceUse').shape,
        overloaded: z.boolean(),
        sectors: z.array(estimates('mbps', 'resourceUse').extend({ name: z.string(), users: z.number() })).min(1),
        peakMbps: z.number(),
        requirement: z.object({ average: z.number(), fifthPercentile: z.number().optional() }).optional(),
        traffic: z
          .looseObject({ files: count, offeredMbps: systemEstimate, targetMbps: z.number().optional() })
          .optional(),
      })
      .superRefine(checkMetrics),
    distributions: z
      .object({
        probabilities: numbers,
        userMbps: numbers,
        sinrDb: numbers,
        geometryDb: numbers,
        couplingLossDb: numbers,
        packetDelayMs: numbers.optional(),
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
    users: columnsNamed(...USER_COLUMNS).optional(),
    packets: columnsNamed('drop', 'user', 'arrivalMs', 'bits', 'outcome', 'delayMs').optional(),
    schedule: z.object({ sector: z.string(), users: z.array(z.array(z.array(count))) }),
    layout,
    precision,
  });

const load = z.number().optional();
const targetLoad = z.object({ at, targetMbps: z.number(), loadMbps: load, metAtMbps: load, missedAtMbps: load });

const xrCapacity = z.object({ at, users: load, metAtUsers: load, missedAtUsers: load });

export const systemSweepSchema = () =>
  sweepOf(systemSchema(), {
    targetLoads: z.array(targetLoad).optional(),
    xrCapacities: z.array(xrCapacity).optional(),
  });
