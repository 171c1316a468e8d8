// Writes out the inside of one snapshot as plain doubles: the mobile's orientation, each site's link, and every tap.
import { RayValue, ResultBlock } from './generated/blocks';
import { writeDouble } from './list';
import { COMPLEX_BYTES, im, re } from './math/complex';
import { at, square } from './math/lanes';
import { Angle, Rays, amplitudeAfter } from './propagation/rays';
import { Stages } from './stages';
import { SiteTaps } from './taps/matrices';
import { Taps } from './taps/taps';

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

/** The stages must have been computed in double precision. */
export function writeDetail(out: i32, stages: Stages, result: ResultBlock): void {
  const links = stages.links,
    taps = stages.taps;
  writeDouble(out, 0, at<f64>(links.mobile.orientation));
  out += 8;
  for (let site = 0; site < links.sites.length; site++) out = writeLink(out, links.sites[site]);
  for (let site = 0; site < taps.sites.length; site++)
    out = writeSiteTaps(out, taps, taps.sites[site], sqrt(result.snr));
}
