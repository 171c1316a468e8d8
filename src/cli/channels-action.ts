// `mimocell channels`: the export, or the estimate of its time.
import { counted } from '../math/numbers.js';
import { flagOf } from '../scenario/option-reader.js';
import { resolveAny } from '../scenario/resolve.js';
import { EXPORT_OPTIONS, type ExportOptions, type ExportReport } from '../studies/capacity/export/export-options.js';
import { writeChannels } from '../studies/capacity/export/export.node.js';
import { unitOfWork } from '../studies/jobs.js';
import { supervise } from './engine-flags.js';
import { printOutlook, type EstimateFlags } from './estimate.js';
import { checkNotOverwritten } from './inputs.js';
import { printLine } from './print.js';
import { withScenario, type ScenarioFlags } from './scenario-input.js';

export type ChannelsFlags = ScenarioFlags & EstimateFlags & ExportOptions;

function reportText({ file, bytes, snapshots, slots, shapes }: ExportReport): string {
  const name = ['taps', 'H'].find((own) => own in shapes) ?? Object.keys(shapes)[0];
  const rows = slots ? counted(slots, 'slot') : `${snapshots} ${snapshots === 1 ? 'snapshot' : 'snapshots'}`;
  const order = /\.mat$/i.test(file) ? " in NumPy's order of axes, which a .mat file reverses but for rx and tx" : '';
  return `Wrote ${file}: ${rows} in ${(bytes / 1e6).toFixed(1)} MB, with ${name} of ${shapes[name].join(' × ')}${order}`;
}

export async function exportScenario(path: string | undefined, flags: ChannelsFlags): Promise<void> {
  const names = [...EXPORT_OPTIONS, 'threads', 'kernel'] as const;
  const options = { ...Object.fromEntries(names.map((name) => [name, flags[name]])), out: flags.out };
  await withScenario(path, flags, async (given, inputs) => {
    const scenario = resolveAny(given);
    await checkNotOverwritten('--out', flags.out, inputs);
    if (flags.estimate) {
      const startSeconds = process.uptime();
      const { exportOutlook } = await import('../studies/capacity/export/outlook.node.js');
      const outlook = await supervise({}, ({ signal, onWarning }) =>
        exportOutlook(scenario, { ...options, signal, onWarning }),
      );
      return printOutlook(outlook, startSeconds, flags);
    }
    const report = await supervise(
      flags,
      ({ signal, onProgress, onWarning }) =>
        writeChannels(scenario, { ...options, signal, onProgress, onWarning }, flagOf),
      { unit: unitOfWork(scenario) },
    );
    console.error(reportText(report));
    if (flags.json) printLine(JSON.stringify(report));
  });
}
