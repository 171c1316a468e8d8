// The inside of snapshots, from the kernel in double precision.
import { portCount } from '../model/antenna.js';
import type { Inspector, LinkDetail, SnapshotDetail } from '../model/engine.js';
import { raysByTap } from '../model/propagation.js';
import type { Setup } from '../model/setup.js';
import { inspectReference } from '../reference/engine.js';
import { instantiateKernel } from './binary.js';
import { viewColumns, writeBatch } from './engine.js';
import { layOutJob, type JobLayout } from './job.js';
import type { Kernel } from './kernel.js';
import { Detail, RayDetail } from './layout.js';
import { createGrowingMemory, growTo, HEAP_BASE } from './memory.js';

/** How to read a setup's record, and its length in doubles. */
function recordOf(setup: Setup) {
  const { network, bs, ms, radio } = setup;
  const tapRays = raysByTap(setup);
  const tapOfRay = tapRays.flatMap((rays, tap) => new Array<number>(rays).fill(tap));
  const linkLength = 1 + tapRays.length + RayDetail.Size * tapOfRay.length;
  const tapsStart = Detail.Size + network.sites.length * linkLength;
  const sectors = network.sites.flatMap((site) => site.sectors).length;

  const readLink = (link: Float64Array): LinkDetail => ({
    lossDb: link[0],
    delaysSeconds: link.slice(1, 1 + tapRays.length).map((delay) => delay / radio.bandwidthHz),
    rays: tapOfRay.map((tap, ray) => {
      const at = 1 + tapRays.length + RayDetail.Size * ray;
      return {
        tap,
        power: link[at + RayDetail.Power],
        departureAzimuthDeg: 360 * link[at + RayDetail.DepartureAzimuth],
        departureZenithDeg: 360 * link[at + RayDetail.DepartureZenith],
        arrivalAzimuthDeg: 360 * link[at + RayDetail.ArrivalAzimuth],
        arrivalZenithDeg: 360 * link[at + RayDetail.ArrivalZenith],
      };
    }),
  });
  return {
    length: tapsStart + 2 * sectors * tapRays.length * portCount(bs) * portCount(ms),
    read: (record: Float64Array): Pick<SnapshotDetail, 'orientationDeg' | 'links' | 'taps'> => ({
      orientationDeg: 360 * record[Detail.Orientation],
      links: network.sites.map((_, site) => readLink(record.subarray(Detail.Size + site * linkLength))),
      taps: record.slice(tapsStart),
    }),
  };
}

export async function createInspector(kernel: Kernel): Promise<Inspector> {
  if (!kernel.module) return inspectReference;
  const { memory, exports } = await instantiateKernel(kernel, createGrowingMemory());
  if (!exports) return inspectReference;
  let current: { setup: Setup; draws: number; layout: JobLayout; out: number; record: ReturnType<typeof recordOf> };

  const prepare = (setup: Setup, draws: number): void => {
    const [layout, record] = [layOutJob([setup], HEAP_BASE, draws, { everySector: true }), recordOf(setup)];
    growTo(memory, layout.blocks.end);
    layout.blocks.writeTo(memory);
    const out = layout.blocks.end + exports.scratchBytes(layout.job);
    current = { setup, draws, layout, out, record };
  };

  return function* (setup, batch) {
    for (const position of batch.positions) {
      for (let draw = 0; draw < batch.draws; draw++) {
        if (current?.setup !== setup || current.draws !== batch.draws) prepare(setup, batch.draws);
        const { layout, out, record } = current;
        growTo(memory, out + 8 * record.length);
        writeBatch(memory, layout, { ...batch, positions: [position] });
        exports.inspect(layout.job, draw, out);
        const { capacity, sinrDb, couplingLossDb, serving } = viewColumns(
          memory,
          setup,
          layout.columns[0],
          batch.draws,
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
