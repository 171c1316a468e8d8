import { latexTable } from '../../../output/latex-table.js';
import type { Presentation } from '../../../output/presentation.js';
import { pointsOf, titleOf } from '../../../output/swept-keys.js';
import { tableText, workText } from '../../../output/text-table.js';
import { FORMAT, isSweepResult } from '../../../runtime/result.js';
import { METRIC_GROUPS } from '../metrics/meter.js';
import type { SystemOutcome } from '../results/result.js';
import { SYSTEM_CSV_TABLES } from './csv.js';
import { systemSchema, systemSweepSchema } from './stored.js';
import { systemSubject } from './subject.js';
import { PER_SECTOR, systemFindings, systemTables } from './tables.js';

function systemText(result: SystemOutcome): string {
  const userSlots = pointsOf(result).reduce((total, point) => total + point.userSlots, 0);
  const tables = systemTables(result).map((own) => (isSweepResult(result) ? `${own.title}\n` : '') + tableText(own));
  return [
    `${result.scenario.title || systemSubject(result)}\n${PER_SECTOR}`,
    ...tables,
    ...systemFindings(result),
    `${workText(userSlots, result, 'counted user-slot')}\n`,
  ].join('\n\n');
}

function systemLatex(result: SystemOutcome): string {
  const subject = [titleOf(result), systemSubject(result)].filter(Boolean).join('. ');
  const captionOf = (title: string, index: number): string =>
    [`${title}: ${subject}. ${PER_SECTOR}.`, ...(index === 0 ? systemFindings(result) : [])].join(' ');
  return systemTables(result)
    .map((table, index) => latexTable(table, captionOf(table.title, index)))
    .join('');
}

const run: Presentation<SystemOutcome> = {
  kind: 'nr',
  format: FORMAT,
  schema: systemSchema,
  text: systemText,
  tables: SYSTEM_CSV_TABLES,
  optionalTables: ['users', 'packets'],
  latex: systemLatex,
  figureNames: ['distributions', 'usage', 'sectors', 'schedule', 'layout'],
  drawing: async () => (await import('./drawing.js')).systemDrawing,
};

const sweep: typeof run = {
  ...run,
  kind: 'nr-sweep',
  schema: systemSweepSchema,
  figureNames: [...run.figureNames, ...METRIC_GROUPS, 'load', 'energy-saving', 'policy-gain'],
};

export const PRESENTATIONS = [run, sweep];
