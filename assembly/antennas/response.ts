// How one array answers a site's rays: their directions in its own frame, its gain and its fields.
import { Element, Shape } from '../../src/kernel/layout';
import { COMPLEX, im, innerIm, innerRe, norm, productIm, productRe, put, re } from '../math/complex';
import { atan2Turns, cosTurns, putPhasor, putPolar, wrapped } from '../math/functions';
import { SLOT, add, all, at, copy, inverse, mul, mulSub, root, set, sub, tiny } from '../math/lanes';
import { real, spread, take, whole } from '../memory';
import { rayCount } from '../propagation/rays';
import { applyLine, applyPattern, placePattern } from './pattern';

/** Directions are three rows: along the array's boresight, to its left, and up. */
export enum Axis {
  Along,
  Left,
  Up,
  Count,
}


@inline export function axisOf(directions: i32, axis: i32): i32 {
  return directions + axis * rayCount * SLOT;
}

/** The rays that `takeRays` was last given. `zeniths` is 0 in a model without elevation. */
let azimuths = 0;
let zeniths = 0;
/** Their unit vectors: x + jy, and z. */
export let horizontals = 0;
let verticals = 0;

let localAzimuths = 0;
let localElevations = 0;
/** exp(jψ), by which a tilt turns the field (TR 38.901, 7.1-15). */
let fieldTurns = 0;
export let phasor = 0;

export function placeResponse(): void {
  horizontals = take(rayCount, COMPLEX);
  verticals = take(rayCount, SLOT);
  localAzimuths = take(rayCount, SLOT);
  localElevations = take(rayCount, SLOT);
  fieldTurns = take(rayCount, COMPLEX);
  phasor = take(1, COMPLEX);
  placePattern(rayCount);
}

export function takeRays<V>(rayAzimuths: i32, rayZeniths: i32): void {
  const count = rayCount,
    out = horizontals;
  azimuths = rayAzimuths;
  zeniths = rayZeniths;
  if (!rayZeniths) {
    for (let ray = 0; ray < count; ray++) putPhasor(out + ray * COMPLEX, at<V>(rayAzimuths, ray));
    return;
  }
  for (let ray = 0; ray < count; ray++) putPhasor(out + ray * COMPLEX, at<V>(rayZeniths, ray));
  for (let ray = 0; ray < count; ray++) {
    const unit = out + ray * COMPLEX;
    set(verticals, ray, re<V>(unit));
    putPolar(unit, im<V>(unit), wrapped(at<V>(rayAzimuths, ray)));
  }
}

function face<V>(directions: i32, boresight: V, deep: bool): void {
  putPhasor(phasor, boresight);
  const cos = re<V>(phasor),
    sin = im<V>(phasor),
    count = rayCount,
    units = horizontals,
    global = azimuths,
    local = localAzimuths;
  const along = axisOf(directions, Axis.Along),
    left = axisOf(directions, Axis.Left);
  for (let ray = 0; ray < count; ray++) {
    const x = re<V>(units + ray * COMPLEX),
      y = im<V>(units + ray * COMPLEX);
    set(left, ray, innerIm(x, y, cos, sin));
    if (deep) set(along, ray, innerRe(x, y, cos, sin));
    set(local, ray, wrapped(sub(at<V>(global, ray), boresight)));
  }
  if (!zeniths) return;
  copy<V>(axisOf(directions, Axis.Up), verticals, count);
  for (let ray = 0; ray < count; ray++) set(localElevations, ray, sub(all<V>(0.25), at<V>(zeniths, ray)));
}

function tilt<V>(directions: i32, element: i32): void {
  const cos = spread<V>(element, Element.TiltCos),
    sin = spread<V>(element, Element.TiltSin);
  const along = axisOf(directions, Axis.Along),
    left = axisOf(directions, Axis.Left),
    up = axisOf(directions, Axis.Up);
  const hasAngles = whole(element, Element.Shape) != Shape.Isotropic || whole(element, Element.Dipole);
  for (let ray = 0; ray < rayCount; ray++) {
    const x = at<V>(along, ray),
      y = at<V>(left, ray),
      z = at<V>(up, ray);
    const tiltedX = productRe(x, z, cos, sin),
      tiltedZ = productIm(x, z, cos, sin);
    set(along, ray, tiltedX);
    set(up, ray, tiltedZ);
    const turnRe = mulSub(mul(z, x), sin, mul(norm(x, y), cos)),
      turnIm = mul(y, sin);
    const scale = inverse(root(add(norm(turnRe, turnIm), tiny<V>())));
    put(fieldTurns + ray * COMPLEX, mul(turnRe, scale), mul(turnIm, scale));
    if (!hasAngles) continue;
    set(localAzimuths, ray, atan2Turns(y, tiltedX));
    set(localElevations, ray, atan2Turns(tiltedZ, root(norm(tiltedX, y))));
  }
}


@inline function isTilted(element: i32): bool {
  return real(element, Element.TiltCos) < 1 || real(element, Element.TiltSin) != 0;
}

/** Writes the rays' directions, and their amplitudes times the array's gain. */
export function respond<V>(directions: i32, out: i32, amplitudes: i32, element: i32, boresight: V): void {
  face(directions, boresight, whole(element, Element.Deep) != 0 || isTilted(element));
  if (isTilted(element)) tilt<V>(directions, element);
  if (whole(element, Element.Shape) == Shape.Isotropic) copy<V>(out, amplitudes, rayCount);
  else applyPattern<V>(out, amplitudes, element, localAzimuths, zeniths ? localElevations : 0, rayCount);
  const rows = whole(element, Element.Rows),
    columns = whole(element, Element.Columns);
  if (rows > 1)
    applyLine<V>(
      out,
      axisOf(directions, Axis.Up),
      rayCount,
      rows,
      real(element, Element.RowSpacing),
      real(element, Element.SteerSin),
    );
  if (columns > 1)
    applyLine<V>(out, axisOf(directions, Axis.Left), rayCount, columns, real(element, Element.ColumnSpacing), 0);
}

/** After `respond`: for each slant, a row of each ray's vertical and horizontal field. */
export function writeFields<V>(out: i32, element: i32): void {
  const slants = whole(element, Element.Slants),
    dipole = whole(element, Element.Dipole) != 0,
    tilted = isTilted(element);
  for (let slant = 0; slant < whole(element, Element.SlantCount); slant++) {
    const vertical = spread<V>(slants, 2 * slant),
      across = spread<V>(slants, 2 * slant + 1);
    for (let ray = 0; ray < rayCount; ray++, out += COMPLEX) {
      const horizontal = dipole ? mul(across, cosTurns(at<V>(localAzimuths, ray))) : across;
      if (tilted) {
        const cos = re<V>(fieldTurns + ray * COMPLEX),
          sin = im<V>(fieldTurns + ray * COMPLEX);
        put(out, productRe(vertical, horizontal, cos, sin), productIm(vertical, horizontal, cos, sin));
      } else put(out, vertical, horizontal);
    }
  }
}
