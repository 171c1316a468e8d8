// Where a result goes: standard output, and the file or folder of `--out`.
import { readdir, readFile } from 'node:fs/promises';
import { extname, join, normalize } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import type { Reported } from '../formats/stored-result.js';
import { checkWritable, checkWritableFolder, statIfAny, writeFileAtomic } from '../storage/files.node.js';
import { isSweepResult } from '../results/result.js';
import type { Outcome } from '../results/system-result.js';
import { quote } from '../scenario/keys.js';
import {
  checkFolderNotOverwritten,
  checkNotOverwritten,
  inputIfAny,
  isReportFile,
  isSameFile,
  type Input,
} from './inputs.js';
import { printThenWrite, warnOnce } from './print.js';
import { resultText } from './result-text.js';
import { finishDespiteSignals } from './signals.js';

export interface OutputFlags {
  json?: boolean;
  out?: string;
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
    '.csv': async (result) => (await import('../formats/csv-table.js')).csvOf(result),
    '.tex': async (result) => (await import('../formats/latex-table.js')).toLatex(result),
  },
};

export function addResultFlags(command: Command): Command {
  return command
    .option('--json', 'print the whole result as JSON')
    .option('--out <PATH>', 'write a .json, .csv or .tex file, or a folder of data, figures and a report');
}

export const addOutputFlags = (command: Command): Command =>
  addResultFlags(command).option('--checkpoint <FILE>', 'save finished batches there, and resume from it');

const listOf = (names: string[]): string => `[${names.map(quote).join(', ')}]`;

/** Writes a report, and points out any tables and figures in its folder that are not of this result. */
export async function writeFolder(result: Reported, folder: string, withData = true): Promise<void> {
  const written = await (await import('../figures/report.node.js')).fillFolder(result, folder, withData);
  const unwritten = (await readdir(normalize(folder))).filter(
    (name) => isReportFile(name) && !name.endsWith('.json') && !written.includes(join(folder, name)),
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

async function folderWriter(out: string, inputs: Input[]): Promise<(result: Reported) => Promise<void>> {
  // To run a report's own result again is a fair thing to ask.
  const scenario = inputs.find(({ role }) => role === 'scenario');
  const isRerun = scenario && (await isSameFile(scenario.path, join(out, 'result.json')));
  await checkFolderNotOverwritten(
    out,
    inputs.filter((input) => !isRerun || input !== scenario),
  );
  await checkWritableFolder(out);
  return async (result) => {
    if (isRerun) await keepPrevious(out);
    await writeFolder(result, out);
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
  inputs: Input[],
): Promise<(result: Own) => Promise<void>> {
  const [extension, known] = [extname(out).toLowerCase(), Object.keys(files).join(', ')];
  if (await namesFolder(out)) {
    const write = await folderWriter(out, inputs);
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
  { json, out, checkpoint }: OutputFlags,
  formats: Formats<Own>,
  inputs: Input[],
) {
  await checkNotOverwritten('--checkpoint', checkpoint, inputs);
  const kept = [...inputs, ...inputIfAny('checkpoint', checkpoint)];
  await checkNotOverwritten('--out', out, kept);
  const write = out === undefined ? undefined : await writerOf(out, formats, kept);
  return (result: Own): Promise<void> =>
    finishDespiteSignals(async () =>
      printThenWrite(json ? await formats.files['.json'](result) : formats.text(result), async () => {
        for (const warning of result.warnings ?? []) warnOnce(warning);
        await write?.(result);
      }),
    );
}

export const prepareOutput = (flags: OutputFlags, inputs: Input[]) => prepareDelivery(flags, RESULT_FORMATS, inputs);
