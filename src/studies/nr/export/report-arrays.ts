// The arrays of an export of slots that a CSI compressor or predictor learns from. They are as a policy's `report` is given them.
import { range } from 'd3-array';
import type { Drop } from '../drop.js';
import { matrixShape, viewedTensor } from '../policy/tensors.js';
import { shapeOf, type SystemSetup } from '../system-setup.js';
import type { SlotArray } from './slot-arrays.js';

export function reportArrays(system: SystemSetup, slots: number): SlotArray[] {
  const shape = shapeOf(system);
  const { users, subbands, groups } = shape;
  const matrices = [subbands * groups, ...matrixShape({ system, shape })];
  const nothing = new Float64Array(2 * subbands * groups * shape.mobilePorts * shape.sectorPorts);
  const byUser = (name: string, dataOf: (drop: Drop, user: number) => Float64Array): SlotArray => ({
    ...{ name, type: 'complex', shape: [slots, users, ...matrices], matlabAxes: [3, 4, 2, 1, 0] },
    *of(drop) {
      for (let user = 0; user < users; user++) yield dataOf(drop, user);
    },
  });
  return [
    byUser('modes', (drop, user) => viewedTensor(drop, user, 0, 'exactModes').data),
    byUser('reports', (drop, user) => {
      const { place } = drop.reports.newestOf(user);
      return place < 0 ? nothing : viewedTensor(drop, user, place, 'modes').data;
    }),
    {
      ...{ name: 'report_ages', type: 'integer', shape: [slots, users], matlabAxes: [1, 0] },
      of: ({ reports }, slot) => [
        Float64Array.from(range(users), (user) =>
          reports.newestOf(user).place < 0 ? -1 : slot - reports.newestOf(user).slot,
        ),
      ],
    },
  ];
}
