// How long an export would take, and in how much memory.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { estimateTasks } from '../../../runtime/estimate.node.js';
import { loadPortableKernel } from '../../../runtime/executors/node/choose-kernel.node.js';
import { singleJob } from '../../../runtime/plan/job.js';
import { flagOf } from '../../../scenario/option-reader.js';
import type { AnyResolved, ResolvedSystemScenario } from '../../../scenario/schema.js';
import { specOf } from '../../jobs.js';
import { planSlotExport } from '../../nr/export/export-slots.node.js';
import { isSystemScenario } from '../../nr/scenario.js';
import { NODE } from '../../platform.node.js';
import type { ExportOptions } from './export-options.js';
import { asksForPaths, exportReader } from './export-options.js';
import { planSnapshotExport } from './export-snapshots.node.js';
import { writeChannels } from './export.node.js';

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
async function snapshotsOutlook(scenario: AnyResolved, options: ExportOptions) {
  const {
    count: snapshots,
    bytes,
    threads,
    threadBytes,
  } = await planSnapshotExport(scenario, exportReader({ ...options, onWarning: undefined }, flagOf));
  const alone = await inTrialFolder(async (folder) => {
    const trial = { ...options, onWarning: undefined, out: join(folder, basename(options.out)), threads: 1 };
    for (let count = 1; ; count = Math.min(4 * count, snapshots)) {
      const spent = await secondsOf(() => writeChannels(scenario, { ...trial, snapshots: count }));
      if (count === snapshots || (count > 1 && spent > TRIAL_SECONDS)) return (spent * snapshots) / count;
    }
  });
  const used = alone > TRIAL_SECONDS ? threads : 1;
  const megabytes = Math.round(process.resourceUsage().maxRSS / 1000 + (used > 1 ? (used * threadBytes) / 1e6 : 0));
  const seconds = used > 1 ? Math.max(TRIAL_SECONDS + alone / used, await writingSeconds(bytes)) : alone;
  return { snapshots, seconds, megabytes, threads: used };
}

async function slotsOutlook(scenario: ResolvedSystemScenario, options: ExportOptions) {
  const { count: slots, drops, bytes } = await planSlotExport(scenario, exportReader(options, flagOf));
  const job = singleJob({ ...scenario, nr: { ...scenario.nr, slots }, sampling: { ...scenario.sampling, drops } });
  const { name } = await loadPortableKernel(options.kernel);
  const spec = await specOf(job);
  const found = await estimateTasks(NODE, () => [{ spec }], { threads: 1, kernel: name, signal: options.signal });
  return { ...found, seconds: found.seconds + (await writingSeconds(bytes)), unit: spec.unit };
}

export const exportOutlook = (scenario: AnyResolved, options: ExportOptions) =>
  isSystemScenario(scenario) && !asksForPaths(exportReader(options, flagOf))
    ? slotsOutlook(scenario, options)
    : snapshotsOutlook(scenario, options);
