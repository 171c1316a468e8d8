// Writes out the inside of the snapshot that was last computed in double precision.
import { Detail, Links, RayDetail, Result, Stage } from '../src/kernel/layout';
import { firstSectorOf, serving } from './antennas/couple';
import { COMPLEX, im, re } from './math/complex';
import { at, square } from './math/lanes';
import { real, whole, write } from './memory';
import { Mobile, Site, mobile, siteAt } from './propagation/mobile';
import { Ray, amplitudeAfter, delaysOf, rayCount, raysOf, siteCount, tapCount } from './propagation/rays';
import { blockOf } from './stages';
import { rxPorts, sectorsAt, servingTaps, tapOf, txPorts } from './taps/store';

/** Returns where it ends. */
function writeLink(out: i32, site: i32, elevated: bool): i32 {
  const lossDb = at<f64>(siteAt(site), Site.LossDb),
    amplitude = amplitudeAfter(lossDb);
  write(out, 0, lossDb);
  for (let tap = 0; tap < tapCount; tap++) write(out, 1 + tap, at<f64>(delaysOf(site), tap));
  out += 8 * (1 + tapCount);
  for (let ray = 0; ray < rayCount; ray++, out += 8 * RayDetail.Size) {
    write(out, RayDetail.Power, square(at<f64>(raysOf(site, Ray.Amplitude), ray) / amplitude));
    write(out, RayDetail.DepartureAzimuth, at<f64>(raysOf(site, Ray.DepartureAzimuth), ray));
    write(out, RayDetail.ArrivalAzimuth, at<f64>(raysOf(site, Ray.ArrivalAzimuth), ray));
    write(out, RayDetail.DepartureZenith, elevated ? at<f64>(raysOf(site, Ray.DepartureZenith), ray) : 0.25);
    write(out, RayDetail.ArrivalZenith, elevated ? at<f64>(raysOf(site, Ray.ArrivalZenith), ray) : 0.25);
  }
  return out;
}

export function writeDetail(out: i32, result: i32): void {
  const elevated = whole(blockOf(result, Stage.Draw), Links.Elevated) != 0,
    scale = sqrt(real(result, Result.Snr));
  write(out, Detail.Orientation, at<f64>(mobile, Mobile.Orientation));
  out += 8 * Detail.Size;
  for (let site = 0; site < siteCount; site++) out = writeLink(out, site, elevated);
  for (let site = 0; site < siteCount; site++) {
    for (let sector = firstSectorOf(site); sector < firstSectorOf(site + 1); sector++) {
      const served = sector == <i32>at<f64>(serving),
        step = served ? COMPLEX : sectorsAt(site) * COMPLEX;
      let entry = served ? servingTaps : tapOf(site, sector, 0);
      for (let count = tapCount * rxPorts * txPorts; count > 0; count--, entry += step, out += 16) {
        write(out, 0, scale * re<f64>(entry));
        write(out, 1, scale * im<f64>(entry));
      }
    }
  }
}
