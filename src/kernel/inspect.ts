// The inside of snapshots, from the kernel in double precision.
import { portCount } from '../model/antenna.js';
import type { Inspector, LinkDetail, SnapshotDetail } from '../model/engine.js';
import { raysByTap } from '../model/propagation.js';
import { withEveryInterferer, type Setup } from '../model/setup.js';
import { instantiateKernel } from './binary.js';
import { layOutJob, type JobLayout } from './blocks/job.js';
import { RayValue } from './bridge/interface.js';
import { checkedCount, viewColumns, writeBatch } from './engine.js';
import type { Kernel } from './kernel.js';
import { createGrowingMemory, growTo, HEAP_BASE, SIZING_BYTES } from './memory.js';

/** How to read a setup's record, and its length in doubles. assembly/inspect.ts writes it. */
function recordOf(setup: Setup) {
  const { network, bs, ms, radio } = setup;
  const tapRays = raysByTap(setup);
  const tapOfRay = tapRays.flatMap((rays, tap) => new Array<number>(rays).fill(tap));
  const linkLength = 1 + tapRays.length + RayValue.members.length * tapOfRay.length;
  const tapsStart = 1 + network.sites.length * linkLength;
  const sectors = network.sites.flatMap((site) => site.sectors).length;

  const readLink = (link: Float64Array): LinkDetail => ({
    lossDb: link[0],
    delaysSeconds: link.slice(1, 1 + tapRays.length).map((delay) => delay / radio.bandwidthHz),
    rays: tapOfRay.map((tap, ray) => {
      const at = 1 + tapRays.length + RayValue.members.length * ray;
      const value = (name: (typeof RayValue.members)[number]) => link[at + RayValue.members.indexOf(name)];
      return {
        tap,
        power: value('power'),
        departureAzimuthDeg: 360 * value('departureAzimuth'),
        departureZenithDeg: 360 * value('departureZenith'),
        arrivalAzimuthDeg: 360 * value('arrivalAzimuth'),
        arrivalZenithDeg: 360 * value('arrivalZenith'),
      };
    }),
  });
  return {
    length: tapsStart + 2 * sectors * tapRays.length * portCount(bs) * portCount(ms),
    read: (record: Float64Array): Pick<SnapshotDetail, 'orientationDeg' | 'links' | 'taps'> => ({
      orientationDeg: 360 * record[0],
      links: network.sites.map((_, site) => readLink(record.subarray(1 + site * linkLength))),
      taps: record.slice(tapsStart),
    }),
  };
}

export async function createInspector(kernel: Kernel): Promise<Inspector> {
  const { memory, exports } = await instantiateKernel(kernel, createGrowingMemory());
  let current: {
    setup: Setup;
    draws: number;
    layout: JobLayout;
    out: number;
    workspace: number;
    record: ReturnType<typeof recordOf>;
  };

  const prepare = (setup: Setup, draws: number): void => {
    const [layout, record] = [
      layOutJob([withEveryInterferer(setup)], HEAP_BASE, draws, { keepsEverything: true }),
      recordOf(setup),
    ];
    growTo(memory, layout.scratch + SIZING_BYTES);
    layout.writer.copyTo(memory);
    const out = layout.scratch + exports.scratchBytes(layout.job, layout.scratch, SIZING_BYTES);
    growTo(memory, out + 8 * record.length);
    current = { setup, draws, layout, out, workspace: exports.openWorkspace(layout.job, layout.scratch), record };
  };

  return function* (setup, batch) {
    for (const position of batch.positions) {
      for (let draw = 0; draw < batch.draws; draw++) {
        if (current?.setup !== setup || current.draws !== batch.draws) prepare(setup, batch.draws);
        const { layout, out, workspace, record } = current;
        writeBatch(memory, layout, { ...batch, positions: [position] });
        checkedCount(exports.inspect(workspace, layout.job, draw, out));
        const { capacity, sinrDb, couplingLossDb, serving } = viewColumns(
          memory,
          setup,
          layout.columns[0],
          batch.draws,
        );
        yield {
          ...record.read(new Float64Array(memory.buffer, out, record.length)),
          serving: serving[draw],
          sinrDb: sinrDb[draw],
          couplingLossDb: couplingLossDb[draw],
          capacity: capacity.map((column) => column[draw]),
        };
      }
    }
  };
}
