// Between the physical layer's matrices, which have a row for each of the mobile's ports, and a policy's, which are (rx, tx).
import { transposeInto } from '../../../math/complex-matrix.js';
import { memberColumns } from '../cooperation/members.js';
import type { Drop } from '../drop.js';
import type { View } from '../phy/phy.js';
import type { Tensor } from './contract.js';

export function matrixShape({ system, shape }: Pick<Drop, 'system' | 'shape'>): [rx: number, tx: number] {
  const { mobilePorts, sectorPorts } = shape;
  return system.direction === 'uplink' ? [sectorPorts, mobilePorts] : [mobilePorts, sectorPorts];
}

/** A copy of some of the physical layer's matrices. */
function tensorOf(drop: Drop, matrices: Float64Array): Tensor {
  const [rx, tx] = matrixShape(drop);
  const isUplink = drop.system.direction === 'uplink';
  const data = isUplink ? transposeInto(new Float64Array(matrices.length), matrices, tx, rx) : matrices.slice();
  return { shape: [data.length / (2 * rx * tx), rx, tx], data };
}

/** With a matrix for each group of each sub-band. */
export const viewedTensor = (drop: Drop, user: number, place: number, view: View): Tensor =>
  tensorOf(drop, drop.reporter.view(user, place, view));

/** The part of a user's tensor that is on one member of its cluster. */
export function memberTensor(
  { system, shape }: Drop,
  { shape: [bands, rx, tx], data }: Tensor,
  member: number,
): Tensor {
  const { members } = shape;
  if (system.direction === 'downlink')
    return { shape: [bands, rx, tx / members], data: memberColumns(shape, data, member) };
  return {
    shape: [bands, rx / members, tx],
    data: memberColumns({ members, memberPorts: shape.memberPorts * tx }, data, member),
  };
}

/** A user starts to report a little before its packet arrives, which its sector cannot know yet. */
export const reportSlotOf = ({ queues, reports }: Drop, user: number): number =>
  queues.hasData(user) ? reports.measuredSlot(user) : -1;

/** A user's `channel` or `modes` by its report in force, at each sub-band's middle group. */
export function reportedTensor(drop: Drop, user: number, part: 'channel' | 'modes'): Tensor {
  const { subbands, groups, mobilePorts, sectorPorts } = drop.shape;
  const length = 2 * mobilePorts * sectorPorts;
  const middles = new Float64Array(subbands * length);
  if (reportSlotOf(drop, user) >= 0) {
    const view = drop.system.direction === 'uplink' ? 'channel' : part;
    const all = drop.reporter.view(user, drop.reports.inForce[user], view);
    for (let subband = 0; subband < subbands; subband++)
      middles.set(all.subarray((subband * groups + (groups >> 1)) * length).subarray(0, length), subband * length);
  }
  return tensorOf(drop, middles);
}
