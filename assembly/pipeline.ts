// Takes a group of snapshots, one a lane, through the stages. Setups that have a stage's block in common share its work.
import { Antennas, Column, Job, Result, SectorRow, Spectrum, Stage, Taps } from '../src/kernel/layout';
import { coupleAntennas, levels, placeAntennas, sectorCount, serving } from './antennas/couple';
import { doubtUnlessBelow, takeDoubts } from './math/doubt';
import { log10 } from './math/functions';
import {
  SLOT,
  add,
  all,
  at,
  div,
  greater,
  laneAt,
  lanes,
  line,
  mulAdd,
  not,
  set,
  square,
  times,
  tiny,
} from './math/lanes';
import { real, resetTop, rowOf, setWhole, spread, take, top, whole, write } from './memory';
import { drawLinks, placeLinks } from './propagation/links';
import { placeLink, rates } from './rate/link';
import { MOST_LEVEL, placeRate, rateLink } from './rate/rate';
import { formSpectrum, placeSpectrum } from './spectrum/spectrum';
import { tx } from './spectrum/subbands';
import { serves } from './taps/store';
import { formTaps, placeTaps } from './taps/taps';

/** What is kept of each stage up to the spectrum, at the foot of the scratch: its block, its doubts and its top. */
enum Kept {
  Block,
  Doubts,
  Top,
  Size,
}

const SHARED_STAGES = Stage.Spectrum + 1;

let columns = 0;


@inline function keptOf(job: i32, stage: i32): i32 {
  return rowOf(whole(job, Job.Scratch), stage, Kept.Size);
}


@inline function floorOf(job: i32): i64 {
  return whole(job, Job.Scratch) + 256;
}

export function blockOf(result: i32, stage: i32): i32 {
  let block = whole(result, Result.Spectrum);
  if (stage < Stage.Spectrum) block = whole(block, Spectrum.Taps);
  if (stage < Stage.Taps) block = whole(block, Taps.Antennas);
  return stage < Stage.Antennas ? whole(block, Antennas.Links) : block;
}

function placeStage(stage: i32, block: i32): void {
  if (stage == Stage.Draw) placeLinks(block);
  else if (stage == Stage.Antennas) placeAntennas(block);
  else if (stage == Stage.Taps) placeTaps(block);
  else placeSpectrum(block);
}

function runStage<V>(job: i32, stage: i32, block: i32, first: i32): void {
  if (stage == Stage.Draw) drawLinks<V>(job, block, first);
  else if (stage == Stage.Antennas) coupleAntennas<V>(block);
  else if (stage == Stage.Taps) formTaps<V>(block);
  else formSpectrum<V>(block);
}

function placeResult(result: i32): void {
  columns = take(Column.Capacity, SLOT);
  placeLink(whole(result, Result.Rx), real(result, Result.Snr), real(result, Result.Snr) / tx, 1);
  placeRate();
}

/** The bytes of scratch that a setup needs. */
export function scratchFor(job: i32, result: i32): i64 {
  resetTop(floorOf(job));
  for (let stage = 0; stage < SHARED_STAGES; stage++) placeStage(stage, blockOf(result, stage));
  placeResult(result);
  return top - whole(job, Job.Scratch);
}

/** Before other snapshots, or the same in another precision. */
export function forgetStages(job: i32): void {
  setWhole(keptOf(job, Stage.Draw), Kept.Block, 0);
}

/** The SINR and the coupling loss, without fast fading. */
function measureLevels<V>(result: i32): void {
  const sectors = whole(blockOf(result, Stage.Antennas), Antennas.Sectors),
    snr = real(result, Result.Snr);
  let wanted = all<V>(0),
    unwanted = wanted,
    sent = wanted;
  for (let sector = 0; sector < sectorCount; sector++) {
    const flag = serves<V>(sector),
      level = at<V>(levels, sector);
    wanted = mulAdd(flag, level, wanted);
    unwanted = mulAdd(not(flag), level, unwanted);
    sent = mulAdd(flag, square(spread<V>(rowOf(sectors, sector, SectorRow.Size), SectorRow.Amplitude)), sent);
  }
  doubtUnlessBelow(times(wanted, snr), MOST_LEVEL);
  doubtUnlessBelow(div(all<V>(1e-12), wanted), 1);
  wanted = greater(wanted, tiny<V>());
  const unwantedOverNoise = times(unwanted, snr * real(blockOf(result, Stage.Spectrum), Spectrum.Interference));
  set(columns, Column.SinrDb, times(log10(div(times(wanted, snr), add(unwantedOverNoise, all<V>(1)))), 10));
  set(columns, Column.CouplingLossDb, line(real(result, Result.UnitLossDb), -10, log10(div(wanted, sent))));
  set(columns, Column.Serving, at<V>(serving));
}

function writeColumns<V>(job: i32, result: i32, first: i32): void {
  const count = min(lanes<V>(), whole(job, Job.Snapshots) - first),
    length = whole(result, Result.ColumnLength);
  for (let column = 0; column < Column.Size; column++) {
    const slot = column < Column.Capacity ? columns + column * SLOT : rates + (column - Column.Capacity) * SLOT;
    for (let lane = 0; lane < count; lane++)
      write(whole(result, Result.Columns), column * length + first + lane, laneAt<V>(slot, lane));
  }
}

/** Computes one setup for the snapshots from `first` on, and returns a bit for each lane that it doubts. */
export function compute<V>(job: i32, result: i32, first: i32): i32 {
  const lastStage = whole(job, Job.LastStage);
  let doubts = 0,
    stale = false;
  resetTop(floorOf(job));
  for (let stage = 0; stage < SHARED_STAGES; stage++) {
    if (stage > lastStage) return doubts;
    const kept = keptOf(job, stage),
      block = blockOf(result, stage);
    stale = stale || whole(kept, Kept.Block) != block;
    if (stale) {
      placeStage(stage, block);
      runStage<V>(job, stage, block, first);
      setWhole(kept, Kept.Block, block);
      setWhole(kept, Kept.Doubts, takeDoubts());
      setWhole(kept, Kept.Top, <i32>top);
    }
    doubts |= whole(kept, Kept.Doubts);
    resetTop(whole(kept, Kept.Top));
  }
  if (lastStage < Stage.Determinants) return doubts;
  placeResult(result);
  rateLink<V>(whole(result, Result.Modes), lastStage);
  measureLevels<V>(result);
  writeColumns<V>(job, result, first);
  return doubts | takeDoubts();
}
