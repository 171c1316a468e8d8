// Where a result goes: standard output, and the file or folder of `--out`.
import { readdir, realpath } from 'node:fs/promises';
import { extname, join, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import type { Optimum } from '../optimize/optimum.js';
import { checkWritable, checkWritableFolder, statIfAny, writeFileAtomic } from '../run/files.node.js';
import { isSweepResult, type Result, type SweepResult } from '../run/result.js';
import { quote } from '../scenario/keys.js';
import { resultText } from './result-text.js';
import { warningsOf } from './warnings.js';

export interface OutputFlags {
  json?: boolean;
  out?: string;
  checkpoint?: string;
}

type Outcome = Result | SweepResult | Optimum;

/** How one kind of result is printed, and written by a file's extension. */
export interface Formats<Own> {
  text(result: Own): string;
  files: Record<string, (result: Own) => Promise<string>>;
  warning?(result: Own): string | undefined;
}

const RESULT_FORMATS: Formats<Result | SweepResult> = {
  text: resultText,
  files: {
    '.json': async (result) => `${JSON.stringify(result, null, isSweepResult(result) ? 0 : 2)}\n`,
    '.csv': async (result) => (await import('../formats/csv-table.js')).toCsv(result),
    '.tex': async (result) => (await import('../formats/latex-table.js')).toLatex(result),
  },
  warning: warningsOf,
};

export function addResultFlags(command: Command): Command {
  return command
    .option('--json', 'print the whole result as JSON')
    .option('--out <PATH>', 'write a .json, .csv or .tex file, or a folder of data, figures and a report');
}

export const addOutputFlags = (command: Command): Command =>
  addResultFlags(command).option('--checkpoint <FILE>', 'save finished batches there, and resume from it');

/** Writes a report, and points out any figures in its folder that are not of this result. */
export async function writeFolder(result: Outcome, folder: string): Promise<void> {
  const written = await (await import('../figures/report.node.js')).writeReport(result, folder);
  const others = (await readdir(folder)).filter(
    (name) => name.endsWith('.svg') && !written.includes(join(folder, name)),
  );
  if (others.length > 0) console.error(`${folder} also holds figures that are not of this result: ${quote(others)}.`);
}

async function writerOf<Own extends Outcome>(
  out: string,
  { files }: Formats<Own>,
): Promise<(result: Own) => Promise<void>> {
  const isFolder = /[/\\]$/.test(out) || (await statIfAny(out).catch(() => undefined))?.isDirectory();
  const extension = extname(out).toLowerCase();
  if (isFolder || !/^\.[a-z]{2,5}$/.test(extension)) {
    await checkWritableFolder(out);
    return (result) => writeFolder(result, out);
  }
  const format = files[extension];
  if (!format) {
    const known = Object.keys(files).join(', ');
    throw new InputError(`--out writes ${known} or a folder, not ${extension}. For a folder, write ${out}/.`);
  }
  await checkWritable(out);
  return async (result) => writeFileAtomic(out, await format(result));
}

/** Refuses an `--out` that is this input. */
export async function checkNotOverwritten(out: string | undefined, name: string, input?: string): Promise<void> {
  const real = (path: string): Promise<string> => realpath(path).catch(() => resolve(path));
  if (out && input && (await real(out)) === (await real(input))) {
    throw new InputError(`--out ${out} would overwrite the ${name}. Name another path.`);
  }
}

/** Checks the outputs before any work, and returns the function that delivers the result to them. */
export async function prepareDelivery<Own extends Outcome>(
  { json, out, checkpoint }: OutputFlags,
  formats: Formats<Own>,
  scenarioPath?: string,
) {
  await checkNotOverwritten(out, 'scenario', scenarioPath);
  await checkNotOverwritten(out, 'checkpoint', checkpoint);
  const write = out === undefined ? undefined : await writerOf(out, formats);
  return async (result: Own): Promise<void> => {
    // Printed first, so that a failure to write does not lose it.
    process.stdout.write(json ? await formats.files['.json'](result) : formats.text(result));
    const warning = formats.warning?.(result);
    if (warning) console.error(warning);
    await write?.(result);
    if (write) console.error(`Wrote ${out}`);
  };
}

export const prepareOutput = (flags: OutputFlags, scenarioPath?: string) =>
  prepareDelivery(flags, RESULT_FORMATS, scenarioPath);
