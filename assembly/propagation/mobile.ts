// Each lane's mobile: its random streams, which way it faces, and what it sees of each site.
import { Job, Links, Place, SiteRow } from '../../src/kernel/layout';
import { PositionDraw, ReplicateFork, SiteDraw, SnapshotDraw, SnapshotFork } from '../../src/model/draws';
import { norm } from '../math/complex';
import { atan2Turns } from '../math/functions';
import { SLOT, at, lanes, root, set, setLane } from '../math/lanes';
import { STREAM, fork, normal, steppedNormal, uniform } from '../math/random';
import { real, rowOf, take, whole } from '../memory';

/** The slots of the mobile and of a site. Each begins with its stream. */
export enum Mobile {
  Orientation = 2,
  CommonShadowing,
  PositionIndex,
  Strata,
  Size = Strata + 2,
}

export enum Site {
  Distance = 2,
  Bearing,
  Shadowing,
  LossDb,
  Size,
}

export let mobile = 0;
let sites = 0;
let replicate = 0;


@inline export function siteAt(index: i32): i32 {
  return sites + index * Site.Size * SLOT;
}

export function placeMobile(links: i32): void {
  mobile = take(Mobile.Size, SLOT);
  sites = take(whole(links, Links.SiteCount), Site.Size * SLOT);
  replicate = take(2, STREAM);
}

/** Leaves the way from the nearest copy of each site in the slots of its distance and bearing. */
function locate<V>(links: i32, place: i32, lane: i32): void {
  const shifts = whole(links, Links.Shifts),
    shiftCount = whole(links, Links.ShiftCount);
  for (let index = 0, count = whole(links, Links.SiteCount); index < count; index++) {
    const row = rowOf(whole(links, Links.Sites), index, SiteRow.Size);
    let nearest: f64 = Infinity;
    for (let shift = 0; shift < shiftCount; shift++) {
      const x = real(place, Place.X) - real(row, SiteRow.X) - real(shifts, 2 * shift);
      const y = real(place, Place.Y) - real(row, SiteRow.Y) - real(shifts, 2 * shift + 1);
      if (x * x + y * y >= nearest) continue;
      nearest = x * x + y * y;
      setLane<V>(siteAt(index) + Site.Distance * SLOT, lane, x);
      setLane<V>(siteAt(index) + Site.Bearing * SLOT, lane, y);
    }
  }
}

function drawShadowing<V>(stratified: bool, stream: i32, index: i32, stratum: i32, step: i32): V {
  if (!stratified) return normal<V>(stream, index);
  return steppedNormal<V>(mobile + Mobile.Strata * SLOT, stratum, mobile + Mobile.PositionIndex * SLOT, step);
}

/** The lanes take the job's snapshots from `first` on. Those past the last repeat it. */
export function drawMobile<V>(job: i32, links: i32, first: i32, user: i32): void {
  const stratified = whole(job, Job.Stratified) != 0 && user == 0;
  const draws = whole(job, Job.Draws),
    position = replicate + STREAM;
  store<i32>(replicate, whole(job, Job.FirstKey));
  store<i32>(replicate, whole(job, Job.SecondKey), SLOT);
  for (let lane = 0; lane < lanes<V>(); lane++) {
    const snapshot = min(first + lane, whole(job, Job.Snapshots) - 1),
      draw = snapshot % draws;
    const place = rowOf(
      whole(job, Job.Places),
      (snapshot / draws) * whole(job, Job.UsersPerPosition) + user,
      Place.Size,
    );
    store<i32>(mobile + Mobile.PositionIndex * SLOT + 4 * lane, whole(place, Place.Index));
    fork<f64>(position, replicate, whole(place, Place.Index));
    fork<f64>(mobile + 4 * lane, position, draw);
    fork<f64>(mobile + Mobile.Strata * SLOT + 4 * lane, replicate, ReplicateFork.Strata + draw);
    const orientation = <f64>draw / draws + uniform<f64>(position, PositionDraw.Orientation);
    setLane<V>(mobile + Mobile.Orientation * SLOT, lane, orientation - nearest(orientation));
    locate<V>(links, place, lane);
  }
  if (user > 0) {
    fork<V>(mobile, mobile, SnapshotFork.Users + user);
    set(mobile, Mobile.Orientation, uniform<V>(mobile, SnapshotDraw.Orientation));
  }
  const commonStep = whole(links, Links.CommonStratumStep);
  set(
    mobile,
    Mobile.CommonShadowing,
    drawShadowing<V>(stratified, mobile, SnapshotDraw.CommonShadowing, 0, commonStep),
  );
  for (let index = 0, count = whole(links, Links.SiteCount); index < count; index++) {
    const site = siteAt(index),
      x = at<V>(site, Site.Distance),
      y = at<V>(site, Site.Bearing);
    const step = whole(rowOf(whole(links, Links.Sites), index, SiteRow.Size), SiteRow.StratumStep);
    fork<V>(site, mobile, index);
    set(site, Site.Distance, root(norm(x, y)));
    set(site, Site.Bearing, atan2Turns(y, x));
    set(site, Site.Shadowing, drawShadowing<V>(stratified, site, SiteDraw.LargeScale, index + 1, step));
  }
}
