// Computes the rows of an export's arrays, for any run of snapshots and on any thread.
import { backendOf } from '../../../kernel/backend.js';
import type { Kernel } from '../../../kernel/kernel.js';
import { numbersOf, type Numbers } from '../../../output/arrays/writer.js';
import type { InspectionScope } from '../../../radio/model/engine.js';
import type { Mode } from '../../../radio/model/setup.js';
import { openPathsOf } from '../../../runtime/executors/engine.js';
import { NODE_HOST } from '../../../runtime/executors/node/host.node.js';
import { inspectArea, type Sampler } from '../channels/snapshot.js';
import { pathArrays } from './path-arrays.js';
import { capacityName, isFading, scopeOf, snapshotArrays } from './snapshot-arrays.js';

/** Plain data, so that it can be posted to a worker. */
export interface RowsJob {
  kernel: Kernel;
  sampler: Sampler;
  /** Of the arrays, in the file's order. */
  names: string[];
  /** Whether they are in the layout of paths, whose `positions` have heights. */
  hasPaths: boolean;
  isSingle: boolean;
  series?: InspectionScope['series'];
}

export interface RowsTask {
  first: number;
  count: number;
}

/** Returns the function that gives each array's rows. */
export async function rowsComputer({ kernel, sampler: whole, names, hasPaths, isSingle, series }: RowsJob) {
  // The long-term covariance changes the order of the taps' sums, and so their last bits. A setup needs a mode, even unrated.
  const rated = whole.setup.modes.filter((mode) => mode === 'covariance' || names.includes(capacityName(mode)));
  const modes: Mode[] = rated.length > 0 ? rated : ['none'];
  const sampler = { ...whole, setup: { ...whole.setup, modes } };
  const known = [...(hasPaths ? pathArrays(sampler) : []), ...Object.values(snapshotArrays(sampler, modes)).flat()];
  const arrays = names.map((name) => known.find((array) => array.name === name)!);
  const [scope, steps] = [{ ...scopeOf(arrays), series }, series?.steps ?? 1];
  const inspect = await backendOf(kernel).createInspector();

  const [store] = await openPathsOf(NODE_HOST, [sampler.setup]);
  return ({ first, count }: RowsTask): Numbers[] => {
    const List = isSingle ? Float32Array : Float64Array;
    const rows = arrays.map((array) => new List(count * (isFading(array) ? steps : 1) * numbersOf(array)));
    let instant = 0;
    for (const inspected of inspectArea(inspect, sampler, first, count, { scope, store })) {
      arrays.forEach((array, index) => {
        const row = isFading(array) ? instant : instant / steps;
        if (Number.isInteger(row)) rows[index].set(array.of(inspected), row * numbersOf(array));
      });
      instant++;
    }
    return rows;
  };
}
