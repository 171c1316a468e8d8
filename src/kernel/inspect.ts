// The inside of snapshots, from the kernel in double precision.
import { portCount } from '../radio/model/antenna.js';
import {
  FULL_SCOPE,
  type InspectionScope,
  type Inspector,
  type LinkDetail,
  type SnapshotDetail,
} from '../radio/model/engine.js';
import { raysByTap } from '../radio/model/propagation.js';
import { withEveryInterferer, type Setup } from '../radio/model/setup.js';
import { instantiateKernel } from './binary.js';
import { InspectionBlock } from './blocks/inspection.js';
import { layOutJob } from './blocks/job.js';
import { bytesOf } from './bridge/declare.js';
import { RayValue } from './bridge/interface.js';
import { aligned } from './bridge/writer.js';
import { checkedCount, viewColumns, writeBatch } from './engine.js';
import type { Kernel } from './kernel.js';
import { createGrowingMemory, growTo, HEAP_BASE, SIZING_BYTES } from './memory.js';

/** How to read a setup's record, and its length in doubles. assembly/inspect.ts writes it. */
function recordOf(setup: Setup, { taps, hasRays }: InspectionScope) {
  const { network, bs, ms, radio } = setup;
  const tapRays = raysByTap(setup);
  const tapOfRay = tapRays.flatMap((rays, tap) => new Array<number>(rays).fill(tap));
  const linkLength = 1 + tapRays.length + RayValue.members.length * tapOfRay.length;
  const tapsStart = 1 + network.sites.length * linkLength;
  const sectors = { none: 0, serving: 1, all: network.sites.flatMap((site) => site.sectors).length }[taps];

  const readLink = (link: Float64Array): LinkDetail => ({
    lossDb: link[0],
    delaysSeconds: link.slice(1, 1 + tapRays.length).map((delay) => delay / radio.bandwidthHz),
    rays: (hasRays ? tapOfRay : []).map((tap, ray) => {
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

  function prepare(setup: Setup, draws: number, scope: InspectionScope) {
    const lastStage = scope.hasRates ? undefined : scope.taps === 'all' ? 'taps' : 'antennas';
    const layout = layOutJob([withEveryInterferer(setup)], HEAP_BASE, draws, {
      keepsEverything: true,
      lastStage,
      draws,
    });
    growTo(memory, layout.scratch + SIZING_BYTES);
    layout.writer.copyTo(memory);
    const inspection = layout.scratch + exports.scratchBytes(layout.job, layout.scratch, SIZING_BYTES);
    const [out, record] = [inspection + aligned(bytesOf(InspectionBlock)), recordOf(setup, scope)];
    growTo(memory, out + 8 * record.length);
    const workspace = exports.openWorkspace(layout.job, layout.scratch);
    return { setup, draws, scope, layout, inspection, out, workspace, record };
  }

  let current: ReturnType<typeof prepare> | undefined;
  /** The call whose links the stages hold. Another may come between two steps of a time series. */
  let holder: object | undefined;

  return function* (setup, batch, scope = FULL_SCOPE) {
    const { steps, turnsPerStep } = scope.series ?? { steps: 1, turnsPerStep: 0 };
    const [hasEveryTap, hasServingTaps] = [scope.taps === 'all', scope.taps === 'serving'];
    for (const position of batch.positions) {
      const own = { ...batch, positions: [position] };
      for (let draw = 0; draw < batch.draws; draw++) {
        for (let step = 0; step < steps; step++) {
          if (current?.setup !== setup || current.draws !== batch.draws || current.scope !== scope)
            current = prepare(setup, batch.draws, scope);
          const { layout, inspection, out, workspace, record } = current;
          writeBatch(memory, layout, own);
          layout.writer.overwrite(memory, inspection, InspectionBlock, {
            ...{ snapshot: draw, out, hasEveryTap, hasServingTaps, keepsLinks: step > 0 && holder === own },
            ...{ isMoving: steps > 1 && turnsPerStep > 0, travelledTurns: step * turnsPerStep },
          });
          holder = own;
          checkedCount(exports.inspect(workspace, layout.job, inspection));
          const columns = viewColumns(memory, setup, layout.columns[0], batch.draws);
          yield {
            ...record.read(new Float64Array(memory.buffer, out, record.length)),
            serving: columns.serving[draw],
            sinrDb: columns.sinrDb[draw],
            couplingLossDb: columns.couplingLossDb[draw],
            capacity: scope.hasRates ? columns.capacity.map((column) => column[draw]) : [],
          };
        }
      }
    }
  };
}
