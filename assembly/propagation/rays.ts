// What a channel model draws for one link: its loss, its taps' delays, and its rays.
import { PathDraw, SiteDraw } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { LinksBlock, ModelBlock, REFERENCE_LOSS_DB } from '../generated/blocks';
import { exists } from '../list';
import { COMPLEX_BYTES } from '../math/complex';
import { pow10 } from '../math/functions';
import { VECTOR_BYTES, affine, at, greater, isLess, lesser, plus, set, splat, sub } from '../math/lanes';
import { needsDoubleIfTied } from '../math/precision';
import { uniform } from '../math/random';
import { SiteView } from './mobile';

/** The angles of a ray, in the order of TR 38.901's steps. */
export enum Angle {
  DepartureAzimuth,
  ArrivalAzimuth,
  DepartureZenith,
  ArrivalZenith,
  Count,
}

/** The most rays that a tap has. */
export const MAX_TAP_RAYS = 20;

/** Of a ray's polarisation matrix. */
export const MATRIX_BYTES = 4 * COMPLEX_BYTES;

/** The link from one site to the mobile. Rows have a vector for each ray, and rays are numbered through the taps. */
@unmanaged export class Rays {
  block: LinksBlock;
  /** The family's parameters at the site's height. */
  model: ModelBlock;
  /** A row of `SiteView`. Its address is also that of the link's random stream. */
  view: i32;
  /** One vector: the path loss less the shadowing. */
  lossDb: i32;
  /** The taps and rays in use. A model may leave out taps at the end that have no power in any lane. */
  tapCount: i32;
  rayCount: i32;
  /** Whether the last tap and ray in use are the direct one. */
  hasDirectRay: bool;
  /** A vector for each tap, in units of 1 / bandwidth. */
  delays: i32;
  /** They include the link's loss. */
  amplitudes: i32;
  /** A row for each `Angle`. Zeniths are set only if the model has elevation. */
  angles: i32;
  /** Two rows, for the two entries off the diagonal of the polarisation matrix. They are set only if antennas are slanted. */
  crossPolarGains: i32;
  /** In their place, where the rays are given and not drawn: each one's polarisation matrix. Otherwise 0. */
  matrices: i32;


  @inline anglesOf(angle: i32): i32 {
    return this.angles + angle * this.block.rayCount * VECTOR_BYTES;
  }


  @inline crossPolarGainsOf(entry: i32): i32 {
    return this.crossPolarGains + entry * this.block.rayCount * VECTOR_BYTES;
  }


  @inline raysInTap(tap: i32): i32 {
    return this.hasDirectRay && tap == this.tapCount - 1 ? 1 : this.block.raysByTap[tap];
  }
}

export function createRays(arena: Arena, block: LinksBlock, view: i32): Rays {
  const rays = arena.create<Rays>();
  rays.block = block;
  rays.model = block.models[0];
  rays.view = view;
  rays.lossDb = arena.vectors(1);
  rays.tapCount = block.raysByTap.length;
  rays.rayCount = block.rayCount;
  rays.hasDirectRay = block.hasDirectRay;
  rays.delays = arena.vectors(rays.tapCount);
  rays.amplitudes = arena.vectors(rays.rayCount);
  rays.angles = arena.vectors((block.hasElevation ? Angle.Count : Angle.DepartureZenith) * rays.rayCount);
  if (exists(block.paths)) rays.matrices = arena.take(rays.rayCount, MATRIX_BYTES);
  else if (block.isPolarised) rays.crossPolarGains = arena.vectors(2 * rays.rayCount);
  return rays;
}

/** The index, in a link's stream, of one of a path's random numbers. */
@inline export function pathDraw(path: i32, draw: i32): i32 {
  return SiteDraw.Paths + path * PathDraw.Count + draw;
}

/** Amplitudes are relative to `REFERENCE_LOSS_DB`, which keeps them well inside the range of single precision. */
@inline export function amplitudeAfter<V>(lossDb: V): V {
  return pow10(affine(REFERENCE_LOSS_DB / 20.0, -0.05, lossDb));
}

/** Sets the last ray and tap in use, which run along the line between the two ends. */
export function setDirectRay<V>(rays: Rays, amplitude: V, zenith: V): void {
  const ray = rays.rayCount - 1,
    zero = splat<V>(0),
    bearing = at<V>(rays.view, SiteView.Bearing);
  set(rays.delays, rays.tapCount - 1, zero);
  set(rays.amplitudes, ray, amplitude);
  set(rays.anglesOf(Angle.DepartureAzimuth), ray, bearing);
  set(rays.anglesOf(Angle.ArrivalAzimuth), ray, plus(bearing, 0.5));
  if (rays.block.hasElevation) {
    set(rays.anglesOf(Angle.DepartureZenith), ray, zenith);
    set(rays.anglesOf(Angle.ArrivalZenith), ray, sub(splat<V>(0.5), zenith));
  }
  for (let entry = 0; entry < 2 && rays.block.isPolarised; entry++) set(rays.crossPolarGainsOf(entry), ray, zero);
}

/** Puts a value into a row whose first `count` are in rising order. */
export function insertInOrder<V>(row: i32, count: i32, value: V): void {
  for (let index = 0; index < count; index++) {
    const present = at<V>(row, index);
    set(row, index, lesser(present, value));
    value = greater(present, value);
  }
  set(row, count, value);
}

/** The flag of an event with this probability. */
export function drawEvent<V>(stream: i32, index: i32, probability: V): V {
  const draw = uniform<V>(stream, index);
  needsDoubleIfTied(draw, probability, splat<V>(1e-6));
  return isLess(draw, probability);
}
