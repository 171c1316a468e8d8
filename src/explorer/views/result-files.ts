// A result as the files that the page offers. It is loaded when one is asked for.
import Papa from 'papaparse';
import { csvOf, csvTablesOf } from '../../output/csv-table.js';
import type { Outcome } from '../../studies/nr/results/result.js';

export { toLatex } from '../../output/latex-table.js';

/** The rows of the command's capacity.csv and users.csv, as one table. The users' columns are among the first's. */
export function oneCsv(result: Outcome): string {
  if (!csvTablesOf(result).includes('users')) return csvOf(result);
  const [first, users] = ['capacity', 'users'].map((table) =>
    Papa.parse<object>(csvOf(result, table), { header: true, skipEmptyLines: true, delimiter: ',' }),
  );
  return `${Papa.unparse([...first.data, ...users.data], { columns: first.meta.fields, newline: '\n' })}\n`;
}
