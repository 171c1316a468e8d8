import { readFile } from 'node:fs/promises';
import { parseDocument } from 'yaml';
import { addFigures } from '../../../output/figures/report.node.js';
import { OutputFolder, type FolderOptions } from '../../../output/output-folder.node.js';
import type { Scenario } from '../../../scenario/schema.js';
import { parseScenario } from '../../../scenario/text.js';
import { isResultOf } from '../../output/stored.js';
import { CSV_TABLES } from '../output/csv.js';
import type { SweepResult } from '../result.js';
import { studyPage, type StudyReport } from './study-page.js';
import { chooseParts, studyFigures, studyFindings, sweepsFor, type Results } from './study.js';
import type { SweepName } from './sweeps.js';

/** A quick study takes this share of each sweep's positions, and at least one for each replicate. */
const [QUICK_SHARE, QUICK_LEAST] = [1 / 16, 10];

export interface StudyOptions extends FolderOptions {
  folder: string;
  quick?: boolean;
  /** Figures by their numbers, `table-5.2` or `subbands`. */
  only?: readonly string[];
  /** Runs one sweep; `step` counts from 1 to `steps`. */
  run(scenario: Scenario, place: { name: SweepName; step: number; steps: number }): Promise<SweepResult>;
}

async function sweepText(name: SweepName, quick: boolean): Promise<string> {
  const text = await readFile(new URL(`../../../../examples/thesis/${name}.yaml`, import.meta.url), 'utf8');
  if (!quick) return text;
  const document = parseDocument(text);
  const path = ['sampling', 'positions'];
  document.setIn(path, Math.max(QUICK_LEAST, Math.ceil(Number(document.getIn(path)) * QUICK_SHARE)));
  return document.toString();
}

/** The sweeps that `reproduce` would run, in its order. */
export function studySweeps({ quick = false, only }: Pick<StudyOptions, 'quick' | 'only'>) {
  return Promise.all(
    sweepsFor(chooseParts(only)).map(async (name) => {
      const text = await sweepText(name, quick);
      return { name, text, scenario: parseScenario(text, `${name}.yaml`).scenario };
    }),
  );
}

/** The report, and the figures of these parts. */
const drawnFiles = (parts: string[]): string[] => [
  'report.html',
  ...parts.flatMap((part) => ['svg', 'png', 'pdf'].map((extension) => `figure-${part}.${extension}`)),
];

/** Throws an `InputError` unless the study may write its folder. */
export function openStudyFolder({ folder, only, force }: Omit<StudyOptions, 'run'>): Promise<OutputFolder> {
  const parts = chooseParts(only);
  const data = sweepsFor(parts).flatMap((name) =>
    ['json', 'yaml', 'csv'].map((extension) => `sweeps/${name}.${extension}`),
  );
  const names = new Set([...drawnFiles(parts), ...data]);
  const subfolders = data.length > 0 ? ['sweeps'] : [];
  // A study that was stopped has only its sweeps.
  const witnesses = ['report.html', ...data.filter((name) => name.endsWith('.json'))];
  const isWitness = (text: string): boolean =>
    text.includes('study of wideband MIMO cellular capacity, run again') || isResultOf('capacity-sweep', text);
  return OutputFolder.open(
    folder,
    { kind: 'claims', mayWrite: (name) => names.has(name), subfolders, witnesses, isWitness },
    { force },
  );
}

/** Runs the thesis's study, and writes its report, figures, sweep files and data into a folder. */
export async function reproduce({ folder, force, quick = false, only, run }: StudyOptions): Promise<StudyReport> {
  const parts = chooseParts(only);
  const sweeps = await studySweeps({ quick, only });
  const output = await openStudyFolder({ folder, only, force });
  const results: Results = {};
  for (const [index, { name, text, scenario }] of sweeps.entries()) {
    const result = await run(scenario, { name, step: index + 1, steps: sweeps.length });
    output.add(`sweeps/${name}.json`, `${JSON.stringify(result)}\n`);
    output.add(`sweeps/${name}.yaml`, text);
    output.add(`sweeps/${name}.csv`, CSV_TABLES.capacity(result));
    await output.commit(drawnFiles(parts));
    results[name] = result;
  }
  const report = {
    quick,
    results,
    figures: await addFigures(output, studyFigures(parts, results)),
    findings: studyFindings(results),
  };
  output.add('report.html', studyPage(report));
  await output.commit();
  return report;
}
