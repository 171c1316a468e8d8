import type { Command } from 'commander';
import { join, parse } from 'node:path';
import { InputError } from '../errors.js';
import { reportedResult, type Reported } from '../output/stored-result.js';
import { numericsWarnings } from '../runtime/result.js';
import { checkWritable, writeFileAtomic } from '../runtime/storage/files.node.js';
import { quote } from '../scenario/keys.js';
import { isOptimum } from '../studies/capacity/optimize/optimum.js';
import { pointsOf } from '../studies/capacity/output/metrics.js';
import { isSystemOutcome } from '../studies/nr/results/result.js';
import { STUDIES } from '../studies/registry.js';
import { addFigureFlags, IMAGE_EXTENSIONS, imageMaker, namesImage, type FigureFlags } from './figure-flags.js';
import { addForceFlag } from './force.js';
import { checkFolderNotOverwritten, checkNotOverwritten, heldFiles, isSameFile, type Input } from './inputs.js';
import { openReportFolder, writeFolder } from './output.js';

/** A report is redrawn in place; any other file gets a folder of its own, so that no other result is replaced. */
function folderFor(path: string): string {
  const { dir, base, name } = parse(path);
  return base === 'result.json' ? dir || '.' : join(dir, `${name}-report`);
}

type PlotFlags = FigureFlags & { figure?: string; force?: boolean };

async function writeFigure(
  result: Reported,
  { figure: name }: PlotFlags,
  out: string,
  imageOf: ReturnType<typeof imageMaker>,
) {
  const figures = (await import('../output/figures/result-figures.js')).figuresOf(result);
  const figure = name === undefined ? figures[0] : figures.find((own) => own.name === name);
  const names = figures.map((own) => own.name).join(', ');
  if (!figure) throw new InputError(`--figure is ${quote(name)}. This result has ${names || 'no figure'}.`, 'figure');
  await writeFileAtomic(out, await imageOf(figure));
  console.error(
    name === undefined && figures.length > 1 ? `Wrote ${out}. --figure chooses among ${names}.` : `Wrote ${out}`,
  );
}

async function warningsOf(result: Reported): Promise<Set<string>> {
  if (isOptimum(result) || isSystemOutcome(result))
    return new Set([
      ...(result.warnings ?? []),
      ...numericsWarnings(result, (await STUDIES[isOptimum(result) ? 'capacity' : 'nr'].study()).numerics),
    ]);
  return new Set((await import('../studies/capacity/output/scope.js')).currentWarnings(pointsOf(result)));
}

async function plot(path: string, flags: PlotFlags): Promise<void> {
  const { out = folderFor(path) } = flags;
  const [imageOf, isImage, images] = [imageMaker(flags), namesImage(flags.out), IMAGE_EXTENSIONS.join(', ')];
  if (/\.(html|csv|json|tex)$/i.test(out)) {
    throw new InputError(
      `--out is ${out}, but plot writes a folder with every figure, or one as ${images}. For a folder, write ${out}/.`,
    );
  }
  if (flags.figure !== undefined && !isImage)
    throw new InputError(`--figure chooses one figure, so --out must name a file that ends in ${images}.`, 'figure');
  const checkInputs = (inputs: Input[]) =>
    isImage ? checkNotOverwritten('--out', out, inputs) : checkFolderNotOverwritten(out, inputs);
  const isInPlace = await isSameFile(path, join(out, 'result.json'));
  if (!isInPlace) await checkInputs([{ role: 'result', path }]);
  if (isImage) await checkWritable(out);
  const result = reportedResult(await (await import('../output/result-file.node.js')).readResult(path), path);
  const scenarios = isOptimum(result) ? [result.scenario] : pointsOf(result).map(({ scenario }) => scenario);
  await checkInputs(heldFiles(scenarios, path));
  if ('complete' in result && !result.complete)
    console.error(`${path} is of an unfinished run. Its finished batches are drawn.`);
  for (const warning of await warningsOf(result)) console.error(warning);
  if (isImage) return writeFigure(result, flags, out, imageOf);
  await writeFolder(result, await openReportFolder(out, result.kind, flags.force, !isInPlace), !isInPlace);
  console.error(`Wrote ${join(out, 'report.html')}`);
}

export function addPlot(program: Command): void {
  const command = program
    .command('plot')
    .description('redraw the tables, figures and report of a result or a checkpoint, without simulating')
    .argument('<RESULT>', 'a result in JSON, or a checkpoint')
    .option(
      '--out <PATH>',
      'one figure as .svg, .png or .pdf, or a folder (default: that of a result.json, or else NAME-report beside the file)',
    )
    .option('--figure <NAME>', 'which one figure, by its name in a report (default: the first)');
  addFigureFlags(addForceFlag(command, true)).action(plot);
}
