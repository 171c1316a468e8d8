// One link of the Spatial Channel Model and of SCME. Its twin, with the equations' numbers, is src/reference/scm.ts.
import { Links, LossLaw, Scm, Spread } from '../../src/kernel/layout';
import { PathDraw, SiteDraw } from '../../src/model/draws';
import { doubtTie } from '../math/doubt';
import { exp, ln, log10, pow10 } from '../math/functions';
import {
  SLOT,
  add,
  all,
  at,
  div,
  fill,
  inverse,
  isLess,
  leastOf,
  line,
  magnitude,
  mul,
  mulAdd,
  mulSub,
  negated,
  not,
  plus,
  root,
  rounded,
  scaleRow,
  set,
  sub,
  sumOf,
  times,
  where,
  whereLess,
} from '../math/lanes';
import { centred, normal, shuffle, uniform } from '../math/random';
import { real, spread, take, whole } from '../memory';
import { Mobile, Site, mobile, siteAt } from './mobile';
import { Ray, amplitudeAfter, delaysOf, insertInOrder, pathDraw, raysOf, setDirectRay } from './rays';

/** One slot a path. Delays are in seconds. */
let delays = 0;
let powers = 0;
let departures = 0;

export function placeScm(model: i32): void {
  delays = take(whole(model, Scm.Paths), SLOT);
  powers = take(whole(model, Scm.Paths), SLOT);
  departures = take(whole(model, Scm.Paths), SLOT);
}

/** Like `drawMacroPaths`, it leaves the powers without their own shadowing, and returns the site's, in deviations. */
function drawMicroPaths<V>(model: i32, site: i32, paths: i32): V {
  for (let n = 0; n < paths; n++) set(delays, n, centred<V>(site, pathDraw(n, PathDraw.Delay)));
  const least = leastOf<V>(delays, paths);
  for (let n = 0; n < paths; n++) {
    const delay = times(sub(at<V>(delays, n), least), real(model, Scm.MaxDelaySeconds));
    set(delays, n, delay);
    set(powers, n, pow10(times(delay, -1e6)));
    set(departures, n, times(centred<V>(site, pathDraw(n, PathDraw.Angles)), 2 * real(model, Scm.DepartureRange)));
  }
  return times(at<V>(site, Site.Shadowing), sqrt(1 - real(model, Scm.ShadowingCorrelation)));
}

/** The deviation of the paths' values. */
function deviationOf<V>(law: i32, normal: V): V {
  return times(pow10(line(real(law, Spread.LogMean), real(law, Spread.LogDeviation), normal)), real(law, Spread.Ratio));
}

function insertByMagnitude<V>(row: i32, count: i32, value: V): void {
  for (let index = 0; index < count; index++) {
    const present = at<V>(row, index),
      size = magnitude(value),
      presentSize = magnitude(present);
    doubtTie(size, presentSize, times(size, 2e-6));
    set(row, index, whereLess(size, presentSize, value, present));
    value = whereLess(size, presentSize, present, value);
  }
  set(row, count, value);
}

function drawMacroPaths<V>(model: i32, site: i32, paths: i32): V {
  const factor = whole(model, Scm.Factor),
    delayLaw = whole(model, Scm.DelaySpread);
  const w0 = at<V>(site, Site.Shadowing),
    w1 = normal<V>(site, SiteDraw.LargeScale + 1),
    w2 = normal<V>(site, SiteDraw.LargeScale + 2);
  const alpha = mulAdd(w0, spread<V>(factor, 3), times(w1, real(factor, 4)));
  const beta = mulAdd(w0, spread<V>(factor, 6), mulAdd(w1, spread<V>(factor, 7), times(w2, real(factor, 8))));
  const delayScale = deviationOf(delayLaw, alpha),
    angleScale = times(deviationOf(whole(model, Scm.AngleSpread), beta), 1.0 / 360);
  for (let n = 0; n < paths; n++) {
    insertInOrder(delays, n, negated(ln(uniform<V>(site, pathDraw(n, PathDraw.Delay)))));
    insertByMagnitude(departures, n, mul(angleScale, normal<V>(site, pathDraw(n, PathDraw.Angles))));
  }
  const least = at<V>(delays);
  for (let n = 0; n < paths; n++) {
    const excess = sub(at<V>(delays, n), least);
    set(delays, n, mul(excess, delayScale));
    set(powers, n, exp(times(excess, 1 - real(delayLaw, Spread.Ratio))));
  }
  return times(w0, real(factor, 0));
}

function lossBy<V>(law: i32, decades: V, shadowing: V): V {
  return mulSub(
    shadowing,
    spread<V>(law, LossLaw.ShadowingDb),
    line(real(law, LossLaw.InterceptDb), real(law, LossLaw.SlopeDb), decades),
  );
}

/** Sets the loss and any direct ray, and returns the amplitude of the scattered part. */
function drawLoss<V>(links: i32, model: i32, index: i32, ownShadowing: V): V {
  const site = siteAt(index),
    distance = at<V>(site, Site.Distance),
    decades = log10(distance);
  const shadowing = add(
    ownShadowing,
    times(at<V>(mobile, Mobile.CommonShadowing), sqrt(real(model, Scm.ShadowingCorrelation))),
  );
  set(site, Site.LossDb, lossBy(whole(model, Scm.Loss), decades, shadowing));
  if (!whole(links, Links.Direct)) return amplitudeAfter(at<V>(site, Site.LossDb));

  const peak = real(model, Scm.SightPeak),
    luck = uniform<V>(site, SiteDraw.LineOfSight);
  const chance = line(peak, -peak / real(model, Scm.SightRangeMetres), distance),
    sight = isLess(luck, chance);
  doubtTie(luck, chance, all<V>(1e-6));
  const riceDb = mulAdd(
    decades,
    spread<V>(model, Scm.RicePerDecade),
    line(real(model, Scm.RiceDb), real(model, Scm.RicePerMetre), distance),
  );
  const rice = mul(sight, pow10(times(riceDb, 0.1)));
  set(
    site,
    Site.LossDb,
    where(sight, lossBy(whole(model, Scm.DirectLoss), decades, shadowing), at<V>(site, Site.LossDb)),
  );
  const scattered = div(amplitudeAfter(at<V>(site, Site.LossDb)), root(plus(rice, 1)));
  setDirectRay(index, mul(scattered, root(rice)), at<V>(site, Site.Bearing), all<V>(0.25));
  return scattered;
}

function setDelays<V>(links: i32, model: i32, index: i32, path: i32): void {
  const bandwidthHz = real(links, Links.BandwidthHz),
    steps = real(model, Scm.DelaySteps),
    midPaths = whole(model, Scm.MidPaths);
  let delay = times(at<V>(delays, path), bandwidthHz);
  if (steps > 0) {
    const exact = times(delay, steps),
      nearest = rounded(exact);
    const margin = whole(model, Scm.Factor) ? line(1e-5, 2e-6, exact) : times(exact, 4e-7);
    doubtTie(magnitude(sub(exact, nearest)), all<V>(0.5), margin);
    delay = times(nearest, 1 / steps);
  }
  for (let k = 0; k < midPaths; k++) {
    set(delaysOf(index), path * midPaths + k, plus(delay, bandwidthHz * real(whole(model, Scm.MidPathSeconds), k)));
  }
}

function drawLeak<V>(model: i32, site: i32, draw: i32, powerDb: V): V {
  if (!whole(model, Scm.Leaky)) return all<V>(0);
  const meanDb = line(real(model, Scm.XpdDb), real(model, Scm.XpdPerPowerDb), powerDb);
  return pow10(times(mulAdd(normal<V>(site, draw), spread<V>(model, Scm.XpdDeviationDb), meanDb), -0.05));
}

function setRays<V>(links: i32, model: i32, index: i32, path: i32, scattered: V): void {
  const site = siteAt(index),
    count = whole(model, Scm.PathRays),
    first = path * count * SLOT;
  const power = at<V>(powers, path),
    powerDb = times(log10(power), 10);
  const deviation = times(not(exp(times(magnitude(powerDb), -real(model, Scm.ArrivalDecay)))), 104.12 / 360);
  const bearing = at<V>(site, Site.Bearing),
    departure = add(bearing, at<V>(departures, path));
  const arrival = mulAdd(deviation, normal<V>(site, pathDraw(path, PathDraw.Angles + 1)), plus(bearing, 0.5));
  const amplitude = mul(scattered, root(times(power, 1.0 / count)));

  const amplitudes = raysOf(index, Ray.Amplitude) + first,
    offsets = whole(model, Scm.DepartureOffsets);
  const leaving = raysOf(index, Ray.DepartureAzimuth) + first,
    arriving = raysOf(index, Ray.ArrivalAzimuth) + first;
  shuffle<V>(arriving, whole(model, Scm.ArrivalOffsets), count, site, pathDraw(path, PathDraw.Shuffles));
  for (let m = 0; m < count; m++) {
    set(amplitudes, m, amplitude);
    set(leaving, m, add(departure, spread<V>(offsets, m)));
    set(arriving, m, add(arrival, at<V>(arriving, m)));
  }
  for (let k = 0; k < 2 && whole(links, Links.Polarised); k++) {
    fill(
      raysOf(index, Ray.FirstLeak + k) + first,
      count,
      drawLeak(model, site, pathDraw(path, PathDraw.CrossPolar + k), powerDb),
    );
  }
}

export function drawScm<V>(links: i32, model: i32, index: i32): void {
  const site = siteAt(index),
    paths = whole(model, Scm.Paths);
  const shadowing = whole(model, Scm.Factor)
    ? drawMacroPaths<V>(model, site, paths)
    : drawMicroPaths<V>(model, site, paths);
  for (let n = 0; n < paths; n++) {
    set(powers, n, mul(at<V>(powers, n), pow10(times(normal<V>(site, pathDraw(n, PathDraw.Power)), -0.3))));
  }
  scaleRow(powers, powers, paths, inverse(sumOf<V>(powers, paths)));
  const scattered = drawLoss(links, model, index, shadowing);
  for (let n = 0; n < paths; n++) {
    setDelays<V>(links, model, index, n);
    setRays(links, model, index, n, scattered);
  }
}
