// The slots of a drop into an .npz or .mat file, one at a time.
import { InputError } from '../../../errors.js';
import { counted } from '../../../math/numbers.js';
import { countProgress } from '../../../runtime/count-progress.js';
import { loadPortableKernel } from '../../../runtime/executors/node/choose-kernel.node.js';
import { NODE_HOST } from '../../../runtime/executors/node/host.node.js';
import { freeBytes } from '../../../runtime/executors/node/threads.node.js';
import { keyRemarks } from '../../../runtime/sampled.js';
import { refuse } from '../../../scenario/keys.js';
import type { ResolvedSystemScenario } from '../../../scenario/schema.js';
import { planFile } from '../../capacity/export/export-file.node.js';
import { chosenArrays, type ExportReader, type ExportReport } from '../../capacity/export/export-options.js';
import { countedSlots, populatedDrops } from '../lone-drops.js';
import { toSystemSetup } from '../setup.js';
import { dropArrays, slotArrays, userArrays } from './slot-arrays.js';

function slotCount(scenario: ResolvedSystemScenario, read: ExportReader): number {
  const [{ slots, response }, flag] = [read.values, read.spelling('slots')];
  const start = 'This is a system-level scenario, whose channels are exported slot by slot.';
  const stray = (['snapshots', 'steps', 'interval', 'speed'] as const).find((name) => name in read.values);
  if (stray) throw new InputError(`${start} Give ${flag} N in place of ${read.spelling(stray)}.`, stray);
  if (slots === undefined) throw new InputError(`${start} Say how many with ${flag} N.`, 'slots');
  if (response)
    throw new InputError(`With ${flag}, H is written by default. Leave ${read.spelling('response')} out.`, 'response');
  if (scenario.sampling.precision)
    throw refuse(scenario, 'sampling.precision', 'channels estimates nothing. Leave it out.');
  if (!Number.isInteger(slots) || slots < 1) throw read.fault('slots', 'It must be a whole number from 1 to nr.slots.');
  if (slots <= scenario.nr.slots) return slots;
  throw new InputError(
    `${flag} is ${slots}, but a drop has only ${counted(scenario.nr.slots, 'counted slot')}. Raise nr.slots, or export fewer.`,
    'slots',
  );
}

/** Checks everything that can be checked before the work. */
export async function planSlotExport(scenario: ResolvedSystemScenario, read: ExportReader) {
  const [count, system, { kernel, signal, onProgress, onWarning }] = [
    slotCount(scenario, read),
    toSystemSetup(scenario),
    read.values,
  ];
  const growing = slotArrays(system, count);
  const usual = [...growing, ...dropArrays(system)];
  const arrays = chosenArrays(read, [...usual, ...userArrays(system)], usual);
  const file = await planFile(read, arrays, 'slots');
  for (const remark of keyRemarks([scenario])) onWarning?.(remark);

  async function write(): Promise<ExportReport> {
    const report = countProgress(system.userCount * (system.warmUpSlots + count), onProgress, system.userCount);
    const [onSlot, loaded] = [(done: number) => report(system.userCount * done), await loadPortableKernel(kernel)];
    await file.write(async (append) => {
      let due = arrays;
      const needsSlots = arrays.some((array) => growing.includes(array));
      const drops = needsSlots
        ? countedSlots(loaded, scenario, count, { signal, freeBytes: freeBytes(), host: NODE_HOST, onSlot })
        : populatedDrops(loaded, scenario, { signal, freeBytes: freeBytes(), host: NODE_HOST });
      for await (const drop of drops) {
        for (const array of due) for (const piece of array.of(drop)) append(arrays.indexOf(array), piece);
        due = due.filter((array) => growing.includes(array));
        if (!needsSlots) break;
      }
    });
    return { ...file.report, slots: count };
  }
  return { count, bytes: file.report.bytes, write };
}
