// Any result as text, tables and JSON, and back from JSON, by its study's presentation.
import { InputError } from '../../errors.js';
import type { Presentation } from '../../output/presentation.js';
import { csvOf } from '../../output/presentation.js';
import { quote } from '../../scenario/tree.js';
import type { Optimum } from '../capacity/optimize/optimum.js';
import type { CsvTable } from '../capacity/output/csv.js';
import { CAPACITY_PRESENTATIONS } from '../capacity/output/presentation.js';
import { linkPresentation } from '../link/output/presentation.js';
import type { SingleLinkResult } from '../link/result.js';
import { mapPresentation } from '../map/output/presentation.js';
import type { CoverageMap, MappedNetwork } from '../map/result.js';
import type { MatricesResult } from '../matrices/matrices-result.js';
import { matricesPresentation } from '../matrices/output/presentation.js';
import { migrateResult } from '../migrations.js';
import type { SystemCsvTable } from '../nr/output/csv.js';
import { NR_PRESENTATIONS } from '../nr/output/presentation.js';
import type { Outcome } from '../nr/results/result.js';

/** A `map.json`: a map without its layers, which are in the GeoTIFFs beside it. */
export type MapRecord = Omit<CoverageMap, 'layers' | 'against' | 'change'> & {
  against?: Omit<MappedNetwork, 'layers'>;
  change?: Omit<NonNullable<CoverageMap['change']>, 'layers'>;
};

/** What `readResult` and `parseResult` return. Its `kind` says which it is. */
export type StoredResult = Outcome | Optimum | SingleLinkResult | MatricesResult | MapRecord;

export const PRESENTATIONS = [
  ...CAPACITY_PRESENTATIONS,
  ...NR_PRESENTATIONS,
  linkPresentation,
  matricesPresentation,
  mapPresentation,
] as Presentation<StoredResult>[];

/** @param source Names the result in a message. */
export function presentationOf({ kind }: { kind: string }, source = 'The result'): Presentation<StoredResult> {
  const found = PRESENTATIONS.find((own) => own.kind === kind);
  if (found) return found;
  const known = PRESENTATIONS.map((own) => own.kind).join(', ');
  throw new InputError(`${source} is of the kind ${quote(kind)}, and this release reads ${known}.`);
}

export const resultText = (result: StoredResult): string => presentationOf(result).text(result);

/**
 * One of a result's tables as tidy CSV. The default, `capacity`, has a row for each point, mode and metric, and so has
 * the one table of `link`. That of a system-level result, `system`, has a row for each point and figure. A swept
 * quantity is a column of plain numbers, with its unit in the next. A map has its sectors, and an optimum its candidates.
 */
export function toCsv(given: StoredResult, table?: CsvTable | SystemCsvTable): string {
  const result = migrateResult(given);
  return csvOf(presentationOf(result), result, table);
}

/** The capacities and any users' rates, or a system-level result's figures, as LaTeX tables that need no package. */
export function toLatex(given: StoredResult): string {
  const result = migrateResult(given);
  const { latex } = presentationOf(result);
  if (!latex) throw new InputError(`A result of the kind ${result.kind} has no LaTeX table. toCsv gives its table.`);
  return latex(result);
}

/** The result in the text of a `result.json`, or of what `--json` printed. `source` names it in messages. */
export function parseResult(text: string, source = 'The result'): StoredResult {
  const advice = 'It should be a result.json from --out, or what a command prints with --json.';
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
  const { format, schema } = presentationOf(result, source);
  if (!Number.isInteger(result.format) || result.format < 1 || result.format > format) {
    const found = JSON.stringify(result.format).slice(0, 40);
    throw new InputError(`${source} has format ${found}, and this release reads format ${format}. Update mimocell.`);
  }
  const issue = schema().safeParse(result).error?.issues[0];
  if (issue) throw new InputError(`${source} is damaged at ${issue.path.join('.')}: ${issue.message}. ${advice}`);
  return result;
}
