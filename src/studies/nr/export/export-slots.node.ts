// The slots of some drops into an .npz or .mat file, one at a time.
import { range } from 'd3-array';
import { InputError } from '../../../errors.js';
import { counted } from '../../../math/numbers.js';
import { countProgress } from '../../../runtime/count-progress.js';
import { loadPortableKernel } from '../../../runtime/executors/node/choose-kernel.node.js';
import { loadTerrains, NODE_HOST } from '../../../runtime/executors/node/host.node.js';
import { freeBytes } from '../../../runtime/executors/node/threads.node.js';
import { keyRemarks } from '../../../runtime/sampled.js';
import { terrainRemarks } from '../../../runtime/terrain.js';
import { refuse } from '../../../scenario/keys.js';
import { LIMITS } from '../../../scenario/limits.js';
import type { ResolvedSystemScenario } from '../../../scenario/schema.js';
import { planFile } from '../../capacity/export/export-file.node.js';
import { chosenArrays, type ExportReader, type ExportReport } from '../../capacity/export/export-options.js';
import type { Drop } from '../drop.js';
import { awakeSlots, populatedDrops } from '../lone-drops.js';
import { toSystemSetup } from '../setup.js';
import { reportArrays } from './report-arrays.js';
import { dropArrays, slotArrays, userArrays, type SlotArray } from './slot-arrays.js';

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

/** The numbers of the drops. They need not be among a run's `sampling.drops`. */
function dropNumbers(read: ExportReader): number[] {
  const first =
    read.values.firstDrop === undefined ? 0 : read.number('firstDrop', [0, LIMITS.drops[1]], 'whole number');
  const count = read.values.drops === undefined ? 1 : read.number('drops', LIMITS.drops, 'whole number');
  return range(first, first + count);
}

/** In a MAT-file it comes last, unless the array keeps the order of its axes. */
const withDropAxis = ({ shape, matlabAxes, ...array }: SlotArray, drops: number): SlotArray => ({
  ...array,
  shape: [drops, ...shape],
  matlabAxes: matlabAxes && [...matlabAxes.map((axis) => axis + 1), 0],
});

/** Checks everything that can be checked before the work. */
export async function planSlotExport(scenario: ResolvedSystemScenario, read: ExportReader) {
  const { kernel, signal, onProgress, onWarning, drops } = read.values;
  const count = slotCount(scenario, read);
  const numbers = dropNumbers(read);
  const system = toSystemSetup(scenario);
  const ofSlots = slotArrays(system, count, read.flag('serving'));
  const ofReports = reportArrays(system, count);
  const usual = [...ofSlots, ...dropArrays(system, read.flag('serving'))];
  const arrays = chosenArrays(read, [...usual, ...ofReports, ...userArrays(system)], usual);
  if (read.flag('serving') && !arrays.some(({ name }) => name === 'H' || name === 'link_sectors'))
    throw new InputError(
      `${read.spelling('serving')} cuts down H and link_sectors, and neither is written.`,
      'serving',
    );
  const growing = arrays.filter((array) => ofSlots.includes(array) || ofReports.includes(array));
  const file = await planFile(
    read,
    drops === undefined ? arrays : arrays.map((array) => withDropAxis(array, drops)),
    'slots',
  );
  const lands = [system.setup.land];
  await loadTerrains(lands);
  for (const remark of [...keyRemarks([scenario]), ...terrainRemarks(lands)]) onWarning?.(remark);

  async function write(): Promise<ExportReport> {
    const { userCount, warmUpSlots } = system;
    const report = countProgress(numbers.length * userCount * (warmUpSlots + count), onProgress, userCount);
    const options = { signal, numbers, freeBytes: freeBytes(), host: NODE_HOST };
    const loaded = await loadPortableKernel(kernel);
    let slotsDone = 0;
    await file.write(async (append) => {
      function add(due: SlotArray[], drop: Drop, slot: number): void {
        for (const array of due) for (const piece of array.of(drop, slot)) append(arrays.indexOf(array), piece);
      }
      for await (const drop of populatedDrops(loaded, scenario, options)) {
        add(
          arrays.filter((array) => !growing.includes(array)),
          drop,
          0,
        );
        if (growing.length === 0) continue;
        for await (const slot of awakeSlots(drop, count, signal)) {
          if (slot >= warmUpSlots) add(growing, drop, slot);
          report(userCount * ++slotsDone);
        }
      }
    });
    return { ...file.report, slots: count * numbers.length };
  }
  return { count, drops: numbers.length, bytes: file.report.bytes, write };
}
