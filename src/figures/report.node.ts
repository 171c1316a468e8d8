import { mkdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { csvTablesOf, optimumCsv, toCsv } from '../formats/csv-table.js';
import { toLatex } from '../formats/latex-table.js';
import { isOptimum, type Optimum } from '../optimize/optimum.js';
import { checkWritableFolder, writeFileAtomic } from '../run/files.node.js';
import type { Result, SweepResult } from '../run/result.js';
import type { Figure } from './figure.js';
import type { Drawn } from './html.js';
import { toPng, toSvg } from './image.node.js';
import { optimumPage, reportPage } from './report-page.js';
import { figuresOf } from './result-figures.js';

/** A folder that remembers the paths written to it. */
export class OutputFolder {
  readonly paths: string[] = [];

  constructor(private readonly folder: string) {}

  async write(name: string, content: string | Uint8Array): Promise<void> {
    const path = join(this.folder, name);
    // If this fails, so does the write, and that says why.
    await mkdir(dirname(path), { recursive: true }).catch(() => {});
    await writeFileAtomic(path, content);
    this.paths.push(path);
  }

  /** Writes each figure as SVG and as PNG. */
  async draw(figures: Figure[]): Promise<Drawn[]> {
    const drawn = figures.map((figure) => ({ ...figure, svg: toSvg(figure) }));
    for (const { name, svg } of drawn) {
      await this.write(`${name}.svg`, svg);
      await this.write(`${name}.png`, await toPng(svg));
    }
    return drawn;
  }
}

/** Writes a result's data, its figures and `report.html` into a folder, and returns the files' paths. */
export async function writeReport(result: Result | SweepResult | Optimum, folder: string): Promise<string[]> {
  await checkWritableFolder(folder);
  const output = new OutputFolder(folder);
  // The data go first: `plot` can make all the rest from them.
  await output.write('result.json', `${JSON.stringify(result)}\n`);
  if (isOptimum(result)) {
    await output.write('candidates.csv', optimumCsv(result));
    await output.write('report.html', optimumPage(result, await output.draw(figuresOf(result))));
    return output.paths;
  }
  for (const table of csvTablesOf(result)) await output.write(`${table}.csv`, toCsv(result, table));
  await output.write('capacity.tex', toLatex(result));
  await output.write('report.html', reportPage(result, await output.draw(figuresOf(result))));
  return output.paths;
}
