import type { Command } from 'commander';
import { join, parse } from 'node:path';
import { InputError } from '../errors.js';
import { recordName } from '../output/presentation.js';
import { numericsWarnings } from '../runtime/result.js';
import { readResult, withLayers } from '../studies/output/files.node.js';
import { presentationOf, studyOf } from '../studies/registry.js';
import { supervise } from './engine-flags.js';
import { addFigureFlags, checkFigureFlags, IMAGE_EXTENSIONS, type FigureFlags } from './figure-flags.js';
import { addForceFlag } from './force.js';
import { filesHeldBy } from './inputs.js';
import { writerOf } from './output.js';
import { warnOnce } from './print.js';

/** A report is redrawn in place; any other file gets a folder of its own, so that no other result is replaced. */
function folderFor(path: string, record: string): string {
  const { dir, base, name } = parse(path);
  return base === record ? dir || '.' : join(dir, `${name}-report`);
}

async function plot(path: string, flags: FigureFlags & { force?: boolean }): Promise<void> {
  if (/\.(html|csv|json|tex)$/i.test(flags.out ?? '')) {
    throw new InputError(
      `--out is ${flags.out}, but plot writes a folder with every figure, or one as ${IMAGE_EXTENSIONS.join(', ')}. For a folder, write ${flags.out}/.`,
    );
  }
  checkFigureFlags(flags);
  const result = await readResult(path);
  const own = await presentationOf(result.kind);
  const inputs = [{ role: 'result', path }, ...filesHeldBy(result, path)];
  const out = flags.out ?? `${folderFor(path, recordName(own))}/`;
  const write = await writerOf(out, { ...flags, kind: result.kind, inputs });
  if ('complete' in result && !result.complete)
    console.error(`${path} is of an unfinished run. Its finished batches are drawn.`);
  const numerics = 'kernel' in result ? numericsWarnings(result, (await studyOf(result.kind).study()).numerics) : [];
  for (const warning of [...(own.warnings?.(result) ?? result.warnings ?? []), ...numerics]) warnOnce(warning);
  // The stored warnings have just been said.
  const whole = await supervise({}, (control) => withLayers(result, { ...control, onWarning: undefined }), {
    unit: 'pixels',
  });
  await write(whole);
}

export function addPlot(program: Command): void {
  const command = program
    .command('plot')
    .description('redraw the tables, figures and report of any stored result or a checkpoint')
    .argument('<RESULT>', 'a result in JSON, or a checkpoint')
    .option(
      '--out <PATH>',
      'one figure as .svg, .png or .pdf, or a folder (default: that of a result.json or map.json, or else NAME-report beside the file)',
    )
    .option('--figure <NAME>', 'which one figure, by its name in a report (default: the first)');
  addFigureFlags(addForceFlag(command, true)).action(plot);
}
