// One snapshot's mobile: where it stands, which way it faces, and what it sees of each site.
import { atan2Deg } from '../../math/portable-math.js';
import { normalOf, Stream, uniformOf } from '../../math/random.js';
import { PositionDraw, ReplicateFork, SnapshotDraw, SnapshotFork } from '../model/draws.js';
import type { Batch, Position } from '../model/engine.js';
import { PlaceValue } from '../model/path-layout.js';
import { offsetFrom, streamOf } from '../model/sectors.js';
import type { Network } from '../model/setup.js';
import { stratumStep } from '../model/strata.js';

export interface SiteView {
  random: Stream;
  distanceMetres: number;
  /** Of the mobile, from the site. */
  bearingDeg: number;
  /** Standard normal: the site's own part of the shadowing. */
  shadowing: number;
  /** In a drop, these take the place of the link's own draws. */
  fields?: { normals: number[]; isLos: boolean };
  /** With a user's own paths: the link, as model/path-layout.ts describes it. */
  paths?: Float64Array;
}

export interface Mobile {
  random: Stream;
  orientationDeg: number;
  /** Its direction of travel. */
  headingDeg: number;
  /** Standard normal: the part of the shadowing that all sites share. */
  commonShadowing: number;
  sites: SiteView[];
}

/** The first user stands at the position itself. Only its shadowing and orientation are stratified. */
export function mobileAt(
  { sites, wrapShifts }: Network,
  batch: Batch,
  position: Position,
  draw: number,
  user: number,
): Mobile {
  const replicate = new Stream(...batch.key);
  const snapshot = replicate.fork(position.index).fork(draw);
  const random = user === 0 ? snapshot : snapshot.fork(SnapshotFork.Users + user);
  const place = [position, ...(position.others ?? [])][user];
  const strata = replicate.fork(ReplicateFork.Strata + draw);
  const spread = (stratum: number): number => strata.bits(stratum) + Math.imul(position.index, stratumStep(stratum));
  const shadowing = (own: Stream, stratum: number): number =>
    normalOf(uniformOf(batch.stratified && user === 0 ? spread(stratum) : own.bits(0)));
  const stepped = draw / batch.draws + replicate.fork(position.index).uniform(PositionDraw.Orientation);

  return {
    random,
    orientationDeg: 360 * (user === 0 ? stepped : random.uniform(SnapshotDraw.Orientation)),
    headingDeg: 360 * random.uniform(SnapshotDraw.Heading),
    commonShadowing: shadowing(random, 0),
    sites: sites.map((site, index) => {
      const { x, y } = offsetFrom(site, wrapShifts, place);
      const own = random.fork(streamOf(site, index));
      return {
        random: own,
        distanceMetres: Math.sqrt(x * x + y * y),
        bearingDeg: atan2Deg(y, x),
        shadowing: shadowing(own, streamOf(site, index) + 1),
        paths: place.paths?.subarray(place.paths[PlaceValue.LinkStarts + streamOf(site, index)]),
      };
    }),
  };
}
