import * as z from 'zod';
import { grouped } from '../../../math/numbers.js';
import type { Presentation } from '../../../output/presentation.js';
import { count, numbers, provenance } from '../../../output/stored.js';
import { columns, wrapped, type TextTable } from '../../../output/text-table.js';
import { PREDICTION_FORMAT, type Prediction, type TuningResult } from '../result.js';
import {
  pointsCsv,
  pointsTable,
  predictionSentences,
  sitesCsv,
  sitesTable,
  squaresCsv,
  tuningSentences,
} from './tables.js';

/** Of more points, the terminal shows the first. */
const MOST_ROWS = 50;

const textOf = ({ head, rows }: TextTable, labels: number): string => columns([head, ...rows] as string[][], labels);

function predictionText(result: Prediction): string {
  const { points } = result;
  const rest = `These are the first ${MOST_ROWS} of ${grouped(points.length)} points. --out points.csv has them all.`;
  const table = textOf(pointsTable({ ...result, points: points.slice(0, MOST_ROWS) }), 2);
  return `${[wrapped(predictionSentences(result).join(' ')), table, ...(points.length > MOST_ROWS ? [rest] : [])].join('\n\n')}\n`;
}

const stamped = { version: z.string(), scenario: provenance.scenario, warnings: z.array(z.string()) };
const withNumbers = (...names: string[]) => z.object(Object.fromEntries(names.map((name) => [name, z.number()])));
const error = withNumbers('meanDb', 'rmsDb');
const interval = z.object({ mean: z.number(), halfWidth: z.number().nullable() });

const prediction: Presentation<Prediction> = {
  kind: 'prediction',
  format: PREDICTION_FORMAT,
  schema: () =>
    z.object({
      ...stamped,
      points: z
        .array(withNumbers('distanceMetres', 'lossDb', 'rsrpDbm', 'sinrDb').extend({ server: z.string() }))
        .min(1),
      profiles: z
        .array(
          withNumbers('mastMetres', 'mobileMetres', 'carrierHz').extend({
            distancesKm: numbers.min(2),
            groundMetres: numbers,
            clutterMetres: numbers,
          }),
        )
        .optional(),
    }),
  text: predictionText,
  tables: { points: pointsCsv },
  figureNames: ['rsrp', 'profiles'],
  drawing: async () => (await import('./drawing.js')).predictionDrawing,
};

const tuning: Presentation<TuningResult> = {
  kind: 'tuning',
  format: PREDICTION_FORMAT,
  schema: () =>
    z.object({
      ...stamped,
      tuning: z.object({}),
      fit: z.object({ offset: interval, slope: interval, sites: z.record(z.string(), interval) }),
      before: error,
      heldOut: error,
      samples: z.object({ used: count }),
      sites: z.array(withNumbers('x', 'y', 'squares').extend({ name: z.string(), before: error, heldOut: error })),
      squares: z.array(withNumbers('x', 'y', 'distanceMetres', 'beforeDb', 'heldOutDb')).min(1),
    }),
  text: (result) => `${tuningSentences(result).join('\n')}\n\n${textOf(sitesTable(result), 1)}\n`,
  tables: { sites: sitesCsv, squares: squaresCsv },
  figureNames: ['errors', 'error-map'],
  drawing: async () => (await import('./drawing.js')).tuningDrawing,
};

export const PRESENTATIONS = [prediction, tuning];
