// What XR's frames and the metering of energy add to a slot of Dense Urban. The drops take short turns on the calling thread.
import { loadKernel } from '../src/kernel/load.node.js';
import { freeBytes } from '../src/runtime/executors/node/threads.node.js';
import { resolveScenario } from '../src/scenario/resolve.js';
import type { SystemScenario } from '../src/scenario/schema.js';
import { populatedDrops } from '../src/studies/nr/lone-drops.js';
import { runSlots } from '../src/studies/nr/run.js';
import { DENSE_URBAN } from './drops.js';
import type { Figure } from './figure.js';

const SITES = 7;
const SLOTS = { warmUpSlots: 1000, slots: 3000 };
const TURN_SLOTS = 20;

/** Ten users a sector make the two loads equal. A user without a packet costs next to nothing, so a packet's size matters most. */
const FILES = { traffic: 'ftp3', offeredLoad: '20 Mb/s' } as const;
const FRAMES = { traffic: 'xr', xr: { rate: '2 Mb/s' } } as const;
const FRAME_SIZE = '4167 B';

/** Those of each drop's counted slots. */
async function millisecondsOf(sections: SystemScenario['nr'][]): Promise<number[]> {
  const kernel = await loadKernel('simd');
  const runs = [];
  for (const nr of sections) {
    const scenario = resolveScenario({ ...DENSE_URBAN, network: { sites: SITES }, nr: { ...nr, ...SLOTS } });
    runs.push(runSlots((await populatedDrops(kernel, scenario, { freeBytes: freeBytes() }).next()).value!));
  }
  const totals = runs.map(() => 0);
  for (let first = 0; first < SLOTS.warmUpSlots + SLOTS.slots; first += TURN_SLOTS) {
    runs.forEach((slots, index) => {
      const start = performance.now();
      for (let slot = 0; slot < TURN_SLOTS; slot++) slots.next();
      if (first >= SLOTS.warmUpSlots) totals[index] += performance.now() - start;
    });
  }
  return totals;
}

export async function measure(): Promise<Figure[]> {
  const sections = [FILES, { ...FILES, energy: {} }, { ...FILES, fileSize: FRAME_SIZE }, FRAMES];
  const [files, metered, smallFiles, frames] = await millisecondsOf(sections);
  return [
    { name: 'Files with their energy metered, over without: time', value: metered / files, unit: '×', atMost: 1.02 },
    {
      name: 'XR, over files of its frames’ size at the same load: time',
      value: frames / smallFiles,
      unit: '×',
      atMost: 1.2,
    },
    { name: 'XR, over files of 0.5 MB at the same load: time', value: frames / files, unit: '×' },
  ];
}
