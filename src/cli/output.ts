// Where a result goes: standard output, and the file or folder of `--out`.
import { realpath } from 'node:fs/promises';
import { extname, resolve } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { checkWritable, checkWritableFolder, statIfAny, writeFileAtomic } from '../run/files.node.js';
import { isSweepResult, type Result, type SweepResult } from '../run/result.js';
import { precisionWarning, resultText } from './result-text.js';

export interface OutputFlags {
  json?: boolean;
  out?: string;
  checkpoint?: string;
}

type Outcome = Result | SweepResult;

const toJson = (result: Outcome): string => `${JSON.stringify(result, null, isSweepResult(result) ? 0 : 2)}\n`;

const FILE_FORMATS: Record<string, (result: Outcome) => Promise<string>> = {
  '.json': async (result) => toJson(result),
  '.csv': async (result) => (await import('../formats/csv-table.js')).toCsv(result),
  '.tex': async (result) => (await import('../formats/latex-table.js')).toLatex(result),
};

export function addResultFlags(command: Command): Command {
  return command
    .option('--json', 'print the whole result as JSON')
    .option('--out <PATH>', 'write a .json, .csv or .tex file, or a folder of data, figures and a report');
}

export const addOutputFlags = (command: Command): Command =>
  addResultFlags(command).option('--checkpoint <FILE>', 'save finished batches there, and resume from it');

async function writerOf(out: string): Promise<(result: Outcome) => Promise<void>> {
  const isFolder = /[/\\]$/.test(out) || (await statIfAny(out).catch(() => undefined))?.isDirectory();
  const extension = extname(out).toLowerCase();
  if (isFolder || !/^\.[a-z]{2,5}$/.test(extension)) {
    await checkWritableFolder(out);
    return async (result) => void (await (await import('../figures/report.node.js')).writeReport(result, out));
  }
  const format = FILE_FORMATS[extension];
  if (!format) {
    const known = Object.keys(FILE_FORMATS).join(', ');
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
export async function prepareOutput({ json, out, checkpoint }: OutputFlags, scenarioPath?: string) {
  await checkNotOverwritten(out, 'scenario', scenarioPath);
  await checkNotOverwritten(out, 'checkpoint', checkpoint);
  const write = out === undefined ? undefined : await writerOf(out);
  return async (result: Outcome): Promise<void> => {
    // Printed first, so that a failure to write does not lose it.
    process.stdout.write(json ? toJson(result) : resultText(result));
    const warning = precisionWarning(result);
    if (warning) console.error(warning);
    await write?.(result);
    if (write) console.error(`Wrote ${out}`);
  };
}
