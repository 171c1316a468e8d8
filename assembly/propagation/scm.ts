// One link of the Spatial Channel Model (TR 25.996) and of SCME. Its twin in src/radio/reference has the equations' numbers.
import { PathDraw, SiteDraw } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { CrossPolarBlock, LossLawBlock, ScmBlock, SpreadBlock } from '../generated/blocks';
import { exists } from '../list';
import { exp, ln, log10, pow10 } from '../math/functions';
import {
  VECTOR_BYTES,
  add,
  affine,
  at,
  div,
  fill,
  inverse,
  leastOf,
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
  splat,
  sub,
  sumOf,
  times,
  where,
  whereLess,
} from '../math/lanes';
import { needsDoubleIfTied } from '../math/precision';
import { centred, fillNormals, normal, shuffle, uniform } from '../math/random';
import { Mobile, SiteView, lineOfSightOnLand, lossOnLand } from './mobile';
import { Angle, MAX_TAP_RAYS, Rays, amplitudeAfter, drawEvent, insertInOrder, pathDraw, setDirectRay } from './rays';

/** Rows with a vector for each path. */
@unmanaged export class ScmScratch {
  delaysSeconds: i32;
  powers: i32;
  departureOffsets: i32;
  /** Normals that decide each path's own shadowing and its angle of arrival. */
  powerDraws: i32;
  arrivalDraws: i32;
  /** Scratch for a vector a ray, or a vector a path. */
  spare: i32;
}

export function createScmScratch(arena: Arena, model: ScmBlock): ScmScratch {
  const paths = arena.create<ScmScratch>();
  paths.delaysSeconds = arena.vectors(model.paths);
  paths.powers = arena.vectors(model.paths);
  paths.departureOffsets = arena.vectors(model.paths);
  paths.powerDraws = arena.vectors(model.paths);
  paths.arrivalDraws = arena.vectors(model.paths);
  paths.spare = arena.vectors(max(MAX_TAP_RAYS, model.paths));
  return paths;
}

/** Draws the paths, with powers that lack their own shadowing. Returns the site's shadowing, in standard deviations. */
function drawMicroPaths<V>(paths: ScmScratch, model: ScmBlock, view: i32): V {
  const delays = paths.delaysSeconds,
    micro = model.micro;
  for (let n = 0; n < model.paths; n++) set(delays, n, centred<V>(view, pathDraw(n, PathDraw.Delay)));
  const least = leastOf<V>(delays, model.paths);
  for (let n = 0; n < model.paths; n++) {
    const delay = times(sub(at<V>(delays, n), least), micro.maxDelaySeconds);
    set(delays, n, delay);
    set(paths.powers, n, pow10(times(delay, -1e6)));
    set(paths.departureOffsets, n, times(centred<V>(view, pathDraw(n, PathDraw.Angles)), 2 * micro.departureRange));
  }
  return times(at<V>(view, SiteView.Shadowing), sqrt(1 - model.shadowingCorrelation));
}

/** The standard deviation of the paths' delays or angles, from the normal that decides the link's spread. */
function deviationOf<V>(law: SpreadBlock, draw: V): V {
  return times(pow10(affine(law.logMean, law.logDeviation, draw)), law.ratio);
}

function insertByMagnitude<V>(row: i32, count: i32, value: V): void {
  for (let index = 0; index < count; index++) {
    const present = at<V>(row, index),
      size = magnitude(value),
      presentSize = magnitude(present);
    needsDoubleIfTied(size, presentSize, times(size, 2e-6));
    set(row, index, whereLess(size, presentSize, value, present));
    value = whereLess(size, presentSize, present, value);
  }
  set(row, count, value);
}

/** The same as `drawMicroPaths`, for the macro environments, whose spreads and shadowing are correlated. */
function drawMacroPaths<V>(paths: ScmScratch, model: ScmBlock, view: i32): V {
  const macro = model.macro,
    factor = macro.correlationFactor,
    delays = paths.delaysSeconds;
  const w0 = at<V>(view, SiteView.Shadowing),
    w1 = normal<V>(view, SiteDraw.LargeScale + 1),
    w2 = normal<V>(view, SiteDraw.LargeScale + 2);
  const alpha = mulAdd(w0, splat<V>(factor[3]), times(w1, factor[4]));
  const beta = mulAdd(w0, splat<V>(factor[6]), mulAdd(w1, splat<V>(factor[7]), times(w2, factor[8])));
  const delayScale = deviationOf(macro.delaySeconds, alpha),
    angleScale = times(deviationOf(macro.angleDeg, beta), 1.0 / 360);
  for (let n = 0; n < model.paths; n++) {
    insertInOrder(delays, n, negated(ln(uniform<V>(view, pathDraw(n, PathDraw.Delay)))));
    insertByMagnitude(paths.departureOffsets, n, mul(angleScale, normal<V>(view, pathDraw(n, PathDraw.Angles))));
  }
  const least = at<V>(delays);
  for (let n = 0; n < model.paths; n++) {
    const excess = sub(at<V>(delays, n), least);
    set(delays, n, mul(excess, delayScale));
    set(paths.powers, n, exp(times(excess, 1 - macro.delaySeconds.ratio)));
  }
  return times(w0, factor[0]);
}

function lossBy<V>(rays: Rays, law: LossLawBlock, logDistance: V, shadowing: V): V {
  const medianDb = affine(law.interceptDb, law.slopeDb, logDistance);
  return mulSub(shadowing, splat<V>(law.shadowingDb), rays.block.hasLand ? lossOnLand(rays.view, medianDb) : medianDb);
}

/** Sets the loss and any direct ray, and returns the amplitude of the scattered part. */
function drawLoss<V>(rays: Rays, model: ScmBlock, shadowing: V): V {
  const distance = at<V>(rays.view, SiteView.DistanceMetres),
    logDistance = log10(distance),
    los = model.lineOfSight;
  const nlosDb = lossBy(rays, model.loss, logDistance, shadowing);
  set(rays.lossDb, 0, nlosDb);
  if (!exists(los)) return amplitudeAfter(nlosDb);

  const drawn = drawEvent(
    rays.view,
    SiteDraw.LineOfSight,
    affine(los.peakProbability, -los.peakProbability / los.rangeMetres, distance),
  );
  const isLos = rays.block.hasLand ? lineOfSightOnLand(rays.view, drawn) : drawn;
  const riceDb = mulAdd(logDistance, splat<V>(los.riceDbPerDecade), affine(los.riceDb, los.riceDbPerMetre, distance));
  const rice = mul(isLos, pow10(times(riceDb, 0.1)));
  set(rays.lossDb, 0, where(isLos, lossBy(rays, los.loss, logDistance, shadowing), nlosDb));
  const scattered = div(amplitudeAfter(at<V>(rays.lossDb)), root(plus(rice, 1)));
  setDirectRay(rays, mul(scattered, root(rice)), splat<V>(0.25));
  return scattered;
}

/** Rounds a path's delay if the model does, and sets the delays of its taps: one, or one for each mid-path of SCME. */
function setDelays<V>(rays: Rays, model: ScmBlock, path: i32, seconds: V): void {
  const bandwidthHz = rays.block.bandwidthHz,
    steps = model.delaySteps,
    midPaths = model.midPathDelaysSeconds;
  let delay = times(seconds, bandwidthHz);
  if (steps > 0) {
    const exact = times(delay, steps),
      nearestStep = rounded(exact);
    const margin = exists(model.macro) ? affine(1e-5, 2e-6, exact) : times(exact, 4e-7);
    needsDoubleIfTied(magnitude(sub(exact, nearestStep)), splat<V>(0.5), margin);
    delay = times(nearestStep, 1 / steps);
  }
  for (let k = 0; k < midPaths.length; k++)
    set(rays.delays, path * midPaths.length + k, plus(delay, bandwidthHz * midPaths[k]));
}

function drawCrossPolarGain<V>(law: CrossPolarBlock, stream: i32, draw: i32, powerDb: V): V {
  if (!exists(law)) return splat<V>(0);
  const meanDb = affine(law.meanDb, law.perPowerDb, powerDb);
  return pow10(times(mulAdd(normal<V>(stream, draw), splat<V>(law.deviationDb), meanDb), -0.05));
}

function setPathRays<V>(rays: Rays, model: ScmBlock, paths: ScmScratch, path: i32, scattered: V): void {
  const view = rays.view,
    offsets = model.departureOffsets,
    count = offsets.length,
    first = path * count * VECTOR_BYTES;
  const power = at<V>(paths.powers, path),
    powerDb = times(log10(power), 10);
  const deviation = times(not(exp(times(magnitude(powerDb), -model.arrivalDecay))), 104.12 / 360);
  const bearing = at<V>(view, SiteView.Bearing),
    departure = add(bearing, at<V>(paths.departureOffsets, path));
  const arrival = mulAdd(deviation, at<V>(paths.arrivalDraws, path), plus(bearing, 0.5));
  const amplitude = mul(scattered, root(times(power, 1.0 / count)));

  const amplitudes = rays.amplitudes + first;
  const departures = rays.anglesOf(Angle.DepartureAzimuth) + first,
    arrivals = rays.anglesOf(Angle.ArrivalAzimuth) + first;
  shuffle<V>(arrivals, model.arrivalOffsets, 0, count, view, pathDraw(path, PathDraw.Shuffles), paths.spare);
  for (let m = 0; m < count; m++) {
    set(amplitudes, m, amplitude);
    set(departures, m, plus(departure, offsets[m]));
    set(arrivals, m, add(arrival, at<V>(arrivals, m)));
  }
  for (let entry = 0; entry < 2 && rays.block.isPolarised; entry++) {
    const gain = drawCrossPolarGain(
      model.crossPolarisation,
      view,
      pathDraw(path, PathDraw.CrossPolar + entry),
      powerDb,
    );
    fill(rays.crossPolarGainsOf(entry) + first, count, gain);
  }
}

export function drawScm<V>(rays: Rays, model: ScmBlock, mobile: Mobile, paths: ScmScratch): void {
  const view = rays.view,
    powers = paths.powers;
  const ownShadowing = exists(model.macro)
    ? drawMacroPaths<V>(paths, model, view)
    : drawMicroPaths<V>(paths, model, view);
  fillNormals<V>(paths.powerDraws, paths.spare, model.paths, view, pathDraw(0, PathDraw.Power), PathDraw.Count);
  fillNormals<V>(paths.arrivalDraws, paths.spare, model.paths, view, pathDraw(0, PathDraw.Angles + 1), PathDraw.Count);
  for (let n = 0; n < model.paths; n++)
    set(powers, n, mul(at<V>(powers, n), pow10(times(at<V>(paths.powerDraws, n), -0.3))));
  scaleRow(powers, powers, model.paths, inverse(sumOf<V>(powers, model.paths)));
  const commonShadowing = times(at<V>(mobile.commonShadowing), sqrt(model.shadowingCorrelation));
  const scattered = drawLoss(rays, model, add(ownShadowing, commonShadowing));
  for (let n = 0; n < model.paths; n++) {
    setDelays(rays, model, n, at<V>(paths.delaysSeconds, n));
    setPathRays(rays, model, paths, n, scattered);
  }
}
