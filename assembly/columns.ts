// Writes a setup's results to the columns that the host reads.
import { isServedBy, servingPower } from './antennas/coupling';
import { readInt, writeDouble } from './list';
import { log10 } from './math/functions';
import { affine, at, div, greater, laneAt, mulAdd, set, splat, square, times, tiny } from './math/lanes';
import { Rating } from './rating';

/** Writes one vector's lanes to a column that has `width` doubles for each snapshot. */
export function writeColumn<V>(column: i32, width: i32, vector: i32, snapshots: i32, count: i32): void {
  for (let lane = 0; lane < count; lane++)
    writeDouble(column, readInt(snapshots, lane) * width, laneAt<V>(vector, lane));
}

/** Writes a value from each lane that holds the first user of its snapshot. */
function writeFirstUsers<V>(column: i32, rating: Rating, value: V): void {
  const assignment = rating.stages.assignment;
  set(rating.spareVector, 0, value);
  for (let lane = 0; lane < assignment.count; lane++)
    if (readInt(assignment.users, lane) == 0)
      writeDouble(column, readInt(assignment.snapshots, lane), laneAt<V>(rating.spareVector, lane));
}

/** Writes the columns that describe the link without its fast fading. */
export function writeLinkBudget<V>(rating: Rating): void {
  const result = rating.block,
    coupling = rating.stages.coupling,
    sectors = coupling.block.sectors;
  const wanted = greater(servingPower<V>(coupling), tiny<V>());
  const unwanted = affine(1, result.snr, at<V>(rating.stages.spectrum.interferers.active.power));
  let sent = splat<V>(0);
  for (let sector = 0; sector < sectors.length; sector++)
    sent = mulAdd(isServedBy<V>(coupling, sector), square(splat<V>(sectors[sector].sentAmplitude)), sent);
  writeFirstUsers(result.sinrDb, rating, times(log10(div(times(wanted, result.snr), unwanted)), 10));
  writeFirstUsers(result.couplingLossDb, rating, affine(result.unitLossDb, -10, log10(div(wanted, sent))));
  writeFirstUsers(result.serving, rating, at<V>(coupling.serving));
}

export function writeCapacities<V>(rating: Rating): void {
  const result = rating.block;
  for (let index = 0; index < result.modes.length; index++) {
    const columns = result.modes[index];
    writeFirstUsers(columns.capacity, rating, times(at<V>(rating.link.rates, columns.mode), result.bandShare));
  }
}
