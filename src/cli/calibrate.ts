import { Option, type Command } from 'commander';
import { MimocellError } from '../errors.js';
import { OutputFolder } from '../output/output-folder.node.js';
import { columns, tableText } from '../output/text-table.js';
import { loadPortableKernel } from '../runtime/executors/node/choose-kernel.node.js';
import { checkOptions, type RunOptions } from '../runtime/options.js';
import { FORMAT } from '../runtime/result.js';
import { resolveScenario } from '../scenario/resolve.js';
import type { Check, Findings, Product } from '../studies/calibration/check.js';
import { isResultOf } from '../studies/output/stored.js';
import { channels, linkCapacity, simulate } from '../studies/simulate.node.js';
import { VERSION } from '../version.js';
import { addEngineFlags, supervise, type EngineFlags } from './engine-flags.js';
import { addForceFlag } from './force.js';
import { KernelRecord } from './kernel-record.js';
import { printLine, printThenWrite } from './print.js';
import { finishDespiteSignals } from './signals.js';

type Flags = EngineFlags & { only?: string; json?: boolean; out?: string; force?: boolean };
type Part = Findings & { name: string; title: string };

const VERDICTS = { pass: 'pass', sionna: 'pass (Sionna)', known: 'miss (known)', fail: 'FAIL' };

function tableOf(checks: Check[]): string {
  const shown = (value?: number): string => (value === undefined ? '' : String(Number(value.toPrecision(5))));
  const rows = checks.map(({ subject, metric, percentile, ours, reference, sionna, tolerance, verdict }) => [
    subject,
    percentile ? `${metric}, ${percentile} %` : metric,
    ...[ours, reference, sionna].map(shown),
    'absolute' in tolerance ? `± ${tolerance.absolute}` : `± ${100 * tolerance.relative} %`,
    VERDICTS[verdict],
  ]);
  const peer = checks.some(({ sionna }) => sionna !== undefined) ? 'Sionna' : '';
  const reasons = new Set(checks.flatMap(({ verdict, knownMiss }) => (verdict === 'known' ? knownMiss!.name : [])));
  const table = columns([['', '', 'ours', 'reference', peer, 'tolerance', ''], ...rows], 2);
  return [table, ...reasons].join('\n\n');
}

function productOf({ threads, kernel, signal }: RunOptions<unknown>, kernels: KernelRecord): Product {
  checkOptions({ threads, kernel });
  return {
    simulate: async (scenario) => kernels.note(await simulate(scenario, { threads, kernel, signal })),
    async simulateSystem(scenario) {
      const { preset, nr } = resolveScenario(scenario);
      console.error(`Running ${preset}, ${nr.direction}, with ${nr.estimation} estimates…`);
      return kernels.note(await simulate(scenario, { threads, kernel, signal }));
    },
    async *drops(scenario) {
      const { populatedDrops } = await import('../studies/nr/lone-drops.js');
      yield* populatedDrops(await loadPortableKernel(kernel), resolveScenario(scenario), { signal });
    },
    channels: (scenario) => channels(scenario, { kernel, signal }),
    linkCapacity: (link) => linkCapacity(link, { kernel }),
  };
}

/** Each part's figures are named after it. */
async function openFolder(folder: string, names: string[], force?: boolean): Promise<OutputFolder> {
  const isFigure = (file: string): boolean =>
    /\.(svg|png|pdf)$/.test(file) && names.some((name) => file.replaceAll('-', '').includes(name));
  const mayWrite = (file: string): boolean => file === 'calibration.json' || isFigure(file);
  const isWitness = (text: string): boolean => isResultOf('calibration', text);
  return OutputFolder.open(
    folder,
    { kind: 'calibration', mayWrite, witnesses: ['calibration.json'], isWitness },
    { force },
  );
}

async function draw(output: OutputFolder, parts: Part[], json: string): Promise<void> {
  const [{ figuresOf }, { addFigures }] = await Promise.all([
    import('../studies/calibration/figures.js'),
    import('../output/figures/report.node.js'),
  ]);
  output.add('calibration.json', json);
  await addFigures(
    output,
    parts.flatMap((part) => figuresOf(part.name, part.title, part)),
  );
  await output.commit();
  console.error(`Wrote the folder ${output.folder}`);
}

async function calibrate(flags: Flags): Promise<void> {
  const { PARTS } = await import('../studies/calibration/parts.js');
  const out = flags.out ?? (flags.json ? undefined : 'calibration');
  const names = flags.only ? [flags.only] : Object.keys(PARTS);
  const output = out === undefined ? undefined : await openFolder(out, names, flags.force);
  const [parts, kernels] = [[] as Part[], new KernelRecord()];
  await supervise(flags, async (options) => {
    for (const name of names) {
      const { title, run } = PARTS[name];
      console.error(`Running ${name}…`);
      parts.push({ name, title, ...(await run(productOf(options, kernels))) });
      const { checks, table } = parts.at(-1)!;
      if (!flags.json) printLine(`${[title, tableOf(checks), ...(table ? [tableText(table)] : [])].join('\n\n')}\n`);
    }
  });
  kernels.report();
  const checks = parts.flatMap((part) => part.checks);
  const [failed, bySionna, known] = ['fail', 'sionna', 'known'].map(
    (wanted) => checks.filter(({ verdict }) => verdict === wanted).length,
  );
  const json = `${JSON.stringify({ kind: 'calibration', format: FORMAT, version: VERSION, kernels: [...kernels.names], passed: failed === 0, parts })}\n`;
  const excused = bySionna ? `, ${bySionna} of them by Sionna's value` : '';
  const misses = known ? ` Known misses, which are described above: ${known}.` : '';
  const text = flags.json
    ? json
    : `${checks.length - failed - known} of ${checks.length} checks pass${excused}.${misses}\n`;
  await finishDespiteSignals(() => printThenWrite(text, async () => output && draw(output, parts, json)));
  if (failed > 0) throw new MimocellError(`${failed} of ${checks.length} checks are out of tolerance.`);
}

export function addCalibrate(program: Command): void {
  const command = program
    .command('calibrate')
    .description("the channel models beside their standards' reference figures")
    .addOption(
      new Option('--only <PART>', 'run one part').choices([
        'tr25996',
        'peer',
        'tr38901',
        'office',
        'factory',
        'release19',
        'legacy',
        'imt2020',
      ]),
    )
    .option('--json', 'print every check as JSON')
    .option('--out <FOLDER>', 'where the figures and data go (default: calibration, or nowhere with --json)');
  addEngineFlags(addForceFlag(command, true)).action(calibrate);
}
