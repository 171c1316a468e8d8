// The step `report`. The built-in report has just been made, and the policy's takes its place before anything reads it.
import { transposeInto } from '../../../math/complex-matrix.js';
import { fromDecibels } from '../../../math/portable-math.js';
import type { Drop } from '../drop.js';
import type { View } from '../phy/phy.js';
import type { Sector } from '../topology.js';
import type { Tensor } from './contract.js';
import { checkedTensor, checkFields, PolicyFault, shown } from './faults.js';
import { matrixShape, viewedTensor } from './tensors.js';

/** Fading can lift a link above the mean SNR that a kernel's precision holds, though not by so much. */
const HEADROOM_DB = 30;

export const reportingUsers = ({ topology, reports }: Drop, sector: Sector, slot: number): number[] =>
  [...topology.usersOfSector(sector)].filter((user) => reports.placeMadeIn(user, slot) >= 0);

/** Until `takeReport`, `modes` are those of the built-in report. */
export const reportTensor = (drop: Drop, user: number, slot: number, view: View): Tensor =>
  viewedTensor(drop, user, drop.reports.placeMadeIn(user, slot), view);

/** In the physical layer's shape, with the rank up to the last row that is not zero. The sector takes no more than `nr.maxRank` rows. */
function layersOf({ shape: [bands, rows, ports], data }: Tensor, mobilePorts: number, maxRank: number) {
  const modes = new Float64Array(2 * bands * mobilePorts * ports);
  let rank = 1;
  for (let band = 0; band < bands; band++) {
    for (let row = 0; row < Math.min(rows, maxRank); row++) {
      const own = data.subarray(2 * (band * rows + row) * ports, 2 * (band * rows + row + 1) * ports);
      modes.set(own, 2 * (band * mobilePorts + row) * ports);
      if (row >= rank && own.some((part) => part !== 0)) rank = row + 1;
    }
  }
  return { modes, rank };
}

function checkRange({ receiver }: Drop, modes: Float64Array, what: string): void {
  const most = Math.sqrt(fromDecibels(receiver.greatestSnrDb + HEADROOM_DB));
  for (let index = 0; index < modes.length; index++) {
    if (Math.abs(modes[index]) > most)
      throw new PolicyFault(`${what} that holds ${modes[index]}. Its squares are SINRs, so that is far too large.`);
  }
}

export function takeReport(drop: Drop, user: number, slot: number, answer: unknown): void {
  const { system, shape, reports, reporter } = drop;
  if (typeof answer !== 'object' || !answer || !('modes' in answer))
    throw new PolicyFault(`returned ${shown(answer)} as the report of user ${user}. A report is { modes, bits }.`);
  checkFields(answer, ['modes', 'bits'], `gave user ${user} a report`);
  const { modes: given, bits } = answer as Record<string, unknown>;
  if (typeof bits !== 'number' || !(bits >= 0 && bits < Infinity))
    throw new PolicyFault(`gave ${shown(bits)} as the bits of user ${user}'s report. They must be a number from 0 on.`);
  const isUplink = system.direction === 'uplink';
  const [rx, tx] = matrixShape(drop);
  const wanted = { axes: 'band, rx, tx', lengths: [shape.subbands * shape.groups, isUplink ? rx : 'rows', tx] };
  const what = `reported for user ${user} a value of modes`;
  const tensor = checkedTensor(given, wanted, what);
  const { modes, rank } = isUplink
    ? { modes: transposeInto(new Float64Array(tensor.data.length), tensor.data, rx, tx), rank: tx }
    : layersOf(tensor, rx, system.feedback.maxRank);
  checkRange(drop, modes, what);
  reporter.replace(user, reports.placeMadeIn(user, slot), modes, rank);
  reports.setBits(user, bits);
}
