// What a stored run and a stored optimum must hold.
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
} from '../../../output/stored.js';
import { MODES } from '../../../radio/model/setup.js';

export const byMode = <T extends z.ZodType>(value: T) => z.partialRecord(z.enum(MODES), value);
const level = z.string().refine((text) => Number(text) > 0 && Number(text) <= 1, 'expected a probability');
const capacity = byMode(z.object({ ergodic: estimate, outage: z.record(level, estimate) }));

export const runSchema = () =>
  z.object({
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

const design = z.object({ at, cost: z.number() });
const finalist = design.extend({ estimate, rivals: z.array(design) });

export const optimumSchema = () =>
  z.object({
    ...provenance,
    scenario: provenance.scenario.extend({ optimize: z.object({}) }),
    metric: z.object({ name: z.string(), csit: z.enum(MODES), unit: z.string() }),
    best: finalist,
    target: z.object({ value: z.number(), verdict: z.enum(['met', 'undecided', 'missed']) }).optional(),
    front: z.array(finalist).min(1),
    candidates: z.array(design.extend({ estimate: estimate.omit({ replicates: true }) })),
  });
