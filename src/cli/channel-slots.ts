// `channels --slots`: the export of a system-level drop.
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { InputError } from '../errors.js';
import { loadPortableKernel } from '../executors/node/choose-kernel.node.js';
import { planSlotExport } from '../formats/channels/export-slots.node.js';
import { counted } from '../formats/numbers.js';
import { singleJob } from '../plan/job.js';
import { estimateTasks } from '../run/estimate.node.js';
import { countedSlots } from '../run/lone-drops.js';
import { quote, refuse } from '../scenario/keys.js';
import { keyRemarks } from '../results/warnings.js';
import type { ResolvedSystemScenario } from '../scenario/schema.js';
import { toSystemSetup } from '../scenario/system.js';
import { supervise, type EngineFlags } from './engine-flags.js';
import { printOutlook, type EstimateFlags } from './estimate.js';
import { unitOfWork } from './long-run.js';
import { printLine } from './print.js';
import { countProgress } from '../run/count-progress.js';

export type ExportFlags = EngineFlags &
  EstimateFlags & { out: string; snapshots?: number; slots?: number; response?: boolean };

function slotCount(scenario: ResolvedSystemScenario, { slots, snapshots, response }: ExportFlags): number {
  const start = 'This is a system-level scenario, whose channels are exported slot by slot.';
  if (snapshots !== undefined) throw new InputError(`${start} Give --slots N in place of --snapshots.`);
  if (slots === undefined) throw new InputError(`${start} Say how many with --slots N.`);
  if (response) throw new InputError('With --slots, H is always written. Leave --response out.');
  if (scenario.sampling.precision)
    throw refuse(scenario, 'sampling.precision', 'channels estimates nothing. Leave it out.');
  if (!Number.isInteger(slots) || slots < 1)
    throw new InputError(`--slots is ${quote(slots)}. It must be a whole number from 1 to nr.slots.`);
  if (slots <= scenario.nr.slots) return slots;
  throw new InputError(
    `--slots is ${slots}, but a drop has only ${counted(scenario.nr.slots, 'counted slot')}. Raise nr.slots, or export fewer.`,
  );
}

const TRIAL_BYTES = 32e6;

/** From a trial that sums and writes a block, as an export does. */
async function writingSeconds(bytes: number): Promise<number> {
  const [folder, start] = [await mkdtemp(join(tmpdir(), 'mimocell-')), performance.now()];
  const block = new Float64Array(TRIAL_BYTES / 8).map(Math.sqrt);
  crc32(block);
  await writeFile(join(folder, 'trial'), block).finally(() => rm(folder, { recursive: true, force: true }));
  return ((performance.now() - start) / 1000) * (bytes / TRIAL_BYTES);
}

async function estimateExport(scenario: ResolvedSystemScenario, slots: number, bytes: number, flags: ExportFlags) {
  const job = singleJob({ ...scenario, nr: { ...scenario.nr, slots }, sampling: { ...scenario.sampling, drops: 1 } });
  const [startSeconds, { name }] = [process.uptime(), await loadPortableKernel(flags.kernel)];
  const found = await supervise({}, ({ signal }) => estimateTasks([{ job }], { threads: 1, kernel: name, signal }));
  const seconds = found.seconds + (await writingSeconds(bytes));
  printOutlook({ ...found, seconds, unit: unitOfWork([scenario]) }, startSeconds, flags);
}

export async function exportSlots(scenario: ResolvedSystemScenario, flags: ExportFlags): Promise<void> {
  const [{ out, json }, count, system] = [flags, slotCount(scenario, flags), toSystemSetup(scenario)];
  const { bytes, shapes, write } = await planSlotExport(out, system, count);
  for (const remark of keyRemarks([scenario])) console.error(remark);
  if (flags.estimate) return estimateExport(scenario, count, bytes, flags);
  await supervise(
    flags,
    async ({ kernel, signal, onProgress }) => {
      const report = countProgress(system.userCount * (system.warmUpSlots + count), onProgress, system.userCount);
      const onSlot = (done: number): void => report(system.userCount * done);
      await write(countedSlots(await loadPortableKernel(kernel), scenario, count, { signal, onSlot }));
    },
    { scenarios: () => [scenario] },
  );
  console.error(
    `Wrote ${out}: ${counted(count, 'slot')} in ${(bytes / 1e6).toFixed(1)} MB, with H of ${shapes.H.join(' × ')}`,
  );
  if (json) printLine(JSON.stringify({ file: out, bytes, slots: count, shapes }));
}
