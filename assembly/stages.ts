// The stages up to the spectrum. Each runs again only when its block, or an earlier stage's, has changed.
import { Antennas, Job, Result, Spectrum, Stage, Taps } from '../src/kernel/layout';
import { coupleAntennas, placeAntennas } from './antennas/couple';
import { takeDoubts } from './math/doubt';
import { resetTop, rowOf, setWhole, top, whole } from './memory';
import { drawLinks, placeLinks } from './propagation/links';
import { formSpectrum, placeSpectrum } from './spectrum/spectrum';
import { formTaps, placeTaps } from './taps/taps';

/** What is kept of each stage, at the foot of the scratch. */
enum Kept {
  Block,
  Doubts,
  Top,
  Size,
}


@inline function keptOf(job: i32, stage: i32): i32 {
  return rowOf(whole(job, Job.Scratch), stage, Kept.Size);
}

/** Where the free scratch begins. */
@inline export function floorOf(job: i32): i64 {
  return (keptOf(job, Stage.Spectrum + 1) + 63) & ~63;
}

export function blockOf(result: i32, stage: i32): i32 {
  let block = whole(result, Result.Spectrum);
  if (stage < Stage.Spectrum) block = whole(block, Spectrum.Taps);
  if (stage < Stage.Taps) block = whole(block, Taps.Antennas);
  return stage < Stage.Antennas ? whole(block, Antennas.Links) : block;
}

/** Makes a stage and all later ones run again. */
export function forgetFrom(job: i32, stage: i32): void {
  setWhole(keptOf(job, stage), Kept.Block, 0);
}

function placeStage(stage: i32, block: i32): void {
  if (stage == Stage.Draw) placeLinks(block);
  else if (stage == Stage.Antennas) placeAntennas(block);
  else if (stage == Stage.Taps) placeTaps(block);
  else placeSpectrum(block);
}

export function placeStages(result: i32): void {
  for (let stage = 0; stage <= Stage.Spectrum; stage++) placeStage(stage, blockOf(result, stage));
}

/** Works above the present top of the scratch. Returns a bit for each lane that it doubts. */
export function runStages<V>(job: i32, result: i32, first: i32, user: i32): i32 {
  let doubts = 0,
    stale = false;
  for (let stage = 0; stage <= min(Stage.Spectrum, whole(job, Job.LastStage)); stage++) {
    const kept = keptOf(job, stage),
      block = blockOf(result, stage);
    stale = stale || whole(kept, Kept.Block) != block;
    if (stale) {
      placeStage(stage, block);
      if (stage == Stage.Draw) drawLinks<V>(job, block, first, user);
      else if (stage == Stage.Antennas) coupleAntennas<V>(block);
      else if (stage == Stage.Taps) formTaps<V>(block);
      else formSpectrum<V>(block);
      setWhole(kept, Kept.Block, block);
      setWhole(kept, Kept.Doubts, takeDoubts());
      setWhole(kept, Kept.Top, <i32>top);
    }
    doubts |= whole(kept, Kept.Doubts);
    resetTop(whole(kept, Kept.Top));
  }
  return doubts;
}
