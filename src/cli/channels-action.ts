// `mimocell channels`: the export, or the estimate of its time.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { counted } from '../math/numbers.js';
import { loadPortableKernel } from '../runtime/executors/node/choose-kernel.node.js';
import { singleJob } from '../runtime/plan/job.js';
import { isSystemScenario } from '../studies/nr/scenario.js';
import { flagOf } from '../scenario/option-reader.js';
import { resolveAny } from '../scenario/resolve.js';
import type { ResolvedScenario, ResolvedSystemScenario } from '../scenario/schema.js';
import {
  EXPORT_OPTIONS,
  exportReader,
  type ExportOptions,
  type ExportReport,
} from '../studies/capacity/export/export-options.js';
import { planSnapshotExport } from '../studies/capacity/export/export-snapshots.node.js';
import { writeChannels } from '../studies/capacity/export/export.node.js';
import { specOf } from '../studies/jobs.js';
import { planSlotExport } from '../studies/nr/export/export-slots.node.js';
import { NODE } from '../studies/platform.node.js';
import { supervise } from './engine-flags.js';
import { printOutlook, type EstimateFlags } from './estimate.js';
import { checkNotOverwritten } from './inputs.js';
import { printLine, warnOnce } from './print.js';
import { withScenario, type ScenarioFlags } from './scenario-input.js';

export type ChannelsFlags = ScenarioFlags & EstimateFlags & ExportOptions;

const [TRIAL_SECONDS, TRIAL_BYTES] = [0.5, 32e6];

async function inTrialFolder<Value>(trial: (folder: string) => Promise<Value>): Promise<Value> {
  const folder = await mkdtemp(join(tmpdir(), 'mimocell-'));
  return trial(folder).finally(() => rm(folder, { recursive: true, force: true }));
}

async function secondsOf(work: () => Promise<unknown>): Promise<number> {
  const start = performance.now();
  await work();
  return (performance.now() - start) / 1000;
}

/** From a trial that sums and writes a block, as an export does. */
async function writingSeconds(bytes: number): Promise<number> {
  const block = new Float64Array(Math.ceil(Math.min(bytes, TRIAL_BYTES) / 8)).map(Math.sqrt);
  const trial = (folder: string) => secondsOf(() => (crc32(block), writeFile(join(folder, 'trial'), block)));
  return ((await inTrialFolder(trial)) * bytes) / block.byteLength;
}

/** The trials write real files on one thread. Other threads share the computing, but not the writing. */
async function snapshotsOutlook(scenario: ResolvedScenario, options: ExportOptions) {
  const {
    count: snapshots,
    bytes,
    threads,
    threadBytes,
  } = await planSnapshotExport(scenario, exportReader(options, flagOf));
  const alone = await supervise({}, ({ signal }) =>
    inTrialFolder(async (folder) => {
      const trial = { ...options, out: join(folder, basename(options.out)), threads: 1, signal };
      for (let count = 1; ; count = Math.min(4 * count, snapshots)) {
        const spent = await secondsOf(() => writeChannels(scenario, { ...trial, snapshots: count }));
        if (count === snapshots || (count > 1 && spent > TRIAL_SECONDS)) return (spent * snapshots) / count;
      }
    }),
  );
  const used = alone > TRIAL_SECONDS ? threads : 1;
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1000 + (used > 1 ? (used * threadBytes) / 1e6 : 0));
  const seconds = used > 1 ? Math.max(TRIAL_SECONDS + alone / used, await writingSeconds(bytes)) : alone;
  return { snapshots, seconds, megabytes, threads: used };
}

async function slotsOutlook(scenario: ResolvedSystemScenario, options: ExportOptions) {
  const { count: slots, bytes } = await planSlotExport(
    scenario,
    exportReader({ ...options, onWarning: warnOnce }, flagOf),
  );
  const job = singleJob({ ...scenario, nr: { ...scenario.nr, slots }, sampling: { ...scenario.sampling, drops: 1 } });
  const [{ estimateTasks }, { name }] = [
    await import('../runtime/estimate.node.js'),
    await loadPortableKernel(options.kernel),
  ];
  const spec = await specOf(job);
  const found = await supervise({}, ({ signal }) =>
    estimateTasks(NODE, () => [{ spec }], { threads: 1, kernel: name, signal }),
  );
  return { ...found, seconds: found.seconds + (await writingSeconds(bytes)), unit: spec.unit };
}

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
      const outlook = isSystemScenario(scenario)
        ? slotsOutlook(scenario, options)
        : snapshotsOutlook(scenario, options);
      return printOutlook(await outlook, startSeconds, flags);
    }
    const report = await supervise(
      flags,
      ({ signal, onProgress, onWarning }) =>
        writeChannels(scenario, { ...options, signal, onProgress, onWarning }, flagOf),
      { unit: isSystemScenario(scenario) ? 'user-slots' : undefined },
    );
    console.error(reportText(report));
    if (flags.json) printLine(JSON.stringify(report));
  });
}
