// One snapshot's mobile: where it stands, which way it faces, and what it sees of each site.
import { atan2Deg } from '../../math/portable-math.js';
import { normalOf, Stream, uniformOf } from '../../math/random.js';
import { PositionDraw, ReplicateFork, SnapshotDraw, SnapshotFork } from '../model/draws.js';
import type { Batch, Position } from '../model/engine.js';
import { PlaceValue } from '../model/path-layout.js';
import { offsetFrom, streamOf } from '../model/sectors.js';
import type { Network, Setup } from '../model/setup.js';
import { stratumStep } from '../model/strata.js';
import { landLinks } from '../terrain/land.js';
import type { SiteView } from './link.js';
import { drawUser } from './tr38901-loss.js';

export interface Mobile {
  random: Stream;
  orientationDeg: number;
  /** Its direction of travel. */
  headingDeg: number;
  /** Standard normal: the part of the shadowing that all sites share. */
  commonShadowing: number;
  sites: SiteView[];
}

export function mobileStreamAt({ key }: Pick<Batch, 'key'>, { index }: Position, draw: number, user: number): Stream {
  const snapshot = new Stream(...key).fork(index).fork(draw);
  return user === 0 ? snapshot : snapshot.fork(SnapshotFork.Users + user);
}

/** Above its ground, on whichever floor it is. It is undefined in a model whose mobiles are all in the street. */
export const mobileHeightOf = ({ propagation }: Setup, random: Stream): number | undefined =>
  propagation.model === '38.901' ? drawUser(propagation.users, random).heightMetres : undefined;

/** The first user stands at the position itself. Only its shadowing and orientation are stratified. */
export function mobileAt(
  { sites, wrapShifts }: Network,
  batch: Batch,
  position: Position,
  draw: number,
  user: number,
): Mobile {
  const replicate = new Stream(...batch.key);
  const random = mobileStreamAt(batch, position, draw, user);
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

/** The same, with what the setup's terrain and tuning do to each of its links. */
export function mobileIn(setup: Setup, batch: Batch, position: Position, draw: number, user: number): Mobile {
  const { network, land } = setup;
  const mobile = mobileAt(network, batch, position, draw, user);
  if (!land) return mobile;
  const links = landLinks(land);
  const place = [position, ...(position.others ?? [])][user];
  const heightMetres = mobileHeightOf(setup, mobile.random);
  const sites = mobile.sites.map((view, site) => ({ ...view, land: links(network.sites[site])(place, heightMetres) }));
  return { ...mobile, sites };
}
