import { useMemo } from 'preact/hooks';
import { loadKernel } from '../../kernel/load.browser.js';
import { DEFAULT_KERNEL } from '../../kernel/variants.js';
import type { LatLon } from '../../radio/geometry/earth.js';
import type { Position } from '../../radio/model/engine.js';
import { hashOf } from '../../radio/model/sectors.js';
import type { Point, Setup } from '../../radio/model/setup.js';
import { WorkerConnection } from '../../runtime/ask-worker.js';
import { streamOf } from '../../runtime/plan/round.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { loneMobileSetup } from '../../studies/capacity/lone-setup.js';
import { landRound } from '../map/spot-land.js';
import { Lane, type Job, type Run } from '../runs/runs.js';
import { useRun } from '../runs/use-run.js';
import type { Snapshot, SnapshotRequest } from './snapshot.js';

/** A snapshot with what it is of. */
export interface Shown extends Snapshot {
  setup: Setup;
  position: Position;
}

const lane = new Lane<Shown>();
const worker = new WorkerConnection<SnapshotRequest, Snapshot>(
  () => new Worker(new URL('./worker.js', import.meta.url), { type: 'module' }),
);

/** Each place has draws of its own, and `draw` picks among them. */
export function useSnapshot(scenario: AnyResolved, { x, y }: Point, draw: number, origin?: LatLon): Run<Shown> {
  const subject = useMemo(() => JSON.stringify(scenario), [scenario]);
  const position = { x, y, index: (hashOf(`${x} ${y}`) >>> 8) + draw };
  const job: Job<Shown> = {
    kind: 'brief',
    request: JSON.stringify([position, origin]) + subject,
    async start({ signal }) {
      const setup = { ...loneMobileSetup(scenario), land: await landRound(scenario, position, origin) };
      const kernel = await loadKernel(DEFAULT_KERNEL);
      signal.throwIfAborted();
      // A snapshot of large arrays takes long, and no one waits for the last one any more.
      if (worker.backlog > 0) worker.stop();
      const batch = {
        key: streamOf(scenario.sampling.seed, 0).key,
        positions: [position],
        draws: 1,
        stratified: false,
      };
      return { ...(await worker.ask({ kernel, setup, batch })), setup, position };
    },
  };
  return useRun(lane, job);
}
