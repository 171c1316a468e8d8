import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { copyOf } from '../../runtime/arguments.js';
import { OutputFolder, type FolderOptions } from '../output-folder.node.js';
import { isOptimum } from '../../studies/capacity/optimize/optimum.js';
import { isSystemOutcome } from '../../studies/nr/results/result.js';
import { csvOf, csvTablesOf, optimumCsv } from '../csv-table.js';
import { toLatex } from '../latex-table.js';
import { reportedResult, type Reported, type StoredResult } from '../stored-result.js';
import type { Figure } from './figure.js';
import type { Drawn } from './html.js';
import { toPdf, toPng, toSvg } from './image.node.js';
import { reportPlan } from './report-files.js';
import { optimumPage, reportPage, systemPage } from './report-page.js';
import { figuresOf } from './result-figures.js';

/** Adds each figure as SVG, PNG and PDF. */
export async function addFigures(output: OutputFolder, figures: Figure[]): Promise<Drawn[]> {
  const drawn = figures.map((figure) => ({ ...figure, svg: toSvg(figure) }));
  for (const { name, svg } of drawn) {
    output.add(`${name}.svg`, svg);
    output.add(`${name}.png`, await toPng(svg));
    output.add(`${name}.pdf`, await toPdf(svg));
  }
  return drawn;
}

/** @param withData False where the `result.json` in the folder is this result already. */
export async function fillFolder(result: Reported, output: OutputFolder, withData = true): Promise<string[]> {
  if (withData) output.add('result.json', () => `${JSON.stringify(result)}\n`);
  // With no older report to disagree with, the data need not wait: `plot` can make all the rest from them.
  if (!['result.json', 'report.html'].some((name) => existsSync(join(output.folder, name)))) await output.commit();
  try {
    if (isOptimum(result)) {
      output.add('candidates.csv', optimumCsv(result));
      output.add('report.html', optimumPage(result, await addFigures(output, figuresOf(result))));
    } else {
      for (const table of csvTablesOf(result)) output.add(`${table}.csv`, () => csvOf(result, table));
      output.add(isSystemOutcome(result) ? 'system.tex' : 'capacity.tex', toLatex(result));
      const page = isSystemOutcome(result)
        ? systemPage(result, await addFigures(output, figuresOf(result)))
        : reportPage(result, await addFigures(output, figuresOf(result)));
      output.add('report.html', page);
    }
  } finally {
    // A figure that fails must not cost the data.
    await output.commit(withData ? ['report.html'] : []);
  }
  return output.paths;
}

/**
 * Writes the data, the figures and `report.html` of a run, a sweep or an optimum into a folder, and returns the files'
 * paths. Without `force`, it replaces only what mimocell wrote there for the same kind of result.
 */
export async function writeReport(given: StoredResult, folder: string, options: FolderOptions = {}): Promise<string[]> {
  const result = reportedResult(copyOf(given));
  const { force = false, ...unknown } = options;
  if (typeof force !== 'boolean' || Object.keys(unknown).length > 0)
    throw new InputError('writeReport has one option, force, which is true or false.', 'force');
  return fillFolder(result, await OutputFolder.open(folder, reportPlan(result.kind), { force }));
}
