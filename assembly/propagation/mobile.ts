// Each lane's mobile: its random streams, which way it faces, and what it sees of each site.
import { PositionDraw, ReplicateFork, SiteDraw, SnapshotDraw, SnapshotFork } from '../../src/radio/model/draws';
import { PlaceValue } from '../../src/radio/model/path-layout';
import { Arena } from '../arena';
import { BatchBlock, LinksBlock, Place, SiteBlock } from '../generated/blocks';
import { List, exists, readDouble, readInt, writeInt } from '../list';
import { norm } from '../math/complex';
import { atan2Turns, wrapped } from '../math/functions';
import { VECTOR_BYTES, at, lanes, mulAdd, not, root, set, setLane, splat, where, whereLess } from '../math/lanes';
import { STREAM_BYTES, centred, centredInSequence, fork, normalQuantile, uniform } from '../math/random';

/** Says which link each lane computes. Lanes past `count` repeat the last one. */
@unmanaged export class LaneAssignment {
  count: i32;
  /** Arrays with a 32-bit word a lane: the snapshot's number in the batch, and the user's number in the snapshot. */
  snapshots: i32;
  users: i32;
}

export function createLaneAssignment(arena: Arena): LaneAssignment {
  const assignment = arena.create<LaneAssignment>();
  assignment.snapshots = arena.vectors(1);
  assignment.users = arena.vectors(1);
  return assignment;
}

/** Fields that are not described otherwise hold the address of one vector. Angles are in turns. */
@unmanaged export class Mobile {
  stream: i32;
  orientation: i32;
  /** The part of the shadowing that all sites share, as a standard normal. */
  commonShadowing: i32;
  /** Flags the lanes whose shadowing is spread evenly over the positions of a replicate. */
  isStratified: i32;
  /** The stream that shifts those even sequences, and each position's number in them, as a word a lane. */
  strataStream: i32;
  positionIndices: i32;
  /** Scratch for the streams of the replicate and of one position. */
  parentStreams: i32;
}

export function createMobile(arena: Arena): Mobile {
  const mobile = arena.create<Mobile>();
  mobile.stream = arena.take(1, STREAM_BYTES);
  mobile.orientation = arena.vectors(1);
  mobile.commonShadowing = arena.vectors(1);
  mobile.isStratified = arena.vectors(1);
  mobile.strataStream = arena.take(1, STREAM_BYTES);
  mobile.positionIndices = arena.vectors(1);
  mobile.parentStreams = arena.take(2, STREAM_BYTES);
  return mobile;
}

/** The vectors of a site's view, which is a row that begins with the two of the link's random stream. */
export enum SiteView {
  /** With a user's own paths, a word a lane: the address of its link. */
  Paths = 2,
  DistanceMetres,
  Bearing,
  /** The site's own part of the shadowing, as a standard normal. */
  Shadowing,
  /** In a drop, the other six large-scale normals come before this flag. The host gives all from `Shadowing` on. */
  IsLos = Shadowing + 7,
  /** With terrain or tuning, as `LossOnLand` in src/radio/terrain/land.ts. A snapshot is then given `IsLos` too. */
  TerrainShare,
  AddedDb,
  RiseMetres,
  Size,
}

/** The row of `BatchBlock.places` for one user of a snapshot. */
@inline function placeOf(batch: BatchBlock, snapshot: i32, user: i32): i32 {
  return batch.places + 8 * Place.Count * ((snapshot / batch.draws) * batch.usersPerPosition + user);
}

/** Writes one lane of a mobile's stream, and leaves the streams of its replicate and its position in the scratch. */
function forkMobileStream(stream: i32, mobile: Mobile, batch: BatchBlock, snapshot: i32, user: i32): void {
  const replicate = mobile.parentStreams,
    position = replicate + STREAM_BYTES;
  store<i32>(replicate, batch.firstKey);
  store<i32>(replicate, batch.secondKey, VECTOR_BYTES);
  fork<f64>(position, replicate, <i32>readDouble(placeOf(batch, snapshot, user), Place.Index));
  fork<f64>(stream, position, snapshot % batch.draws);
  if (user > 0) fork<f64>(stream, stream, SnapshotFork.Users + user);
}

/** One of a mobile's uniform random numbers, ahead of the rest. It spoils what `drawMobile` wrote. */
export function previewDraw(mobile: Mobile, batch: BatchBlock, snapshot: i32, user: i32, draw: i32): f64 {
  forkMobileStream(mobile.stream, mobile, batch, snapshot, user);
  return uniform<f64>(mobile.stream, draw);
}

function drawLane<V>(mobile: Mobile, batch: BatchBlock, snapshot: i32, user: i32, lane: i32): void {
  const replicate = mobile.parentStreams,
    position = replicate + STREAM_BYTES,
    stream = mobile.stream + 4 * lane,
    draw = snapshot % batch.draws;
  forkMobileStream(stream, mobile, batch, snapshot, user);
  writeInt(mobile.positionIndices, lane, <i32>readDouble(placeOf(batch, snapshot, user), Place.Index));
  fork<f64>(mobile.strataStream + 4 * lane, replicate, ReplicateFork.Strata + draw);
  const stepped = wrapped(<f64>draw / batch.draws + uniform<f64>(position, PositionDraw.Orientation));
  setLane<V>(mobile.orientation, lane, user == 0 ? stepped : uniform<f64>(stream, SnapshotDraw.Orientation));
  setLane<V>(mobile.isStratified, lane, batch.stratified && user == 0 ? 1 : 0);
}

function drawShadowing<V>(mobile: Mobile, stream: i32, draw: i32, stratum: i32, step: i32): V {
  const inSequence = centredInSequence<V>(mobile.strataStream, stratum, mobile.positionIndices, step);
  return normalQuantile(where(at<V>(mobile.isStratified), inSequence, centred<V>(stream, draw)));
}

export function drawMobile<V>(mobile: Mobile, block: LinksBlock, batch: BatchBlock, assignment: LaneAssignment): void {
  for (let lane = 0; lane < lanes<V>(); lane++)
    drawLane<V>(mobile, batch, readInt(assignment.snapshots, lane), readInt(assignment.users, lane), lane);
  const common = drawShadowing<V>(mobile, mobile.stream, SnapshotDraw.CommonShadowing, 0, block.commonStratumStep);
  set(mobile.commonShadowing, 0, common);
}

/** Writes one lane's offset from the nearest copy of a site, as x in the view's distance and y in its bearing. */
@inline export function locate<V>(view: i32, site: SiteBlock, shifts: List<f64>, place: i32, lane: i32): void {
  let least: f64 = Infinity;
  for (let index = 0; index < shifts.length; index += 2) {
    const x = readDouble(place, Place.X) - site.x - shifts[index];
    const y = readDouble(place, Place.Y) - site.y - shifts[index + 1];
    if (x * x + y * y >= least) continue;
    least = x * x + y * y;
    setLane<V>(view + SiteView.DistanceMetres * VECTOR_BYTES, lane, x);
    setLane<V>(view + SiteView.Bearing * VECTOR_BYTES, lane, y);
  }
}

/** After `locate` in every lane. */
@inline export function toPolar<V>(view: i32): void {
  const x = at<V>(view, SiteView.DistanceMetres),
    y = at<V>(view, SiteView.Bearing);
  set(view, SiteView.DistanceMetres, root(norm(x, y)));
  set(view, SiteView.Bearing, atan2Turns(y, x));
}

/** Copies one lane's links from the host's table. `mobile` counts the users of the batch's snapshots. */
function readLandLinks<V>(views: i32, block: LinksBlock, mobile: i32, lane: i32): void {
  let given = mobile * block.sites.length * (SiteView.Size - SiteView.IsLos);
  for (let site = 0; site < block.sites.length; site++)
    for (let value = SiteView.IsLos; value < SiteView.Size; value++)
      setLane<V>(views + (site * SiteView.Size + value) * VECTOR_BYTES, lane, readDouble(block.landLinks, given++));
}

/** A link's median loss with terrain or tuning, from that which its environment gives. */
@inline export function lossOnLand<V>(view: i32, environmentDb: V): V {
  return mulAdd(not(at<V>(view, SiteView.TerrainShare)), environmentDb, at<V>(view, SiteView.AddedDb));
}

/** The terrain's line of sight where it alone gives the loss, and elsewhere that which was drawn. */
@inline export function lineOfSightOnLand<V>(view: i32, drawn: V): V {
  return whereLess(at<V>(view, SiteView.TerrainShare), splat<V>(1), drawn, at<V>(view, SiteView.IsLos));
}

/** Fills in a view for every site. They follow each other from `views` on. */
export function viewSites<V>(
  views: i32,
  mobile: Mobile,
  block: LinksBlock,
  batch: BatchBlock,
  assignment: LaneAssignment,
): void {
  const sites = block.sites,
    viewBytes = SiteView.Size * VECTOR_BYTES;
  for (let lane = 0; lane < lanes<V>(); lane++) {
    const place = placeOf(batch, readInt(assignment.snapshots, lane), readInt(assignment.users, lane));
    for (let index = 0; index < sites.length; index++)
      locate<V>(views + index * viewBytes, sites[index], block.wrapShifts, place, lane);
    if (block.hasLand)
      readLandLinks<V>(
        views,
        block,
        readInt(assignment.snapshots, lane) * batch.usersPerPosition + readInt(assignment.users, lane),
        lane,
      );
    if (!exists(block.paths)) continue;
    const paths = batch.paths + 8 * block.paths.placeLength * ((place - batch.places) / (8 * Place.Count));
    for (let index = 0; index < sites.length; index++) {
      const start = <i32>readDouble(paths, PlaceValue.LinkStarts + sites[index].stream);
      writeInt(views + index * viewBytes + SiteView.Paths * VECTOR_BYTES, lane, paths + 8 * start);
    }
  }
  for (let index = 0, view = views; index < sites.length; index++, view += viewBytes) {
    fork<V>(view, mobile.stream, sites[index].stream);
    toPolar<V>(view);
    set(
      view,
      SiteView.Shadowing,
      drawShadowing<V>(mobile, view, SiteDraw.LargeScale, sites[index].stream + 1, sites[index].stratumStep),
    );
  }
}
