// Times a drop's slots on the calling thread. A user-slot is one user in one slot.
import { loadKernel } from '../src/kernel/load.node.js';
import { freeBytes } from '../src/runtime/executors/node/threads.node.js';
import { resolveScenario } from '../src/scenario/resolve.js';
import type { SystemScenario } from '../src/scenario/schema.js';
import { populatedDrops } from '../src/studies/nr/lone-drops.js';
import { runSlots } from '../src/studies/nr/run.js';

export const DENSE_URBAN = { preset: 'imt2020-dense-urban' } as const;

/** What operators run: 100 MHz of TDD, with sounding on 64 ports. */
export const WIDE_BAND = {
  ...DENSE_URBAN,
  radio: { bandwidth: '100 MHz' },
  bs: { antennas: 64 },
  nr: { duplex: 'DDDSU', csi: 'srs' },
} as const;

/** The microseconds of a user-slot in so many slots, once `settling` are over. */
export async function userSlotMicroseconds(given: SystemScenario, kernel: string, settling: number, timed: number) {
  const scenario = resolveScenario({ ...given, nr: { ...given.nr, warmUpSlots: settling, slots: timed } });
  const drop = (await populatedDrops(await loadKernel(kernel), scenario, { freeBytes: freeBytes() }).next()).value!;
  let start = 0;
  for (const slot of runSlots(drop)) if (slot + 1 === settling) start = performance.now();
  return (1000 * (performance.now() - start)) / (timed * drop.system.userCount);
}
