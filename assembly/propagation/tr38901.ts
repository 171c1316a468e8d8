// One link of TR 38.901, by the steps of its section 7.5. Its twin in src/radio/reference has the equations as they are printed.
import { PathDraw } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { StateValue, Tr38901Block } from '../generated/blocks';
import { LOG2_10, atan2Turns, cubic, exp, exp2Within, ln, pow10, wrapped } from '../math/functions';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  div,
  fill,
  greater,
  greatestOf,
  ifLess,
  inverse,
  isLess,
  isSame,
  lanesLess,
  lesser,
  magnitude,
  mul,
  mulAdd,
  mulSub,
  negated,
  not,
  plus,
  root,
  scaleRow,
  set,
  splat,
  sub,
  sumOf,
  times,
  tiny,
  where,
  whereLess,
} from '../math/lanes';
import { needsDoubleIfTied } from '../math/precision';
import { centred, fillNormals, shuffle, uniform } from '../math/random';
import { SiteView } from './mobile';
import { Angle, Rays, amplitudeAfter, insertInOrder, pathDraw, setDirectRay } from './rays';
import { LargeScale, LinkState, createLinkState, drawLargeScale } from './tr38901-large-scale';
import { User, drawPathLoss } from './tr38901-loss';

/** The rows of the clusters, each with a vector for every cluster. */
enum Cluster {
  Power,
  RayAmplitude,
  DelaySeconds,
  /** A row for each `Angle`. */
  Angles,
  /** −ln of the power over the strongest cluster's, with the direct ray counted in the first cluster (7.5-8). */
  LogWeakness = Angles + 4,
  Size,
}

const RAYS_PER_CLUSTER = 20;
/** As in src/radio/model/tr38901.ts. */
const LEAST_GROUND_METRES = 0.001;


@unmanaged export class Tr38901Scratch {
  /** A row of `User`. */
  user: i32;
  state: LinkState;
  clusters: i32;
  /** The most clusters that any state has. */
  clusterCount: i32;
  shufflePlaces: i32;
  /** A normal for each cluster, and scratch for drawing them. */
  normals: i32;
  spareNormals: i32;


  @inline row(quantity: i32): i32 {
    return this.clusters + quantity * this.clusterCount * VECTOR_BYTES;
  }
}

export function createTr38901Scratch(arena: Arena, model: Tr38901Block): Tr38901Scratch {
  const scratch = arena.create<Tr38901Scratch>();
  scratch.user = arena.vectors(User.Size);
  scratch.state = createLinkState(arena);
  scratch.clusters = arena.vectors(Cluster.Size * model.clusterCount);
  scratch.clusterCount = model.clusterCount;
  scratch.shufflePlaces = arena.vectors(RAYS_PER_CLUSTER);
  scratch.normals = arena.vectors(model.clusterCount);
  scratch.spareNormals = arena.vectors(model.clusterCount);
  return scratch;
}

/** Draws one of the `PathDraw`s for each cluster into `normals`. */
@inline function drawClusterNormals<V>(scratch: Tr38901Scratch, count: i32, stream: i32, draw: i32): void {
  fillNormals<V>(scratch.normals, scratch.spareNormals, count, stream, pathDraw(0, draw), PathDraw.Count);
}

/**
 * Step 5, and the powers of step 6. A cluster that a lane's state lacks sorts last, and gets no power. Returns the least
 * delay that was drawn, from which the others are counted.
 */
function drawDelaysAndPowers<V>(scratch: Tr38901Scratch, count: i32, stream: i32, hasDirectRay: V): V {
  const delays = scratch.row(Cluster.DelaySeconds),
    powers = scratch.row(Cluster.Power),
    state = scratch.state;
  const ownCount = at<V>(state.values, StateValue.Clusters),
    delayScaling = at<V>(state.values, StateValue.DelayScaling);
  for (let n = 0; n < count; n++) {
    const exponential = negated(ln(uniform<V>(stream, pathDraw(n, PathDraw.Delay))));
    insertInOrder(delays, n, whereLess(splat<V>(n), ownCount, exponential, splat<V>(17)));
  }
  drawClusterNormals<V>(scratch, count, stream, PathDraw.Power);
  const least = at<V>(delays),
    shadowing = times(at<V>(state.values, StateValue.ClusterShadowingDb), Math.LN10 / 10);
  const byRice = cubic(at<V>(state.drawn, LargeScale.RiceDb), 0.7705, -0.0433, 0.0002, 0.000017); // 7.5-3
  const seconds = div(
    mul(delayScaling, pow10(at<V>(state.drawn, LargeScale.LogDelaySpread))),
    where(hasDirectRay, byRice, splat<V>(1)),
  );
  for (let n = 0; n < count; n++) {
    const excess = sub(at<V>(delays, n), least);
    const exponent = mulSub(shadowing, at<V>(scratch.normals, n), mul(excess, not(delayScaling)));
    set(delays, n, mul(excess, seconds));
    set(powers, n, ifLess(splat<V>(n), ownCount, exp(exponent)));
  }
  scaleRow(powers, powers, count, inverse(sumOf<V>(powers, count)));
  return mul(least, seconds);
}

/** The rest of step 6. Clusters more than 25 dB below the strongest are removed, by giving their rays no amplitude. */
function setAmplitudes<V>(scratch: Tr38901Scratch, count: i32, hasDirectRay: V, rice: V, amplitude: V): void {
  const powers = scratch.row(Cluster.Power),
    weaknesses = scratch.row(Cluster.LogWeakness);
  const weakest = times(greatestOf<V>(powers, count), 0.0031622776601683794);
  for (let n = 0; n < count; n++) {
    const power = at<V>(powers, n),
      holdsDirectRay = n == 0 ? hasDirectRay : splat<V>(0);
    needsDoubleIfTied(power, weakest, times(weakest, 4e-6));
    const isKept = add(holdsDirectRay, isLess(weakest, power));
    set(
      scratch.row(Cluster.RayAmplitude),
      n,
      where(isKept, mul(amplitude, root(times(power, 1.0 / RAYS_PER_CLUSTER))), splat<V>(0)),
    );
    set(weaknesses, n, mulAdd(holdsDirectRay, rice, power));
  }
  const greatest = greatestOf<V>(weaknesses, count);
  for (let n = 0; n < count; n++)
    set(weaknesses, n, magnitude(ln(greater(div(at<V>(weaknesses, n), greatest), tiny<V>()))));
}

/** Takes from each cluster what oxygen absorbs on its detour (7.6-1). The link's loss has that of the direct line. */
function absorbByOxygen<V>(scratch: Tr38901Scratch, count: i32, dbPerSecond: f64, firstDelay: V): void {
  const amplitudes = scratch.row(Cluster.RayAmplitude),
    delays = scratch.row(Cluster.DelaySeconds);
  for (let n = 0; n < count; n++)
    set(amplitudes, n, mul(at<V>(amplitudes, n), pow10(times(add(at<V>(delays, n), firstDelay), -dbPerSecond / 20))));
}

/** Step 7, for the clusters' centres in one `Angle`. */
function drawClusterAngles<V>(scratch: Tr38901Scratch, count: i32, stream: i32, angle: i32, hasDirectRay: V): void {
  const state = scratch.state,
    isAzimuth = angle < Angle.DepartureZenith,
    riceDb = at<V>(state.drawn, LargeScale.RiceDb);
  const spreadDeg = lesser(
    pow10(at<V>(state.drawn, LargeScale.LogAngleSpreads + angle)),
    splat<V>(isAzimuth ? 104 : 52),
  );
  const spread = times(spreadDeg, 1.0 / 360);
  const byRice = isAzimuth
    ? cubic(riceDb, 1.1035, -0.028, -0.002, 0.0001)
    : cubic(riceDb, 1.3086, 0.0339, -0.0077, 0.0002);
  const scaling = mul(
    at<V>(state.values, isAzimuth ? StateValue.AzimuthScaling : StateValue.ZenithScaling),
    where(hasDirectRay, byRice, splat<V>(1)),
  );
  const scale = div(times(spread, isAzimuth ? 2 / 1.4 : 1), scaling),
    jitter = times(spread, 1.0 / 7);
  drawClusterNormals<V>(scratch, count, stream, PathDraw.Angles + angle);
  let centre = at<V>(state.centres, angle);
  for (let n = 0; n < count; n++) {
    const weakness = at<V>(scratch.row(Cluster.LogWeakness), n),
      size = mul(scale, isAzimuth ? root(weakness) : weakness);
    const signed = whereLess(centred<V>(stream, pathDraw(n, PathDraw.Signs + angle)), splat<V>(0), negated(size), size);
    const offset = mulAdd(jitter, at<V>(scratch.normals, n), signed);
    // With a direct ray, all clusters are shifted so that the first lies along it (7.5-12 and 7.5-17).
    if (n == 0) centre = mulSub(hasDirectRay, offset, centre);
    set(scratch.row(Cluster.Angles + angle), n, add(centre, offset));
  }
}

/** Swaps the strongest cluster from `place` on into that place. Step 11 splits the two strongest into sub-clusters. */
function bringStrongestTo<V>(scratch: Tr38901Scratch, count: i32, place: i32): void {
  const powers = scratch.row(Cluster.Power);
  let best = splat<V>(place),
    strongest = at<V>(powers, place);
  for (let n = place + 1; n < count; n++) {
    const power = at<V>(powers, n);
    needsDoubleIfTied(power, strongest, times(strongest, 4e-6));
    best = whereLess(strongest, power, splat<V>(n), best);
    strongest = greater(strongest, power);
  }
  for (let n = place + 1; n < count; n++) {
    const isChosen = isSame(best, splat<V>(n));
    if (!anywhere(isChosen)) continue;
    for (let quantity = 0; quantity < Cluster.LogWeakness; quantity++) {
      const row = scratch.row(quantity),
        front = at<V>(row, place),
        back = at<V>(row, n);
      set(row, place, where(isChosen, back, front));
      set(row, n, where(isChosen, front, back));
    }
  }
}

/** Steps 7 to 9 for `count` rays of cluster n, from its ray `first` on. */
function setClusterRays<V>(
  rays: Rays,
  model: Tr38901Block,
  scratch: Tr38901Scratch,
  n: i32,
  first: i32,
  count: i32,
): void {
  const stream = rays.view,
    state = scratch.state,
    offsets = model.rayOffsets,
    start = (n * RAYS_PER_CLUSTER + first) * VECTOR_BYTES;
  fill(rays.amplitudes + start, count, at<V>(scratch.row(Cluster.RayAmplitude), n));
  for (let angle = 0; angle < Angle.Count; angle++) {
    const row = rays.anglesOf(angle) + start,
      firstDraw = pathDraw(n, PathDraw.Shuffles + RAYS_PER_CLUSTER * (angle - 1) + first);
    const centre = at<V>(scratch.row(Cluster.Angles + angle), n),
      spread = at<V>(state.raySpreads, angle);
    if (angle == Angle.DepartureAzimuth) for (let m = 0; m < count; m++) set(row, m, splat<V>(offsets[first + m]));
    else shuffle<V>(row, offsets, first, count, stream, firstDraw, scratch.shufflePlaces);
    for (let m = 0; m < count; m++) {
      const turns = wrapped(mulAdd(spread, at<V>(row, m), centre));
      set(row, m, angle < Angle.DepartureZenith ? turns : magnitude(turns));
    }
  }
  if (!rays.block.isPolarised) return;
  const meanDb = at<V>(state.values, StateValue.XprDb),
    deviationDb = at<V>(state.values, StateValue.XprDeviationDb);
  const upper = rays.crossPolarGainsOf(0) + start,
    lower = rays.crossPolarGainsOf(1) + start;
  fillNormals<V>(upper, lower, count, stream, pathDraw(n, PathDraw.CrossPolar + first), 1);
  for (let m = 0; m < count; m++) {
    const crossPolarGain = exp2Within(times(mulAdd(at<V>(upper, m), deviationDb, meanDb), -0.05 * LOG2_10));
    set(upper, m, crossPolarGain);
    set(lower, m, crossPolarGain);
  }
}

/** Sets the taps and rays of `count` clusters, and returns the number of taps. */
function setClusterTaps<V>(rays: Rays, model: Tr38901Block, scratch: Tr38901Scratch, count: i32): i32 {
  const clusterDelaySpread = at<V>(scratch.state.values, StateValue.ClusterDelaySeconds);
  let tap = 0;
  for (let n = 0; n < count; n++) {
    for (let first = 0, part = 0; first < RAYS_PER_CLUSTER; first += rays.block.raysByTap[tap++], part++) {
      const seconds = mulAdd(
        splat<V>(model.subClusterDelays[part]),
        clusterDelaySpread,
        at<V>(scratch.row(Cluster.DelaySeconds), n),
      );
      set(
        rays.delays,
        tap,
        ifLess(splat<V>(0), at<V>(scratch.row(Cluster.RayAmplitude), n), times(seconds, rays.block.bandwidthHz)),
      );
      setClusterRays<V>(rays, model, scratch, n, first, rays.block.raysByTap[tap]);
    }
  }
  return tap;
}

export function drawTr38901<V>(rays: Rays, model: Tr38901Block, scratch: Tr38901Scratch): void {
  const view = rays.view,
    user = scratch.user,
    state = scratch.state;
  let rise = plus(at<V>(user, User.HeightMetres), -model.bsHeightMetres);
  if (rays.block.hasLand) rise = add(rise, at<V>(view, SiteView.RiseMetres));
  const zenith = atan2Turns(greater(at<V>(view, SiteView.DistanceMetres), splat<V>(LEAST_GROUND_METRES)), rise); // Step 1
  const pathLossDb = drawPathLoss<V>(model, user, view, rays.block.hasLand); // Steps 2 and 3
  const hasDirectRay = mul(at<V>(user, User.IsLos), not(at<V>(user, User.IsIndoors)));
  drawLargeScale(state, model, user, view, zenith, hasDirectRay);
  set(rays.lossDb, 0, sub(pathLossDb, at<V>(state.drawn, LargeScale.ShadowingDb)));
  const amplitude = amplitudeAfter(at<V>(rays.lossDb));
  if (!model.hasFastFading) return setDirectRay(rays, amplitude, zenith);

  const rice = mul(hasDirectRay, pow10(times(at<V>(state.drawn, LargeScale.RiceDb), 0.1)));
  const scattered = div(amplitude, root(plus(rice, 1))),
    keepsEmpty = rays.block.keepsEmptyTaps;
  let count = model.clusterCount;
  // Clusters that no lane has, and a direct ray that none has, are left out. They would add only zeros.
  while (!keepsEmpty && !lanesLess(splat<V>(count - 1), at<V>(state.values, StateValue.Clusters))) count--;
  const firstDelay = drawDelaysAndPowers(scratch, count, view, hasDirectRay);
  setAmplitudes(scratch, count, hasDirectRay, rice, scattered);
  if (model.oxygenDbPerSecond > 0)
    absorbByOxygen(scratch, count, model.oxygenDbPerSecond, mul(not(hasDirectRay), firstDelay));
  for (let angle = 0; angle < Angle.Count; angle++) drawClusterAngles(scratch, count, view, angle, hasDirectRay);
  bringStrongestTo<V>(scratch, count, 0);
  bringStrongestTo<V>(scratch, count, 1);
  while (!keepsEmpty && count > 1 && !anywhere(at<V>(scratch.row(Cluster.RayAmplitude), count - 1))) count--;
  rays.hasDirectRay = keepsEmpty || anywhere(hasDirectRay);
  rays.tapCount = setClusterTaps<V>(rays, model, scratch, count) + <i32>rays.hasDirectRay;
  rays.rayCount = count * RAYS_PER_CLUSTER + <i32>rays.hasDirectRay;
  if (rays.hasDirectRay) setDirectRay(rays, mul(scattered, root(rice)), zenith);
}
