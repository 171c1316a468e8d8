import { latexTable } from '../../../output/latex-table.js';
import type { Presentation } from '../../../output/presentation.js';
import { sweepOf } from '../../../output/stored.js';
import { pointsOf, titleOf } from '../../../output/swept-keys.js';
import { FORMAT } from '../../../runtime/result.js';
import { optimumCsv, optimumText } from '../optimize/optimum-table.js';
import type { Optimum } from '../optimize/optimum.js';
import type { Result, SweepResult } from '../result.js';
import { capacityTable } from './capacity-table.js';
import { CSV_TABLES } from './csv.js';
import { cellUnit, commonSectors, currentWarnings, scopeText } from './scope.js';
import { optimumSchema, runSchema } from './stored.js';
import { capacityText } from './text.js';
import { userTable } from './user-metrics.js';

function capacityLatex(result: Result | SweepResult): string {
  const [title, users] = [titleOf(result) ?? 'Capacity', userTable(result)];
  const points = pointsOf(result);
  const [unit, scope] = [cellUnit(commonSectors(points)), scopeText(points)];
  const ending = `with 95 % intervals${scope && `: ${scope}`}`;
  return (
    latexTable(capacityTable(result), `${title}, in ${unit}, ${ending}`) +
    (users ? latexTable(users, `Rates of users, ${ending}`) : '')
  );
}

const run: Presentation<Result | SweepResult> = {
  kind: 'capacity',
  format: FORMAT,
  schema: runSchema,
  text: capacityText,
  tables: CSV_TABLES,
  optionalTables: ['users', 'feedback'],
  latex: capacityLatex,
  warnings: (result) => currentWarnings(pointsOf(result)),
  figureNames: ['capacity', 'capacity-cdf', 'sinr-cdf', 'users-cdf', 'regions', 'map', 'layout', 'pattern'],
  drawing: async () => (await import('./drawing.js')).capacityDrawing,
};

const sweep: typeof run = {
  ...run,
  kind: 'capacity-sweep',
  schema: () => sweepOf(runSchema()),
  figureNames: [...run.figureNames, 'capacity-grid', 'gain', 'gain-grid', 'users', 'distributions'],
};

const optimum: Presentation<Optimum> = {
  kind: 'optimum',
  format: FORMAT,
  schema: optimumSchema,
  text: optimumText,
  tables: { candidates: optimumCsv },
  figureNames: ['front'],
  drawing: async () => (await import('./drawing.js')).optimumDrawing,
};

export const PRESENTATIONS = [run, sweep, optimum];
