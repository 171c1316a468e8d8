// The names that a report's folder may get, so that they can be checked before any work.
import { SYSTEM_CSV_TABLES } from '../../studies/nr/output/csv.js';
import { CSV_TABLES } from '../csv-table.js';
import type { Reported } from '../stored-result.js';

export type ReportKind = Reported['kind'];

const CAPACITY_TABLES = ['capacity.tex', ...CSV_TABLES.map((table) => `${table}.csv`)];
const SYSTEM_TABLES = ['system.tex', ...SYSTEM_CSV_TABLES.map((table) => `${table}.csv`)];

// A sweep of one point has the figures of a run.
const CAPACITY_FIGURES = ['capacity', 'capacity-cdf', 'sinr-cdf', 'users-cdf', 'regions', 'map', 'layout', 'pattern'];
const SYSTEM_FIGURES = ['distributions', 'usage', 'sectors', 'schedule', 'layout'];

const CONTENTS: Record<ReportKind, { tables: string[]; figures: string[] }> = {
  capacity: { tables: CAPACITY_TABLES, figures: CAPACITY_FIGURES },
  'capacity-sweep': {
    tables: CAPACITY_TABLES,
    figures: [...CAPACITY_FIGURES, 'capacity-grid', 'gain', 'gain-grid', 'users', 'distributions'],
  },
  nr: { tables: SYSTEM_TABLES, figures: SYSTEM_FIGURES },
  'nr-sweep': {
    tables: SYSTEM_TABLES,
    figures: [...SYSTEM_FIGURES, 'efficiency', 'user-rates', 'sector', 'traffic', 'uplink', 'load', 'policy-gain'],
  },
  optimum: { tables: ['candidates.csv'], figures: ['front'] },
};

/** A sweep over many keys numbers its figures. */
const FIGURE_FILE = /^(.+?)(-\d+)?\.(svg|png|pdf)$/;

export function isFileOfReport(kind: ReportKind, name: string): boolean {
  const { tables, figures } = CONTENTS[kind];
  return (
    ['result.json', 'report.html', ...tables].includes(name) || figures.includes(FIGURE_FILE.exec(name)?.[1] ?? '')
  );
}

export const isFileOfAnyReport = (name: string): boolean =>
  (Object.keys(CONTENTS) as ReportKind[]).some((kind) => isFileOfReport(kind, name));

/** @param withData False where the folder's `result.json` is this result already. */
export const reportPlan = (kind: ReportKind, withData = true) => ({
  kind,
  mayWrite: (name: string): boolean => isFileOfReport(kind, name) && (withData || name !== 'result.json'),
});
