// Where a result goes: standard output, and the file or folder of `--out`.
import type { Command } from 'commander';
import { readdir, readFile } from 'node:fs/promises';
import { extname, join, normalize } from 'node:path';
import { InputError } from '../errors.js';
import type { OutputFolder } from '../output/output-folder.node.js';
import type { Reported } from '../output/stored-result.js';
import { type Job } from '../runtime/plan/job.js';
import { isSweepResult } from '../runtime/result.js';
import { checkWritable, statIfAny, writeFileAtomic } from '../runtime/storage/files.node.js';
import { quote } from '../scenario/keys.js';
import { resultKindOf } from '../studies/jobs.js';
import type { Outcome } from '../studies/nr/results/result.js';
import { addForceFlag } from './force.js';
import { checkFolderNotOverwritten, checkNotOverwritten, inputIfAny, isSameFile, type Input } from './inputs.js';
import { printThenWrite, warnOnce } from './print.js';
import { resultText } from './result-text.js';
import { finishDespiteSignals } from './signals.js';

export interface OutputFlags {
  json?: boolean;
  out?: string;
  force?: boolean;
  checkpoint?: string;
}

/** How one kind of result is printed, and written by a file's extension. */
export interface Formats<Own> {
  text(result: Own): string;
  files: Record<string, (result: Own) => Promise<string>>;
}

export const RESULT_FORMATS: Formats<Outcome> = {
  text: resultText,
  files: {
    '.json': async (result) => `${JSON.stringify(result, null, isSweepResult(result) ? 0 : 2)}\n`,
    '.csv': async (result) => (await import('../output/csv-table.js')).csvOf(result),
    '.tex': async (result) => (await import('../output/latex-table.js')).toLatex(result),
  },
};

export function addResultFlags(command: Command): Command {
  command
    .option('--json', 'print the whole result as JSON')
    .option('--out <PATH>', 'write a .json, .csv or .tex file, or a folder of data, figures and a report');
  return addForceFlag(command);
}

const listOf = (names: string[]): string => `[${names.map(quote).join(', ')}]`;

/** Checks a report's folder before any work. */
export async function openReportFolder(folder: string, kind: Reported['kind'], force?: boolean, withData = true) {
  const { OutputFolder } = await import('../output/output-folder.node.js');
  const { reportPlan } = await import('../output/figures/report-files.js');
  return OutputFolder.open(folder, reportPlan(kind, withData), { force });
}

/** Writes a report, and points out any tables and figures in its folder that are not of this result. */
export async function writeFolder(result: Reported, output: OutputFolder, withData = true): Promise<void> {
  const { folder } = output;
  const written = await (await import('../output/figures/report.node.js')).fillFolder(result, output, withData);
  const { isFileOfAnyReport } = await import('../output/figures/report-files.js');
  const unwritten = (await readdir(normalize(folder))).filter(
    (name) => isFileOfAnyReport(name) && !name.endsWith('.json') && !written.includes(join(folder, name)),
  );
  // A report draws each figure in all three forms, so a PNG or a PDF on its own is the user's.
  const others = unwritten.filter((name) => unwritten.includes(name.replace(/\.(png|pdf)$/, '.svg')));
  const kind = others.every((name) => /\.(svg|png|pdf)$/.test(name)) ? 'figures' : 'files';
  if (others.length > 0) console.error(`${folder} also holds ${kind} that are not of this result: ${listOf(others)}.`);
}

/** Copies a folder's result to the first free name beside it. */
async function keepPrevious(folder: string): Promise<void> {
  const pathOf = (count: number): string => join(folder, `result-previous${count > 1 ? `-${count}` : ''}.json`);
  let count = 1;
  while (await statIfAny(pathOf(count))) count++;
  await writeFileAtomic(pathOf(count), await readFile(join(folder, 'result.json')));
  console.error(`Kept the earlier result as ${pathOf(count)}`);
}

/** What is known of a result's way to `--out` before any work. */
export interface Destination {
  /** Undefined where the inputs are too damaged to tell, so that no result will come of them. */
  kind: Reported['kind'] | undefined;
  inputs: Input[];
  force?: boolean;
}

async function folderWriter(
  out: string,
  { kind, inputs, force }: Destination,
): Promise<(result: Reported) => Promise<void>> {
  // To run a report's own result again is a fair thing to ask.
  const scenario = inputs.find(({ role }) => role === 'scenario');
  const isRerun = scenario && (await isSameFile(scenario.path, join(out, 'result.json')));
  await checkFolderNotOverwritten(
    out,
    inputs.filter((input) => !isRerun || input !== scenario),
  );
  const checked = kind && (await openReportFolder(out, kind, force));
  return async (result) => {
    const output = checked ?? (await openReportFolder(out, result.kind, force));
    if (isRerun) await keepPrevious(out);
    await writeFolder(result, output);
    console.error(`Wrote ${out}, a folder: open its report.html`);
  };
}

/** Whether `--out` asks for a folder with a report, and not for one file. */
export async function namesFolder(out?: string): Promise<boolean> {
  if (out === undefined) return false;
  const isFolder = /[/\\]$/.test(out) || (await statIfAny(out).catch(() => undefined))?.isDirectory();
  return isFolder || !/^\.[a-z]{2,5}$/i.test(extname(out));
}

export async function writerOf<Own extends Reported>(
  out: string,
  { files }: Formats<Own>,
  destination: Destination,
): Promise<(result: Own) => Promise<void>> {
  await checkNotOverwritten('--out', out, destination.inputs);
  const [extension, known] = [extname(out).toLowerCase(), Object.keys(files).join(', ')];
  if (await namesFolder(out)) {
    const write = await folderWriter(out, destination);
    if (!/[/\\]$/.test(out) && /[a-z]/.test(extension)) {
      console.error(`${out} is written as a folder, not as a ${extension} file. The file types are ${known}.`);
    }
    return write;
  }
  const format = files[extension];
  if (!format) {
    throw new InputError(`--out writes ${known} or a folder, not ${extension}. For a folder, write ${out}/.`);
  }
  await checkWritable(out);
  return async (result) => {
    await writeFileAtomic(out, await format(result));
    console.error(`Wrote ${out}`);
  };
}

/** Checks the outputs before any work, and returns the function that delivers the result to them. */
export async function prepareDelivery<Own extends Reported>(
  { json, out, force, checkpoint }: OutputFlags,
  formats: Formats<Own>,
  kind: Own['kind'] | undefined,
  inputs: Input[],
) {
  await checkNotOverwritten('--checkpoint', checkpoint, inputs);
  const kept = [...inputs, ...inputIfAny('checkpoint', checkpoint)];
  const write = out === undefined ? undefined : await writerOf(out, formats, { kind, inputs: kept, force });
  return (result: Own): Promise<void> =>
    finishDespiteSignals(async () =>
      printThenWrite(json ? await formats.files['.json'](result) : formats.text(result), async () => {
        for (const warning of result.warnings ?? []) warnOnce(warning);
        await write?.(result);
      }),
    );
}

export const prepareOutput = (flags: OutputFlags, job: Job | undefined, inputs: Input[]) =>
  prepareDelivery(flags, RESULT_FORMATS, job && resultKindOf(job), inputs);
