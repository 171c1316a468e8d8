import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parseDocument } from 'yaml';
import { OutputFolder } from '../figures/report.node.js';
import { toCsv } from '../formats/csv-table.js';
import { checkWritableFolder } from '../run/files.node.js';
import type { SweepResult } from '../run/result.js';
import type { Scenario } from '../scenario/schema.js';
import { parseScenario } from '../scenario/text.js';
import { studyPage, type StudyReport } from './study-page.js';
import { chooseParts, studyFigures, studyFindings, sweepsFor, type Results } from './study.js';
import type { SweepName } from './sweeps.js';

/** A quick study takes this share of each sweep's positions, and at least one for each replicate. */
const [QUICK_SHARE, QUICK_LEAST] = [1 / 16, 10];

export interface StudyOptions {
  folder: string;
  quick?: boolean;
  /** Figures by their numbers, `table-5.2` or `subbands`. */
  only?: readonly string[];
  /** Runs one sweep; `step` counts from 1 to `steps`. */
  run(scenario: Scenario, place: { name: SweepName; step: number; steps: number }): Promise<SweepResult>;
}

async function sweepText(name: SweepName, quick: boolean): Promise<string> {
  const text = await readFile(new URL(`../../examples/thesis/${name}.yaml`, import.meta.url), 'utf8');
  if (!quick) return text;
  const document = parseDocument(text);
  const path = ['sampling', 'positions'];
  document.setIn(path, Math.max(QUICK_LEAST, Math.ceil(Number(document.getIn(path)) * QUICK_SHARE)));
  return document.toString();
}

/** Runs the thesis's study, and writes its report, figures, sweep files and data into a folder. */
export async function reproduce({ folder, quick = false, only, run }: StudyOptions): Promise<StudyReport> {
  const parts = chooseParts(only);
  const names = sweepsFor(parts);
  await checkWritableFolder(folder);
  if (names.length > 0) await checkWritableFolder(join(folder, 'sweeps'));
  const output = new OutputFolder(folder);
  const results: Results = {};
  for (const [index, name] of names.entries()) {
    const text = await sweepText(name, quick);
    const result = await run(parseScenario(text, `${name}.yaml`).scenario, {
      name,
      step: index + 1,
      steps: names.length,
    });
    await output.write(`sweeps/${name}.yaml`, text);
    await output.write(`sweeps/${name}.json`, `${JSON.stringify(result)}\n`);
    await output.write(`sweeps/${name}.csv`, toCsv(result));
    results[name] = result;
  }
  const report = {
    quick,
    results,
    figures: await output.draw(studyFigures(parts, results)),
    findings: studyFindings(results),
  };
  await output.write('report.html', studyPage(report));
  return report;
}
