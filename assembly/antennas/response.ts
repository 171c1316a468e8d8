// How one array responds to a link's rays: their directions in its own frame, its gain, and its fields.
import { Arena } from '../arena';
import { ElementBlock, LinksBlock, SectorBlock, Shape } from '../generated/blocks';
import { exists, readInt } from '../list';
import { COMPLEX_BYTES, im, innerIm, innerRe, norm, productIm, productRe, put, re } from '../math/complex';
import { atan2Turns, cosTurns, finishPolar, putHalfAngle, putPhasor, wrapped, writePhasorRow } from '../math/functions';
import {
  VECTOR_BYTES,
  add,
  at,
  copy,
  inverse,
  lanes,
  mul,
  mulSub,
  plus,
  root,
  set,
  setLane,
  splat,
  sub,
  tiny,
  where,
} from '../math/lanes';
import { Angle, Rays } from '../propagation/rays';
import { PatternScratch, applyArrayFactor, applyPattern, createPatternScratch } from './pattern';

/** Unit vectors in an array's frame, as three rows with a vector for each ray. A row that no stage reads is not set. */
@unmanaged export class Directions {
  /** Along the boresight, to its left, and upwards. */
  along: i32;
  left: i32;
  up: i32;
}

export function createDirections(arena: Arena, links: LinksBlock, element: ElementBlock): Directions {
  const directions = arena.create<Directions>();
  directions.left = arena.vectors(links.rayCount);
  if (element.needsBoresightAxis || element.isTilted) directions.along = arena.vectors(links.rayCount);
  if (links.hasElevation) directions.up = arena.vectors(links.rayCount);
  return directions;
}

/** One end of a link. `setRayDirections` fills in the first part, once for all sectors, and `respond` the rest. */
@unmanaged export class Response {
  rayCount: i32;
  /** Angles over the ground. `zeniths` is 0 in a model without elevation. */
  azimuths: i32;
  zeniths: i32;
  /** The rays' unit vectors, as x + jy and as z. */
  horizontals: i32;
  verticals: i32;

  /** Angles in the array's own frame. Only a tilt changes the elevations from one sector to the next. */
  localAzimuths: i32;
  localElevations: i32;
  /** exp(jψ), by which a tilt turns the field (TR 38.901, 7.1-15). */
  fieldRotations: i32;
  /** exp(j 2π boresight) */
  boresightPhasor: i32;
  pattern: PatternScratch;
  /** The elevations at which an electrically tilted pattern is read. */
  patternElevations: i32;
  /** Scratch for `respondByLane`: a row of amplitudes, and two vectors. */
  ownAmplitudes: i32;
  byLane: i32;
}

export function createResponse(arena: Arena, rayCount: i32): Response {
  const response = arena.create<Response>();
  response.horizontals = arena.complexes(rayCount);
  response.verticals = arena.vectors(rayCount);
  response.localAzimuths = arena.vectors(rayCount);
  response.localElevations = arena.vectors(rayCount);
  response.fieldRotations = arena.complexes(rayCount);
  response.boresightPhasor = arena.complexes(1);
  response.pattern = createPatternScratch(arena, rayCount);
  response.patternElevations = arena.vectors(rayCount);
  response.ownAmplitudes = arena.vectors(rayCount);
  response.byLane = arena.vectors(2);
  return response;
}

/** @param azimuth `Angle.DepartureAzimuth` or `Angle.ArrivalAzimuth`, for the end that is meant. */
export function setRayDirections<V>(response: Response, rays: Rays, azimuth: i32): void {
  const count = rays.rayCount,
    out = response.horizontals,
    verticals = response.verticals;
  const azimuths = rays.anglesOf(azimuth),
    zeniths = rays.block.hasElevation ? rays.anglesOf(azimuth + Angle.DepartureZenith) : 0;
  response.rayCount = count;
  response.azimuths = azimuths;
  response.zeniths = zeniths;
  writePhasorRow(out, zeniths ? zeniths : azimuths, splat<V>(1), count);
  if (!zeniths) return;
  const elevations = response.localElevations;
  for (let ray = 0, unit = out; ray < count; ray++, unit += COMPLEX_BYTES) {
    set(verticals, ray, re<V>(unit));
    // The sine of the zenith waits here for the next pass.
    set(elevations, ray, im<V>(unit));
    putHalfAngle(unit, wrapped(at<V>(azimuths, ray)));
  }
  for (let ray = 0; ray < count; ray++) {
    finishPolar(out + ray * COMPLEX_BYTES, at<V>(elevations, ray));
    set(elevations, ray, sub(splat<V>(0.25), at<V>(zeniths, ray)));
  }
}

function turnToBoresight<V>(response: Response, directions: Directions, boresight: V): void {
  putPhasor(response.boresightPhasor, boresight);
  const cos = re<V>(response.boresightPhasor),
    sin = im<V>(response.boresightPhasor);
  const count = response.rayCount,
    units = response.horizontals,
    azimuths = response.azimuths,
    localAzimuths = response.localAzimuths;
  const along = directions.along,
    left = directions.left;
  for (let ray = 0; ray < count; ray++) {
    const x = re<V>(units + ray * COMPLEX_BYTES),
      y = im<V>(units + ray * COMPLEX_BYTES);
    set(left, ray, innerIm(x, y, cos, sin));
    if (along) set(along, ray, innerRe(x, y, cos, sin));
    set(localAzimuths, ray, wrapped(sub(at<V>(azimuths, ray), boresight)));
  }
  if (response.zeniths) copy<V>(directions.up, response.verticals, count);
}

function turnToTilt<V>(response: Response, directions: Directions, cos: V, sin: V, needsAngles: bool): void {
  const along = directions.along,
    left = directions.left,
    up = directions.up;
  for (let ray = 0; ray < response.rayCount; ray++) {
    const x = at<V>(along, ray),
      y = at<V>(left, ray),
      z = at<V>(up, ray);
    const tiltedX = productRe(x, z, cos, sin),
      tiltedZ = productIm(x, z, cos, sin);
    set(along, ray, tiltedX);
    set(up, ray, tiltedZ);
    const rotationRe = mulSub(mul(z, x), sin, mul(norm(x, y), cos)),
      rotationIm = mul(y, sin);
    const scale = inverse(root(add(norm(rotationRe, rotationIm), tiny<V>())));
    put(response.fieldRotations + ray * COMPLEX_BYTES, mul(rotationRe, scale), mul(rotationIm, scale));
    if (!needsAngles) continue;
    set(response.localAzimuths, ray, atan2Turns(y, tiltedX));
    set(response.localElevations, ray, atan2Turns(tiltedZ, root(norm(tiltedX, y))));
  }
}

/** Writes amplitudes times the gain of a port, once the rays' directions are in the array's frame. */
function applyPortGain<V>(
  response: Response,
  directions: Directions,
  out: i32,
  amplitudes: i32,
  element: ElementBlock,
): void {
  const count = response.rayCount,
    subarray = element.subarray;
  let elevations = response.zeniths ? response.localElevations : 0;
  if (elevations && element.patternTilt != 0) {
    for (let ray = 0; ray < count; ray++)
      set(response.patternElevations, ray, wrapped(plus(at<V>(elevations, ray), element.patternTilt)));
    elevations = response.patternElevations;
  }
  applyPattern<V>(response.pattern, out, amplitudes, element, response.localAzimuths, elevations, count);
  if (!exists(subarray)) return;
  if (subarray.rows > 1)
    applyArrayFactor<V>(out, directions.up, count, subarray.rows, subarray.rowSpacingWavelengths, subarray.steerSin);
  if (subarray.columns > 1)
    applyArrayFactor<V>(
      out,
      directions.left,
      count,
      subarray.columns,
      subarray.columnSpacingWavelengths,
      subarray.steerRight,
    );
}

/** After `setRayDirections`: writes the rays' directions, and their amplitudes times the gain of a port. */
export function respond<V>(
  response: Response,
  directions: Directions,
  out: i32,
  amplitudes: i32,
  element: ElementBlock,
  boresight: V,
): void {
  turnToBoresight(response, directions, boresight);
  if (element.isTilted) {
    const needsAngles = element.shape != Shape.Isotropic || element.isDipole;
    turnToTilt(response, directions, splat<V>(element.tiltCos), splat<V>(element.tiltSin), needsAngles);
  }
  applyPortGain<V>(response, directions, out, amplitudes, element);
}


@inline function elementOf(sectors: i32, lane: i32): ElementBlock {
  return changetype<SectorBlock>(readInt(sectors, lane)).element;
}

/** `respond`, where each lane has a sector of its own. `sectors` has the address of its block, as a word a lane. */
export function respondByLane<V>(
  response: Response,
  directions: Directions,
  out: i32,
  amplitudes: i32,
  sectors: i32,
  boresight: V,
): void {
  const first = response.byLane,
    second = first + VECTOR_BYTES;
  turnToBoresight(response, directions, boresight);
  if (elementOf(sectors, 0).isTilted) {
    for (let lane = 0; lane < lanes<V>(); lane++) {
      setLane<V>(first, lane, elementOf(sectors, lane).tiltCos);
      setLane<V>(second, lane, elementOf(sectors, lane).tiltSin);
    }
    turnToTilt(response, directions, at<V>(first), at<V>(second), true);
  }
  applyPortGain<V>(response, directions, out, amplitudes, elementOf(sectors, 0));
  for (let lane = 1; lane < lanes<V>(); lane++) {
    const element = elementOf(sectors, lane);
    let isNew = true;
    for (let other = 0; other < lanes<V>(); other++) {
      const isSame = changetype<i32>(elementOf(sectors, other)) == changetype<i32>(element);
      setLane<V>(first, other, isSame ? 1 : 0);
      if (isSame && other < lane) isNew = false;
    }
    if (!isNew) continue;
    applyPortGain<V>(response, directions, response.ownAmplitudes, amplitudes, element);
    for (let ray = 0; ray < response.rayCount; ray++)
      set(out, ray, where(at<V>(first), at<V>(response.ownAmplitudes, ray), at<V>(out, ray)));
  }
}

/** Whether an array's fields are the same for every ray, so that `writeFields` need not wait for `respond`. */
@inline export function hasFixedFields(element: ElementBlock): bool {
  return !element.isDipole && !element.isTilted;
}

/** After `respond`: writes, for each slant in turn, a row of each ray's vertical and horizontal field. */
export function writeFields<V>(response: Response, out: i32, element: ElementBlock): void {
  const isDipole = element.isDipole,
    tilted = element.isTilted,
    count = response.rayCount;
  const azimuths = response.localAzimuths,
    rotations = response.fieldRotations;
  for (let slant = 0; slant < element.slants.length; slant++) {
    const vertical = splat<V>(element.slants[slant].cos),
      across = splat<V>(element.slants[slant].sin);
    for (let ray = 0; ray < count; ray++, out += COMPLEX_BYTES) {
      const horizontal = isDipole ? mul(across, cosTurns(at<V>(azimuths, ray))) : across;
      if (tilted) {
        const cos = re<V>(rotations + ray * COMPLEX_BYTES),
          sin = im<V>(rotations + ray * COMPLEX_BYTES);
        put(out, productRe(vertical, horizontal, cos, sin), productIm(vertical, horizontal, cos, sin));
      } else put(out, vertical, horizontal);
    }
  }
}
