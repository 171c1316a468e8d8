import { join, parse } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { pointsOf } from '../formats/metrics.js';
import type { Stored } from '../formats/result-file.js';
import { isOptimum } from '../optimize/optimum.js';
import { isSystemOutcome } from '../results/system-result.js';
import { checkFolderNotOverwritten, heldFiles, isSameFile } from './inputs.js';
import { writeFolder } from './output.js';

/** A report is redrawn in place; any other file gets a folder of its own, so that no other result is replaced. */
function folderFor(path: string): string {
  const { dir, base, name } = parse(path);
  return base === 'result.json' ? dir || '.' : join(dir, `${name}-report`);
}

async function plot(path: string, { out = folderFor(path) }: { out?: string }): Promise<void> {
  if (/\.(svg|png|pdf|html|csv|json|tex)$/i.test(out)) {
    throw new InputError(`--out is ${out}, but plot writes a folder with every figure. For a folder, write ${out}/.`);
  }
  const isInPlace = await isSameFile(path, join(out, 'result.json'));
  if (!isInPlace) await checkFolderNotOverwritten(out, [{ role: 'result', path }]);
  const result = await (await import('../formats/result-file.node.js')).readResult<Stored>(path);
  const scenarios = isOptimum(result) ? [result.scenario] : pointsOf(result).map(({ scenario }) => scenario);
  await checkFolderNotOverwritten(out, heldFiles(scenarios, path));
  if ('complete' in result && !result.complete)
    console.error(`${path} is of an unfinished run. Its finished batches are drawn.`);
  const { currentWarnings } = await import('../formats/scope.js');
  const warnings = isOptimum(result) || isSystemOutcome(result) ? result.warnings : currentWarnings(pointsOf(result));
  for (const warning of warnings ?? []) console.error(warning);
  await writeFolder(result, out, !isInPlace);
  console.error(`Wrote ${join(out, 'report.html')}`);
}

export function addPlot(program: Command): void {
  program
    .command('plot')
    .description('redraw the tables, figures and report of a result or a checkpoint, without simulating')
    .argument('<RESULT>', 'a result in JSON, or a checkpoint')
    .option('--out <DIR>', 'the folder to write (default: that of a result.json, or else NAME-report beside the file)')
    .action(plot);
}
