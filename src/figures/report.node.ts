import { existsSync } from 'node:fs';
import { mkdir, writeFile } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { csvOf, csvTablesOf, optimumCsv } from '../formats/csv-table.js';
import { toLatex } from '../formats/latex-table.js';
import { reportedResult, type Reported, type StoredResult } from '../formats/stored-result.js';
import { isOptimum } from '../optimize/optimum.js';
import { copyOf } from '../run/arguments.js';
import { checkWritableFolder, writeFilesAtomic, type Content } from '../storage/files.node.js';
import { isSystemOutcome } from '../results/system-result.js';
import type { Figure } from './figure.js';
import type { Drawn } from './html.js';
import { toPdf, toPng, toSvg } from './image.node.js';
import { optimumPage, reportPage, systemPage } from './report-page.js';
import { figuresOf } from './result-figures.js';

/** A folder whose files are replaced together, so that it never holds a new one beside an old one of the same set. */
export class OutputFolder {
  /** Of the files written so far. */
  readonly paths: string[] = [];
  private readonly pending = new Map<string, Content>();

  constructor(private readonly folder: string) {}

  /** Text that may be long is given as a function, and is then held only while it is written. */
  add(name: string, content: string | Uint8Array | (() => string)): void {
    const path = join(this.folder, name);
    this.pending.set(path, typeof content === 'function' ? (file) => writeFile(file, content()) : content);
  }

  /** Adds each figure as SVG, PNG and PDF. */
  async draw(figures: Figure[]): Promise<Drawn[]> {
    const drawn = figures.map((figure) => ({ ...figure, svg: toSvg(figure) }));
    for (const { name, svg } of drawn) {
      this.add(`${name}.svg`, svg);
      this.add(`${name}.png`, await toPng(svg));
      this.add(`${name}.pdf`, await toPdf(svg));
    }
    return drawn;
  }

  /** Writes what was added, and removes the files that it makes out of date. */
  async commit(outdated: string[] = []): Promise<void> {
    const files = new Map(this.pending);
    this.pending.clear();
    // If this fails, so does the write, and that says why.
    for (const path of files.keys()) await mkdir(dirname(path), { recursive: true }).catch(() => {});
    await writeFilesAtomic(
      files,
      outdated.map((name) => join(this.folder, name)).filter((path) => !files.has(path)),
    );
    this.paths.push(...files.keys());
  }
}

/** @param withData False where the folder's `result.json` is this result already. */
export async function fillFolder(result: Reported, folder: string, withData: boolean): Promise<string[]> {
  await checkWritableFolder(folder);
  const output = new OutputFolder(folder);
  if (withData) output.add('result.json', () => `${JSON.stringify(result)}\n`);
  // With no older report to disagree with, the data need not wait: `plot` can make all the rest from them.
  if (!['result.json', 'report.html'].some((name) => existsSync(join(folder, name)))) await output.commit();
  try {
    if (isOptimum(result)) {
      output.add('candidates.csv', optimumCsv(result));
      output.add('report.html', optimumPage(result, await output.draw(figuresOf(result))));
    } else {
      for (const table of csvTablesOf(result)) output.add(`${table}.csv`, () => csvOf(result, table));
      output.add(isSystemOutcome(result) ? 'system.tex' : 'capacity.tex', toLatex(result));
      const page = isSystemOutcome(result)
        ? systemPage(result, await output.draw(figuresOf(result)))
        : reportPage(result, await output.draw(figuresOf(result)));
      output.add('report.html', page);
    }
  } finally {
    // A figure that fails must not cost the data.
    await output.commit(withData ? ['report.html'] : []);
  }
  return output.paths;
}

/** Writes the data, the figures and `report.html` of a run, a sweep or an optimum into a folder, and returns the files' paths. */
export async function writeReport(result: StoredResult, folder: string): Promise<string[]> {
  return fillFolder(reportedResult(copyOf(result)), folder, true);
}
