// The calls of `mimocell/figures` that return at once. They cannot wait for the registry to load a study, so this file
// imports what that would. A kind of result that is missing here does not compile.
import { InputError } from '../../errors.js';
import type { Figure } from '../../output/figures/figure.js';
import type { Drawing, Presentation } from '../../output/presentation.js';
import { csvOf, titledFigures } from '../../output/presentation.js';
import type { CsvTable } from '../capacity/output/csv.js';
import { capacityDrawing, optimumDrawing } from '../capacity/output/drawing.js';
import { PRESENTATIONS as CAPACITY } from '../capacity/output/presentation.js';
import { linkDrawing, matricesDrawing } from '../link/output/drawing.js';
import { PRESENTATIONS as LINK } from '../link/output/presentation.js';
import { mapDrawing } from '../map/output/drawing.js';
import { PRESENTATIONS as MAP } from '../map/output/presentation.js';
import { migrateResult } from '../migrations.js';
import type { SystemCsvTable } from '../nr/output/csv.js';
import { systemDrawing } from '../nr/output/drawing.js';
import { PRESENTATIONS as NR } from '../nr/output/presentation.js';
import { planDrawing } from '../plan/output/drawing.js';
import { PRESENTATIONS as PLAN } from '../plan/output/presentation.js';
import { predictionDrawing, tuningDrawing } from '../prediction/output/drawing.js';
import { PRESENTATIONS as PREDICTION } from '../prediction/output/presentation.js';
import type { StoredResult } from '../registry.js';
import { studyOf } from '../registry.js';
import { checkedResult, storedResult } from './stored.js';

const DRAWINGS = {
  capacity: capacityDrawing,
  'capacity-sweep': capacityDrawing,
  optimum: optimumDrawing,
  nr: systemDrawing,
  'nr-sweep': systemDrawing,
  link: linkDrawing,
  matrices: matricesDrawing,
  map: mapDrawing,
  prediction: predictionDrawing,
  tuning: tuningDrawing,
  plan: planDrawing,
} satisfies Record<StoredResult['kind'], unknown>;

export function outputOf({ kind }: StoredResult, source?: string) {
  studyOf(kind, source);
  const presentation = [...CAPACITY, ...NR, ...MAP, ...PREDICTION, ...PLAN, ...LINK].find((own) => own.kind === kind);
  return { ...presentation, ...DRAWINGS[kind] } as Presentation<StoredResult> & Drawing<StoredResult>;
}

/**
 * One of a result's tables as tidy CSV. The default, `capacity`, has a row for each point, mode and metric, and so has
 * the one table of `link`. That of a system-level result, `system`, has a row for each point and figure. A swept
 * quantity is a column of plain numbers, with its unit in the next. A map has its sectors, and an optimum its candidates.
 */
export function toCsv(given: StoredResult, table?: CsvTable | SystemCsvTable | 'points' | 'sites' | 'squares'): string {
  const result = migrateResult(given);
  return csvOf(outputOf(result), result, table);
}

/** The capacities and any users' rates, or a system-level result's figures, as LaTeX tables that need no package. */
export function toLatex(given: StoredResult): string {
  const result = migrateResult(given);
  const { latex } = outputOf(result);
  if (!latex) throw new InputError(`A result of the kind ${result.kind} has no LaTeX table. toCsv gives its table.`);
  return latex(result);
}

/**
 * The figures that fit a result, under its scenario's title. For a result of `link` they are its capacity against SNR,
 * and then waterfilling's powers if it has them. For one of `coverageMap` they are its layers, which `toSvg` draws.
 */
export function figuresOf(given: StoredResult): Figure[] {
  const result = migrateResult(given);
  return titledFigures(outputOf(result), result);
}

/** The result in the text of a `result.json`, or of what `--json` printed. `source` names it in messages. */
export function parseResult(text: string, source = 'The result'): StoredResult {
  const result = storedResult(text, source);
  return checkedResult(outputOf(result, source), result, source);
}
