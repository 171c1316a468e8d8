// A setup's results, as the host reads them.
import { Antennas, Column, Job, Mode, Result, SectorRow, Stage } from '../src/kernel/layout';
import { levels, sectorCount, serving } from './antennas/couple';
import { doubtUnlessBelow } from './math/doubt';
import { log10 } from './math/functions';
import {
  SLOT,
  all,
  at,
  div,
  greater,
  greatestOf,
  inverse,
  laneAt,
  lanes,
  line,
  mulAdd,
  set,
  square,
  times,
  tiny,
} from './math/lanes';
import { real, rowOf, spread, take, whole, write } from './memory';
import { rates } from './rate/link';
import { MOST_LEVEL } from './rate/rate';
import { unwanted } from './spectrum/interferers';
import { blockOf } from './stages';
import { serves } from './taps/store';

let slot = 0;

export function placeColumns(): void {
  slot = take(1, SLOT);
}

/** Writes each lane's value to an array that has `width` doubles for each snapshot. */
export function writeLanes<V>(array: i32, width: i32, job: i32, first: i32, value: V): void {
  set(slot, 0, value);
  for (let lane = 0; lane < min(lanes<V>(), whole(job, Job.Snapshots) - first); lane++)
    write(array, (first + lane) * width, laneAt<V>(slot, lane));
}


@inline function writeColumn<V>(job: i32, result: i32, first: i32, column: i32, value: V): void {
  writeLanes(whole(result, Result.Columns) + 8 * column * whole(result, Result.ColumnLength), 1, job, first, value);
}

/** Single precision holds products of four powers only within bounds. */
export function judgeLevels<V>(result: i32): void {
  const wanted = greatestOf<V>(levels, sectorCount);
  doubtUnlessBelow(times(wanted, real(result, Result.Snr)), MOST_LEVEL);
  doubtUnlessBelow(inverse(wanted), 1e12);
}

export function writeColumns<V>(job: i32, result: i32, first: i32): void {
  const sectors = whole(blockOf(result, Stage.Antennas), Antennas.Sectors),
    snr = real(result, Result.Snr);
  const wanted = greater(greatestOf<V>(levels, sectorCount), tiny<V>());
  let sent = all<V>(0);
  for (let sector = 0; sector < sectorCount; sector++) {
    sent = mulAdd(
      serves<V>(sector),
      square(spread<V>(rowOf(sectors, sector, SectorRow.Size), SectorRow.Amplitude)),
      sent,
    );
  }
  writeColumn(
    job,
    result,
    first,
    Column.SinrDb,
    times(log10(div(times(wanted, snr), line(1, snr, at<V>(unwanted)))), 10),
  );
  writeColumn(
    job,
    result,
    first,
    Column.CouplingLossDb,
    line(real(result, Result.UnitLossDb), -10, log10(div(wanted, sent))),
  );
  writeColumn(job, result, first, Column.Serving, at<V>(serving));
  for (let mode = 0; mode < Mode.Count; mode++) {
    writeColumn(job, result, first, Column.Capacity + mode, times(at<V>(rates, mode), real(result, Result.BandShare)));
  }
}
