// Draws the rays of a drop's links, one site at a time. The lanes are mobiles, which the host chooses, as it does the sites.
import {
  CoefficientScratch,
  SiteRays,
  beginSite,
  coupleSector,
  createCoefficientScratch,
  createSiteRays,
} from '../antennas/coefficients';
import { gatherRays } from '../antennas/gather-rays';
import { Arena, FIRST_STRUCT, openArena } from '../arena';
import { AntennasBlock, DropBlock, Place } from '../generated/blocks';
import { List, exists, readDouble, readInt, writeDouble, writeInt } from '../list';
import { VECTOR_BYTES, at, copy, laneAt, lanes, set, setLane, splat } from '../math/lanes';
import { fork } from '../math/random';
import {
  LaneAssignment,
  Mobile,
  SiteView,
  createLaneAssignment,
  createMobile,
  drawMobile,
  locate,
  toPolar,
} from '../propagation/mobile';
import { copyPaths } from '../propagation/paths';
import { Rays, createRays } from '../propagation/rays';
import { Tr38901Scratch, createTr38901Scratch, drawTr38901 } from '../propagation/tr38901';
import { drawUser } from '../propagation/tr38901-loss';
import { Motion, writeCosines } from '../taps/motion';

/** What a group of links keeps of its rays through a drop. Each lane is a link, and they share one sector's rows. */
@unmanaged export class KeptRays {
  site: SiteRays;
  /** Of these only the delays and the counts are there. */
  rays: Rays;
  cosines: i32;
}

function createKeptRays(arena: Arena, block: AntennasBlock): KeptRays {
  const kept = arena.create<KeptRays>();
  kept.rays = arena.create<Rays>();
  kept.rays.block = block.links;
  kept.rays.delays = arena.vectors(block.links.raysByTap.length);
  kept.site = createSiteRays(arena, block, kept.rays, 0, 1);
  kept.cosines = arena.vectors(block.links.rayCount);
  return kept;
}


@inline export function keptRaysIn(room: i32): KeptRays {
  return changetype<KeptRays>(room + FIRST_STRUCT);
}

/** It is enough for the structs of a `KeptRays`. */
const KEPT_STRUCT_BYTES = 1024;

export function measureKeptRays(arena: Arena, block: AntennasBlock): i32 {
  const room = changetype<i32>(arena.createList<i64>(KEPT_STRUCT_BYTES / 8)),
    measuring = openArena(room, KEPT_STRUCT_BYTES);
  createKeptRays(measuring, block);
  return <i32>(measuring.top - room);
}


@unmanaged export class Drawing {
  block: DropBlock;
  assignment: LaneAssignment;
  mobile: Mobile;
  motion: Motion;
  model: Tr38901Scratch;
  coefficients: CoefficientScratch;
  /** One site's rays, as one of its sectors at a time sends them. */
  passing: SiteRays;
  /** Where masts differ in height, the rays for each height that a lane has. Then a word a lane: which of those is its own. */
  byHeight: List<Rays>;
  heights: i32;
  /** A vector each. */
  boresight: i32;
  amplitude: i32;
}

export function createDrawing(arena: Arena, block: DropBlock): Drawing {
  const drawing = arena.create<Drawing>(),
    antennas = block.taps.antennas,
    links = antennas.links,
    view = arena.vectors(SiteView.Size);
  drawing.block = block;
  drawing.assignment = createLaneAssignment(arena);
  drawing.mobile = createMobile(arena);
  drawing.motion = arena.create<Motion>();
  drawing.motion.mobile = drawing.mobile;
  if (exists(links.tr38901)) drawing.model = createTr38901Scratch(arena, links.tr38901);
  drawing.coefficients = createCoefficientScratch(arena, antennas);
  drawing.passing = createSiteRays(arena, antennas, createRays(arena, links, view), 0, 1);
  drawing.byHeight = arena.createList<Rays>(links.models.length > 1 ? LANES : 0);
  for (let lane = 0; lane < drawing.byHeight.length; lane++) drawing.byHeight[lane] = createRays(arena, links, view);
  drawing.heights = arena.vectors(1);
  drawing.boresight = arena.vectors(1);
  drawing.amplitude = arena.vectors(1);
  return drawing;
}

/** Once the host has written a place for each lane to the block's batch. */
export function meetMobiles<V>(drawing: Drawing): void {
  const links = drawing.block.taps.antennas.links;
  drawing.assignment.count = lanes<V>();
  for (let lane = 0; lane < lanes<V>(); lane++) {
    writeInt(drawing.assignment.snapshots, lane, lane);
    writeInt(drawing.assignment.users, lane, 0);
  }
  drawMobile<V>(drawing.mobile, links, drawing.block.batch, drawing.assignment);
  if (exists(links.tr38901)) drawUser<V>(drawing.model.user, links.tr38901.users, drawing.mobile);
}

/** Writes one lane of the view, up to `toPolar`. */
function viewSite<V>(drawing: Drawing, number: i32, lane: i32): void {
  const block = drawing.block,
    links = block.taps.antennas.links,
    site = links.sites[number],
    view = drawing.passing.rays.view;
  locate<V>(view, site, links.wrapShifts, block.batch.places + 8 * Place.Count * lane, lane);
  fork<f64>(view + 4 * lane, drawing.mobile.stream + 4 * lane, site.stream);
  if (exists(links.paths))
    return writeInt(view + SiteView.Paths * VECTOR_BYTES, lane, block.laneFields + 8 * lane * links.paths.linkLength);
  let given = lane * (SiteView.Size - SiteView.Shadowing);
  for (let value = SiteView.Shadowing; value < SiteView.Size; value++)
    setLane<V>(view + value * VECTOR_BYTES, lane, readDouble(block.laneFields, given++));
}


@inline function drawAtHeight<V>(drawing: Drawing, rays: Rays, model: i32): void {
  if (exists(rays.block.paths)) copyPaths<V>(rays, rays.block.paths);
  else drawTr38901<V>(rays, rays.block.models[model].tr38901, drawing.model);
}

/** Writes the mean power of each of a site's sectors at each mobile, over the noise, as doubles by sector and lane. */
export function writeSitePowers<V>(out: i32, drawing: Drawing, site: i32): void {
  const antennas = drawing.block.taps.antennas,
    rays = drawing.passing.rays,
    sector = drawing.passing.sectors[0];
  for (let lane = 0; lane < lanes<V>(); lane++) viewSite<V>(drawing, site, lane);
  toPolar<V>(rays.view);
  drawAtHeight<V>(drawing, rays, antennas.links.sites[site].model);
  beginSite(drawing.coefficients, drawing.passing, at<V>(drawing.mobile.orientation));
  for (let number = antennas.firstSectors[site]; number < antennas.firstSectors[site + 1]; number++) {
    const given = antennas.sectors[number],
      boresight = splat<V>(given.boresight);
    fork<V>(sector.stream, rays.view, given.stream);
    for (let lane = 0; lane < lanes<V>(); lane++) sector.setBlock(lane, given);
    set(
      drawing.amplitude,
      0,
      coupleSector(drawing.coefficients, sector, rays, boresight, splat<V>(given.amplitude), true),
    );
    for (let lane = 0; lane < lanes<V>(); lane++, out += 8)
      writeDouble(out, 0, drawing.block.snr * laneAt<V>(drawing.amplitude, lane));
  }
}

/** One draw has the formulas of one mast height, so where those differ each lane takes its rays from the draw at its own. */
function drawMixedSites<V>(drawing: Drawing, site: SiteRays): void {
  const rays = drawing.passing.rays,
    sites = rays.block.sites,
    sector = site.sectors[0];
  if (drawing.byHeight.length == 0) return drawAtHeight<V>(drawing, rays, 0);
  for (let lane = 0; lane < lanes<V>(); lane++) {
    const model = sites[sector.blockOf(lane).site].model;
    let first = 0;
    while (sites[sector.blockOf(first).site].model != model) first++;
    writeInt(drawing.heights, lane, first);
    if (first == lane) drawAtHeight<V>(drawing, drawing.byHeight[lane], model);
  }
  gatherRays<V>(rays, drawing.byHeight, drawing.heights);
}

/** Draws the link from each mobile to its lane's sector in `laneSectors`, and keeps the rays in a room. */
export function keepRays<V>(room: i32, drawing: Drawing): void {
  const antennas = drawing.block.taps.antennas,
    kept = createKeptRays(openArena(room, 0), antennas),
    sector = kept.site.sectors[0],
    rays = drawing.passing.rays;
  sector.isMixed = antennas.hasOwnAntennas;
  for (let lane = 0; lane < lanes<V>(); lane++) {
    const given = antennas.sectors[readInt(drawing.block.laneSectors, lane)];
    viewSite<V>(drawing, given.site, lane);
    fork<f64>(sector.stream + 4 * lane, rays.view + 4 * lane, given.stream);
    sector.setBlock(lane, given);
    setLane<V>(drawing.boresight, lane, given.boresight);
    setLane<V>(drawing.amplitude, lane, given.amplitude);
  }
  toPolar<V>(rays.view);
  drawMixedSites<V>(drawing, kept.site);
  kept.site.rays = rays;
  beginSite(drawing.coefficients, kept.site, at<V>(drawing.mobile.orientation));
  coupleSector(drawing.coefficients, sector, rays, at<V>(drawing.boresight), at<V>(drawing.amplitude), false);

  kept.site.rays = kept.rays;
  kept.rays.tapCount = rays.tapCount;
  kept.rays.rayCount = rays.rayCount;
  kept.rays.hasDirectRay = rays.hasDirectRay;
  copy<V>(kept.rays.delays, rays.delays, rays.tapCount);
  writeCosines<V>(kept.cosines, drawing.motion, rays);
}
