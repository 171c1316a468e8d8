// A result as the files that the page offers. It is loaded when one is asked for.
import Papa from 'papaparse';
import { hasRows } from '../../output/csv.js';
import { csvOf, mainTable } from '../../output/presentation.js';
import type { StoredResult } from '../../studies/registry.js';
import { presentationOf } from '../../studies/registry.js';

/** The rows of the command's main table and of its users.csv, as one table. The users' columns are among the first's. */
export async function csvFile(result: StoredResult): Promise<[string, string]> {
  const own = await presentationOf(result.kind);
  const name = `${mainTable(own)}.csv`;
  const tables = [csvOf(own, result), own.tables.users?.(result) ?? ''];
  if (!hasRows(tables[1])) return [name, tables[0]];
  const [first, users] = tables.map((csv) =>
    Papa.parse<object>(csv, { header: true, skipEmptyLines: true, delimiter: ',' }),
  );
  return [name, `${Papa.unparse([...first.data, ...users.data], { columns: first.meta.fields, newline: '\n' })}\n`];
}

export async function latexFile(result: StoredResult): Promise<[string, string]> {
  const own = await presentationOf(result.kind);
  return [`${mainTable(own)}.tex`, own.latex!(result)];
}
