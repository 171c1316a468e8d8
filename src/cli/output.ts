// Where any result goes: standard output, and the file or folder of `--out`.
import type { Command } from 'commander';
import { readdir, readFile } from 'node:fs/promises';
import { basename, extname, join, normalize } from 'node:path';
import { InputError } from '../errors.js';
import { OutputFolder } from '../output/output-folder.node.js';
import { csvOf, isFileOfReport, jsonOf, recordName, titledFigures } from '../output/presentation.js';
import { checkWritable, statIfAny, writeFileAtomic } from '../runtime/storage/files.node.js';
import { quote } from '../scenario/tree.js';
import { reportPlan, writeInto } from '../studies/output/files.node.js';
import { presentationOf, RESULT_KINDS, type StoredResult } from '../studies/registry.js';
import {
  checkFigureFlags,
  figureNamed,
  IMAGE_EXTENSIONS,
  imageMaker,
  namesImage,
  type FigureFlags,
} from './figure-flags.js';
import { addForceFlag } from './force.js';
import { checkNotOverwritten, inputIfAny, isSameFile, type Input } from './inputs.js';
import { printThenWrite, warnOnce } from './print.js';
import { finishDespiteSignals } from './signals.js';

export interface OutputFlags extends FigureFlags {
  json?: boolean;
  force?: boolean;
  checkpoint?: string;
}

export function addResultFlags(command: Command): Command {
  command
    .option('--json', 'print the whole result as JSON')
    .option('--out <PATH>', 'write a .json, .csv or .tex file, one figure, or a folder of data, figures and a report');
  return addForceFlag(command);
}

/** Points out any tables and figures in a folder that are not of the result that was just written there. */
async function mentionOthers({ folder, paths }: OutputFolder): Promise<void> {
  const all = await Promise.all(RESULT_KINDS.map((kind) => presentationOf(kind)));
  const unwritten = (await readdir(normalize(folder))).filter(
    (name) =>
      all.some((own) => isFileOfReport(own, name)) && !name.endsWith('.json') && !paths.includes(join(folder, name)),
  );
  // A report draws each figure in all three forms, so a PNG or a PDF on its own is the user's.
  const others = unwritten.filter((name) => unwritten.includes(name.replace(/\.(png|pdf)$/, '.svg')));
  const kind = others.every((name) => /\.(svg|png|pdf)$/.test(name)) ? 'figures' : 'files';
  if (others.length > 0)
    console.error(`${folder} also holds ${kind} that are not of this result: [${others.map(quote).join(', ')}].`);
}

/** Copies a folder's result to the first free name beside it. */
async function keepPrevious(record: string): Promise<void> {
  const pathOf = (count: number): string => record.replace(/\.json$/, `-previous${count > 1 ? `-${count}` : ''}.json`);
  let count = 1;
  while (await statIfAny(pathOf(count))) count++;
  await writeFileAtomic(pathOf(count), await readFile(record));
  console.error(`Kept the earlier result as ${pathOf(count)}`);
}

/** What is known of a result's way to `--out` before any work. */
export interface Destination extends FigureFlags {
  kind: string;
  /** The files that the command reads. One with the role `result` is the result itself. */
  inputs: Input[];
  force?: boolean;
}

type Writer = (result: StoredResult) => Promise<void>;

async function folderWriter(out: string, { kind, inputs, force }: Destination): Promise<Writer> {
  const presentation = await presentationOf(kind);
  const record = join(out, recordName(presentation));
  // To draw a folder's own result again, or to run its scenario again, is a fair thing to ask.
  const source = inputs.find(({ role }) => role === 'result' || role === 'scenario');
  const own = source && (await isSameFile(source.path, record)) ? source : undefined;
  const withData = own?.role !== 'result';
  const plan = reportPlan(presentation, withData);
  const others = inputs.filter((input) => input !== own);
  const names = [...(await readdir(normalize(out)).catch(() => [])), ...others.map(({ path }) => basename(path))];
  // Where the disk tells cases apart, Map.csv is not the map.csv that is written.
  const targets = names.map((name) => name.toLowerCase()).filter(plan.mayWrite);
  await checkNotOverwritten(
    '--out',
    out,
    others,
    targets.map((name) => join(out, name)),
  );
  const output = await OutputFolder.open(out, plan, { force });
  return async (result) => {
    if (own && withData) await keepPrevious(record);
    await writeInto(output, result, withData);
    await mentionOthers(output);
    console.error(`Wrote ${out}, a folder: open its report.html`);
  };
}

/** Whether `--out` asks for a folder with a report, and not for one file. */
export async function namesFolder(out?: string): Promise<boolean> {
  if (out === undefined) return false;
  const isFolder = /[/\\]$/.test(out) || (await statIfAny(out).catch(() => undefined))?.isDirectory();
  return isFolder || !/^\.[a-z]{2,5}$/i.test(extname(out));
}

/** The one check of `--out`, which comes before any work. It returns the function that writes a result there. */
export async function writerOf(out: string, destination: Destination): Promise<Writer> {
  const own = await presentationOf(destination.kind);
  const imageOf = imageMaker({ ...destination, out });
  async function draw(result: StoredResult) {
    const figures = titledFigures(await own.drawing(), result);
    if (destination.figure === undefined && figures.length > 1)
      console.error(`With plot, --figure chooses among ${figures.map(({ name }) => name).join(', ')}.`);
    return imageOf(figureNamed(figures, destination.figure));
  }
  const files: Record<string, (result: StoredResult) => string | Promise<string | Uint8Array>> = {
    '.json': (result) => jsonOf(own, result),
    '.csv': (result) => csvOf(own, result),
    ...(own.latex && { '.tex': own.latex }),
    ...Object.fromEntries(IMAGE_EXTENSIONS.map((extension) => [extension, draw])),
  };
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
export async function prepareDelivery(flags: OutputFlags, kind: string, inputs: Input[]): Promise<Writer> {
  const { json, out, checkpoint } = flags;
  await checkNotOverwritten('--checkpoint', checkpoint, inputs);
  checkFigureFlags(flags);
  const own = await presentationOf(kind);
  const kept = [...inputs, ...inputIfAny('checkpoint', checkpoint)];
  const write = out === undefined ? undefined : await writerOf(out, { ...flags, kind, inputs: kept });
  return (result) =>
    finishDespiteSignals(() =>
      printThenWrite(json ? jsonOf(own, result) : own.text(result), async () => {
        for (const warning of result.warnings ?? []) warnOnce(warning);
        await write?.(result);
      }),
    );
}

/** For `link` and `capacity`, whose figure is a curve over this many SNRs. It returns what to do after the result. */
export function checkCurve({ out, json }: OutputFlags, snrs: number): () => void {
  if (snrs === 1 && namesImage(out))
    throw new InputError('A curve needs several values of --snr, such as --snr "0..30dB:5".');
  return () => {
    if (snrs > 1 && !json && out === undefined)
      console.error('To draw the curve, add --out curve.svg, curve.png or curve.pdf.');
  };
}
