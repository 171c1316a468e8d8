// The stages from the links to the spectrum. The setups of a sweep often have equal blocks for the early stages, so a
// stage is computed again only when its block, or an earlier stage's, has changed.
import { Coupling, coupleAntennas, createCoupling } from './antennas/coupling';
import { Arena } from './arena';
import { JobBlock, SpectrumBlock, Stage } from './generated/blocks';
import { List, exists, writeInt } from './list';
import { takeFlaggedLanes } from './math/precision';
import { allowStop } from './native';
import { Links, createLinks, drawLinks } from './propagation/links';
import { LaneAssignment, createLaneAssignment } from './propagation/mobile';
import { Spectrum, createSpectrum, formSpectrum } from './spectrum/spectrum';
import { Taps, areFormedOnDemand, createTaps, formTapsOfSites } from './taps/taps';

const STAGE_COUNT = Stage.Spectrum + 1;


@unmanaged export class Stages {
  arena: Arena;
  assignment: LaneAssignment;
  links: Links;
  coupling: Coupling;
  taps: Taps;
  spectrum: Spectrum;
  /** How many of the stages, from the first on, hold their output for the assigned lanes. */
  computed: i32;
  /** For each stage, a bit for each lane that it found to need double precision. */
  flaggedLanes: List<i32>;
  /** Where each stage's memory begins, and then where the last one's ends. */
  starts: List<i64>;
}

/** The stages take all of the arena from here on. */
export function createStages(arena: Arena): Stages {
  const stages = arena.create<Stages>();
  stages.arena = arena;
  stages.assignment = createLaneAssignment(arena);
  stages.flaggedLanes = arena.createList<i32>(STAGE_COUNT);
  stages.starts = arena.createList<i64>(STAGE_COUNT + 1);
  stages.starts[0] = arena.top;
  return stages;
}

/** The first stage whose struct is not for the block that this spectrum leads back to. */
function firstChangedStage(stages: Stages, spectrum: SpectrumBlock): i32 {
  if (!exists(stages.links) || stages.links.block != spectrum.taps.antennas.links) return Stage.Draw;
  if (stages.coupling.block != spectrum.taps.antennas) return Stage.Antennas;
  if (stages.taps.block != spectrum.taps) return Stage.Taps;
  return stages.spectrum.block != spectrum ? Stage.Spectrum : STAGE_COUNT;
}

/** Creates the structs that differ from the last setup's, and leaves the arena's top just above the stages. */
export function prepareStages(stages: Stages, spectrum: SpectrumBlock): void {
  const arena = stages.arena,
    first = firstChangedStage(stages, spectrum),
    antennas = spectrum.taps.antennas;
  recomputeFrom(stages, first);
  arena.top = stages.starts[first];
  for (let stage = first; stage < STAGE_COUNT; stage++) {
    if (stage == Stage.Draw) stages.links = createLinks(arena, antennas.links);
    else if (stage == Stage.Antennas) stages.coupling = createCoupling(arena, antennas, stages.links);
    else if (stage == Stage.Taps) stages.taps = createTaps(arena, spectrum.taps, stages.coupling);
    else stages.spectrum = createSpectrum(arena, spectrum, stages.taps);
    stages.starts[stage + 1] = arena.top;
  }
}

/** Makes a stage and all later ones be computed again. */
@inline export function recomputeFrom(stages: Stages, stage: i32): void {
  stages.computed = min(stages.computed, stage);
}

/** Gives a lane, and all later ones, one user's link in one snapshot. */
export function assignLane(stages: Stages, lane: i32, snapshot: i32, user: i32): void {
  const assignment = stages.assignment;
  assignment.count = lane + 1;
  for (; lane < LANES; lane++) {
    writeInt(assignment.snapshots, lane, snapshot);
    writeInt(assignment.users, lane, user);
  }
  recomputeFrom(stages, Stage.Draw);
}

/** After `prepareStages`. Returns a bit for each lane that needs double precision. */
export function computeStages<V>(stages: Stages, job: JobBlock): i32 {
  let flagged = 0;
  for (let stage = 0; stage <= min(Stage.Spectrum, job.lastStage); stage++) {
    if (stage >= stages.computed) {
      allowStop();
      if (stage == Stage.Draw) drawLinks<V>(stages.links, job.batch, stages.assignment);
      else if (stage == Stage.Antennas) coupleAntennas<V>(stages.coupling);
      else if (stage == Stage.Spectrum) formSpectrum<V>(stages.spectrum);
      else if (!areFormedOnDemand(stages.taps) || job.lastStage == Stage.Taps)
        formTapsOfSites<V>(stages.taps, stages.taps.block.needsEverySector);
      stages.flaggedLanes[stage] = takeFlaggedLanes();
      stages.computed = stage + 1;
    }
    flagged |= stages.flaggedLanes[stage];
  }
  return flagged;
}
