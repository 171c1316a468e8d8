// A result as the files that the page offers. It is loaded when one is asked for.
import Papa from 'papaparse';
import { hasRows } from '../../output/csv.js';
import { mainTable } from '../../output/presentation.js';
import type { StoredResult } from '../../studies/output/presentations.js';
import { presentationOf, toCsv, toLatex } from '../../studies/output/presentations.js';

/** The rows of the command's main table and of its users.csv, as one table. The users' columns are among the first's. */
function oneCsv(result: StoredResult): string {
  const tables = [toCsv(result), presentationOf(result).tables.users?.(result) ?? ''];
  if (!hasRows(tables[1])) return tables[0];
  const [first, users] = tables.map((csv) =>
    Papa.parse<object>(csv, { header: true, skipEmptyLines: true, delimiter: ',' }),
  );
  return `${Papa.unparse([...first.data, ...users.data], { columns: first.meta.fields, newline: '\n' })}\n`;
}

const stemOf = (result: StoredResult): string => mainTable(presentationOf(result));

export const csvFile = (result: StoredResult): [string, string] => [`${stemOf(result)}.csv`, oneCsv(result)];

export const latexFile = (result: StoredResult): [string, string] => [`${stemOf(result)}.tex`, toLatex(result)];
