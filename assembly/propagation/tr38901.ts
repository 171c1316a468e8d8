// One link of TR 38.901. The steps are those of its section 7.5, and its twin is src/reference/tr38901.ts.
import { Links, State, Tr38901, ZenithOffset, ZenithRow } from '../../src/kernel/layout';
import { PathDraw, SiteDraw } from '../../src/model/draws';
import { doubtTie } from '../math/doubt';
import { atan2Turns, cubic, exp, ln, log10, pow10, wrapped } from '../math/functions';
import {
  SLOT,
  add,
  all,
  at,
  div,
  fill,
  greater,
  greatestOf,
  ifLess,
  inverse,
  isLess,
  isSame,
  lesser,
  line,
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
  sub,
  sumOf,
  times,
  tiny,
  where,
  whereLess,
} from '../math/lanes';
import { centred, normal, shuffle, uniform } from '../math/random';
import { real, rowOf, spread, take, whole } from '../memory';
import { Site, siteAt } from './mobile';
import { Ray, amplitudeAfter, delaysOf, insertInOrder, pathDraw, raysOf, setDirectRay } from './rays';
import { User, drawPathLoss, placeUser, user } from './tr38901-loss';

/** Large-scale parameters. The four spreads are in the order of a ray's angles. */
enum Scale {
  Shadowing,
  RiceDb,
  Delay,
  Spreads,
  Zsd = Spreads + 2,
  Count = Spreads + 4,
}

/** Rows of one slot a cluster. Delays are in seconds. */
enum Cluster {
  Power,
  Amplitude,
  Delay,
  Angles,
  Share = Angles + 4,
  Size,
}

/** For each of the four angles, a slot of `centres` and of `raySpreads`. */
const ZOD = 2;
const RAYS = 20;

/** A slot for each field of `State`, as it is in each lane. */
let state = 0;
let scales = 0;
let centres = 0;
let raySpreads = 0;
let clusters = 0;
let clusterCount = 0;


@inline function clusterRow(quantity: i32): i32 {
  return clusters + quantity * clusterCount * SLOT;
}

export function placeTr38901(model: i32): void {
  placeUser();
  clusterCount = whole(model, Tr38901.Clusters);
  state = take(State.Size, SLOT);
  scales = take(Scale.Count, SLOT);
  centres = take(4, SLOT);
  raySpreads = take(4, SLOT);
  clusters = take(Cluster.Size, clusterCount * SLOT);
}

function chooseState<V>(model: i32): void {
  const los = whole(model, Tr38901.Los),
    nlos = whole(model, Tr38901.Nlos),
    indoor = whole(model, Tr38901.Indoor);
  const indoors = at<V>(user, User.Indoors),
    sight = at<V>(user, User.Sight);
  for (let field = 0; field < State.Size; field++) {
    set(
      state,
      field,
      where(indoors, spread<V>(indoor, field), where(sight, spread<V>(los, field), spread<V>(nlos, field))),
    );
  }
}

function logZenithSpread<V>(row: i32, metres: V): V {
  const rise = plus(at<V>(user, User.Height), -real(row, ZenithRow.Height));
  const byHeight = greater(rise, all<V>(0)),
    byDepth = lesser(rise, all<V>(0));
  const byDistance = line(real(row, ZenithRow.Constant), real(row, ZenithRow.PerKm) / 1000, metres);
  const mean = mulSub(
    byDepth,
    spread<V>(row, ZenithRow.Below),
    mulAdd(byHeight, spread<V>(row, ZenithRow.Above), byDistance),
  );
  return greater(mean, spread<V>(row, ZenithRow.Floor));
}

function zenithOffset<V>(law: i32, metres: V): V {
  const exponent = line(
    real(law, ZenithOffset.C),
    real(law, ZenithOffset.A),
    log10(greater(metres, spread<V>(law, ZenithOffset.B))),
  );
  const power = pow10(mulAdd(plus(at<V>(user, User.Height), -1.5), spread<V>(law, ZenithOffset.PerMetre), exponent));
  const between = sub(
    atan2Turns(spread<V>(law, ZenithOffset.H1), metres),
    atan2Turns(spread<V>(law, ZenithOffset.H2), metres),
  );
  return add(line(real(law, ZenithOffset.E) / 360, -real(law, ZenithOffset.Scale) / 360, power), between);
}

/** Tables 7.5-7 to 7.5-9, and the centres and ray spreads of step 7. */
function aim<V>(model: i32, site: i32, zenith: V): void {
  const metres = at<V>(site, Site.Distance),
    indoors = at<V>(user, User.Indoors);
  const los = whole(model, Tr38901.LosZenith),
    nlos = whole(model, Tr38901.NlosZenith);
  const clear = mul(at<V>(user, User.Sight), not(times(indoors, real(model, Tr38901.IndoorsAlwaysNlos))));
  const logMean = where(clear, logZenithSpread(los, metres), logZenithSpread(nlos, metres));
  set(state, State.Means + Scale.Zsd, logMean);
  set(
    state,
    State.Deviations + Scale.Zsd,
    where(clear, spread<V>(los, ZenithRow.Deviation), spread<V>(nlos, ZenithRow.Deviation)),
  );
  set(centres, 0, at<V>(site, Site.Bearing));
  set(centres, 1, plus(at<V>(site, Site.Bearing), 0.5));
  set(centres, 2, mulAdd(not(clear), zenithOffset(whole(model, Tr38901.ZenithOffset), metres), zenith));
  set(centres, 3, where(indoors, all<V>(0.25), sub(all<V>(0.5), zenith)));
  set(raySpreads, 0, at<V>(state, State.ClusterAsd));
  set(raySpreads, 1, at<V>(state, State.ClusterAsa));
  set(raySpreads, 2, times(pow10(logMean), 3.0 / 8 / 360));
  set(raySpreads, 3, at<V>(state, State.ClusterZsa));
}

/** Step 4. It leaves the first two in dB, and the rest as logarithms. */
function drawScales<V>(site: i32): void {
  set(scales, 0, at<V>(site, Site.Shadowing));
  for (let k = 1; k < Scale.Count; k++) set(scales, k, normal<V>(site, SiteDraw.LargeScale + k));
  for (let row = Scale.Count - 1; row >= 0; row--) {
    let total = all<V>(0);
    for (let k = 0; k <= row; k++)
      total = mulAdd(at<V>(state, State.Factor + row * Scale.Count + k), at<V>(scales, k), total);
    set(scales, row, mulAdd(total, at<V>(state, State.Deviations + row), at<V>(state, State.Means + row)));
  }
}

/** Steps 5 and 6. A cluster that a lane's state lacks sorts last, and gets no power. */
function drawClusters<V>(site: i32, direct: V, rice: V, amplitude: V): void {
  const delays = clusterRow(Cluster.Delay),
    powers = clusterRow(Cluster.Power);
  const count = at<V>(state, State.Clusters),
    ratio = at<V>(state, State.DelayScaling);
  for (let n = 0; n < clusterCount; n++) {
    insertInOrder(
      delays,
      n,
      whereLess(all<V>(n), count, negated(ln(uniform<V>(site, pathDraw(n, PathDraw.Delay)))), all<V>(17)),
    );
  }
  const least = at<V>(delays),
    shadowing = times(at<V>(state, State.ClusterShadowingDb), Math.LN10 / 10);
  const squeeze = where(direct, cubic(at<V>(scales, Scale.RiceDb), 0.7705, -0.0433, 0.0002, 0.000017), all<V>(1));
  const seconds = div(mul(ratio, pow10(at<V>(scales, Scale.Delay))), squeeze);
  for (let n = 0; n < clusterCount; n++) {
    const excess = sub(at<V>(delays, n), least);
    const exponent = mulSub(shadowing, normal<V>(site, pathDraw(n, PathDraw.Power)), mul(excess, not(ratio)));
    set(delays, n, mul(excess, seconds));
    set(powers, n, ifLess(all<V>(n), count, exp(exponent)));
  }
  scaleRow(powers, powers, clusterCount, inverse(sumOf<V>(powers, clusterCount)));
  const weakest = times(greatestOf<V>(powers, clusterCount), 0.0031622776601683794); // 25 dB down
  for (let n = 0; n < clusterCount; n++) {
    const power = at<V>(powers, n),
      first = n == 0 ? direct : all<V>(0);
    doubtTie(power, weakest, times(weakest, 4e-6));
    set(
      clusterRow(Cluster.Amplitude),
      n,
      where(add(first, isLess(weakest, power)), mul(amplitude, root(times(power, 1.0 / RAYS))), all<V>(0)),
    );
    set(clusterRow(Cluster.Share), n, mulAdd(first, rice, power));
  }
  // From here on the shares are −ln(share / the greatest).
  const shares = clusterRow(Cluster.Share),
    greatest = greatestOf<V>(shares, clusterCount);
  for (let n = 0; n < clusterCount; n++)
    set(shares, n, magnitude(ln(greater(div(at<V>(shares, n), greatest), tiny<V>()))));
}

/** Step 7, for one of AoD, AoA, ZoD and ZoA. */
function drawAngles<V>(site: i32, kind: i32, direct: V): void {
  const azimuth = kind < ZOD,
    riceDb = at<V>(scales, Scale.RiceDb),
    angles = clusterRow(Cluster.Angles + kind);
  const width = times(lesser(pow10(at<V>(scales, Scale.Spreads + kind)), all<V>(azimuth ? 104 : 52)), 1.0 / 360);
  const byRice = azimuth
    ? cubic(riceDb, 1.1035, -0.028, -0.002, 0.0001)
    : cubic(riceDb, 1.3086, 0.0339, -0.0077, 0.0002);
  const scaling = mul(
    at<V>(state, azimuth ? State.AzimuthScaling : State.ZenithScaling),
    where(direct, byRice, all<V>(1)),
  );
  const reach = div(times(width, azimuth ? 2 / 1.4 : 1), scaling),
    jitter = times(width, 1.0 / 7);
  let centre = at<V>(centres, kind);
  for (let n = 0; n < clusterCount; n++) {
    const depth = at<V>(clusterRow(Cluster.Share), n),
      size = mul(reach, azimuth ? root(depth) : depth);
    const signed = whereLess(centred<V>(site, pathDraw(n, PathDraw.Signs + kind)), all<V>(0), negated(size), size);
    const angle = mulAdd(jitter, normal<V>(site, pathDraw(n, PathDraw.Angles + kind)), signed);
    if (n == 0) centre = mulSub(direct, angle, centre);
    set(angles, n, add(centre, angle));
  }
}

/** Swaps the strongest cluster from `place` on into that place. */
function bringForward<V>(place: i32): void {
  const powers = clusterRow(Cluster.Power);
  let best = all<V>(place),
    strongest = at<V>(powers, place);
  for (let n = place + 1; n < clusterCount; n++) {
    const power = at<V>(powers, n);
    doubtTie(power, strongest, times(strongest, 4e-6));
    best = whereLess(strongest, power, all<V>(n), best);
    strongest = greater(strongest, power);
  }
  for (let n = place + 1; n < clusterCount; n++) {
    const chosen = isSame(best, all<V>(n));
    for (let quantity = 0; quantity < Cluster.Share; quantity++) {
      const row = clusterRow(quantity),
        front = at<V>(row, place),
        back = at<V>(row, n);
      set(row, place, where(chosen, back, front));
      set(row, n, where(chosen, front, back));
    }
  }
}

/** Steps 7 to 9 for `count` rays of cluster n, from its ray `first` on. */
function setRays<V>(links: i32, model: i32, index: i32, n: i32, first: i32, count: i32): void {
  const site = siteAt(index),
    offset = (n * RAYS + first) * SLOT,
    table = rowOf(whole(model, Tr38901.RayOffsets), first, 1);
  fill(raysOf(index, Ray.Amplitude) + offset, count, at<V>(clusterRow(Cluster.Amplitude), n));
  for (let kind = 0; kind < 4; kind++) {
    const row = raysOf(index, Ray.DepartureAzimuth + kind) + offset;
    const centre = at<V>(clusterRow(Cluster.Angles + kind), n),
      width = at<V>(raySpreads, kind);
    if (kind == 0) for (let m = 0; m < count; m++) set(row, m, spread<V>(table, m));
    else shuffle<V>(row, table, count, site, pathDraw(n, PathDraw.Shuffles + RAYS * (kind - 1) + first));
    for (let m = 0; m < count; m++) {
      const angle = wrapped(mulAdd(width, at<V>(row, m), centre));
      set(row, m, kind < ZOD ? angle : magnitude(angle));
    }
  }
  for (let m = 0; m < count && whole(links, Links.Polarised); m++) {
    const luck = normal<V>(site, pathDraw(n, PathDraw.CrossPolar + first + m));
    const leak = pow10(times(mulAdd(luck, at<V>(state, State.XprDeviationDb), at<V>(state, State.XprDb)), -0.05));
    set(raysOf(index, Ray.FirstLeak) + offset, m, leak);
    set(raysOf(index, Ray.SecondLeak) + offset, m, leak);
  }
}

function setTaps<V>(links: i32, model: i32, index: i32): void {
  for (let n = 0, tap = 0; n < clusterCount; n++) {
    for (let first = 0, part = 0; first < RAYS; part++, tap++) {
      const count = whole(whole(links, Links.TapRays), tap),
        lag = spread<V>(whole(model, Tr38901.SubClusterDelays), part);
      const seconds = mulAdd(lag, at<V>(state, State.ClusterDelaySeconds), at<V>(clusterRow(Cluster.Delay), n));
      set(
        delaysOf(index),
        tap,
        ifLess(all<V>(0), at<V>(clusterRow(Cluster.Amplitude), n), times(seconds, real(links, Links.BandwidthHz))),
      );
      setRays<V>(links, model, index, n, first, count);
      first += count;
    }
  }
}

export function drawTr38901<V>(links: i32, model: i32, index: i32): void {
  const site = siteAt(index),
    bearing = at<V>(site, Site.Bearing);
  const zenith = atan2Turns(at<V>(site, Site.Distance), plus(at<V>(user, User.Height), -real(model, Tr38901.BsHeight))); // Step 1
  const pathLossDb = drawPathLoss<V>(model, site); // Steps 2 and 3
  const direct = mul(at<V>(user, User.Sight), not(at<V>(user, User.Indoors)));
  chooseState<V>(model);
  const farDb = spread<V>(model, Tr38901.FarShadowingDb);
  set(state, State.Deviations, where(mul(direct, at<V>(user, User.Far)), farDb, at<V>(state, State.Deviations)));
  aim(model, site, zenith);
  drawScales<V>(site);
  set(site, Site.LossDb, sub(pathLossDb, at<V>(scales, Scale.Shadowing)));
  const amplitude = amplitudeAfter(at<V>(site, Site.LossDb));
  if (!whole(model, Tr38901.FastFading)) return setDirectRay(index, amplitude, bearing, zenith);

  const rice = mul(direct, pow10(times(at<V>(scales, Scale.RiceDb), 0.1))),
    scattered = div(amplitude, root(plus(rice, 1)));
  drawClusters(site, direct, rice, scattered);
  for (let kind = 0; kind < 4; kind++) drawAngles(site, kind, direct);
  bringForward<V>(0);
  bringForward<V>(1);
  setTaps<V>(links, model, index);
  setDirectRay(index, mul(scattered, root(rice)), bearing, zenith);
}
