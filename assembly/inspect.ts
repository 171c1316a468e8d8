// The inside of one snapshot as plain doubles: the mobile's orientation, each site's link, and the taps that are wanted.
import { drawActiveSectors } from './antennas/active-sectors';
import { writeLinkBudget } from './columns';
import { InspectionBlock, JobBlock, RayValue, ResultBlock, Stage } from './generated/blocks';
import { writeDouble } from './list';
import { COMPLEX_BYTES, im, re } from './math/complex';
import { at, set, square } from './math/lanes';
import { computeSetup } from './pipeline';
import { Angle, Rays, amplitudeAfter } from './propagation/rays';
import { createRating } from './rating';
import { Stages, assignLane, prepareStages, recomputeFrom } from './stages';
import { SiteTaps } from './taps/matrices';
import { Taps, formTapsOfSites } from './taps/taps';
import { hasUsers, recomputeFirstSlot } from './users';

/** Goes as far as the job's last stage, and then adds what the record still lacks. Returns as `computeSetup` does. */
export function computeInspected(stages: Stages, job: JobBlock, block: InspectionBlock): i32 {
  const result = job.results[0];
  if (block.keepsLinks) recomputeFrom(stages, Stage.Taps);
  else assignLane(stages, 0, block.snapshot, 0);
  prepareStages(stages, result.spectrum);
  stages.taps.motion.isMoving = block.isMoving;
  set<f64>(stages.taps.motion.travelled, 0, block.travelledTurns);
  const flagged = computeSetup<f64>(stages, job, result);
  if (hasUsers(result)) recomputeFirstSlot(stages, job, result.delivery.users);
  if (job.lastStage >= Stage.Spectrum) return flagged;
  if (block.hasServingTaps) formTapsOfSites<f64>(stages.taps, false);
  drawActiveSectors<f64>(stages.spectrum.interferers.active, result.spectrum.activity, stages.coupling);
  writeLinkBudget<f64>(createRating(stages, result));
  return flagged;
}

/** A link is its loss, its taps' delays, and a `RayValue` row for each ray. Returns where it ends. */
function writeLink(out: i32, rays: Rays): i32 {
  const lossDb = at<f64>(rays.lossDb),
    amplitude = amplitudeAfter(lossDb),
    hasElevation = rays.block.hasElevation;
  writeDouble(out, 0, lossDb);
  for (let tap = 0; tap < rays.tapCount; tap++) writeDouble(out, 1 + tap, at<f64>(rays.delays, tap));
  out += 8 * (1 + rays.tapCount);
  for (let ray = 0; ray < rays.rayCount; ray++, out += 8 * RayValue.Count) {
    writeDouble(out, RayValue.Power, square(at<f64>(rays.amplitudes, ray) / amplitude));
    writeDouble(out, RayValue.DepartureAzimuth, at<f64>(rays.anglesOf(Angle.DepartureAzimuth), ray));
    writeDouble(out, RayValue.ArrivalAzimuth, at<f64>(rays.anglesOf(Angle.ArrivalAzimuth), ray));
    writeDouble(
      out,
      RayValue.DepartureZenith,
      hasElevation ? at<f64>(rays.anglesOf(Angle.DepartureZenith), ray) : 0.25,
    );
    writeDouble(out, RayValue.ArrivalZenith, hasElevation ? at<f64>(rays.anglesOf(Angle.ArrivalZenith), ray) : 0.25);
  }
  return out;
}

/** Writes the taps of a site's sectors as (sector, tap, rx, tx), and returns where they end. */
function writeSiteTaps(out: i32, taps: Taps, from: SiteTaps, scale: f64): i32 {
  for (let k = 0; k < from.site.sectors.length; k++) {
    const serves = at<f64>(from.site.sectors[k].serves) != 0,
      step = serves ? COMPLEX_BYTES : from.txStep;
    const rowStep = serves ? from.txPorts * COMPLEX_BYTES : from.rxStep,
      start = serves ? taps.serving : from.tapOf(k, 0);
    for (let row = 0; row < from.site.rays.tapCount * from.rxPorts; row++) {
      for (let port = 0, entry = start + row * rowStep; port < from.txPorts; port++, entry += step, out += 16) {
        writeDouble(out, 0, scale * re<f64>(entry));
        writeDouble(out, 1, scale * im<f64>(entry));
      }
    }
  }
  return out;
}

/** Writes the serving sector's taps as (tap, rx, tx). */
function writeServingTaps(out: i32, taps: Taps, scale: f64): void {
  const parts = 2 * taps.servingTapCount * taps.block.ms.count * taps.block.bs.count;
  for (let part = 0; part < parts; part++) writeDouble(out, part, scale * at<f64>(taps.serving, part));
}

/** After `computeInspected`. */
export function writeDetail(block: InspectionBlock, stages: Stages, result: ResultBlock): void {
  const links = stages.links,
    taps = stages.taps,
    scale = sqrt(result.snr);
  writeDouble(block.out, 0, at<f64>(links.mobile.orientation));
  let out = block.out + 8;
  for (let site = 0; site < links.sites.length; site++) out = writeLink(out, links.sites[site]);
  if (block.hasServingTaps) writeServingTaps(out, taps, scale);
  for (let site = 0; block.hasEveryTap && site < taps.sites.length; site++)
    out = writeSiteTaps(out, taps, taps.sites[site], scale);
}
