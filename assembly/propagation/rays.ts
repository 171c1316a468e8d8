// What a propagation model leaves for each site: its taps' delays, and its rays as one row a quantity.
import { Links, Reference } from '../../src/kernel/layout';
import { PathDraw, SiteDraw } from '../../src/model/draws';
import { pow10 } from '../math/functions';
import { SLOT, all, at, greater, lesser, line, plus, set, sub } from '../math/lanes';
import { take, whole } from '../memory';

/** Amplitudes include the link's loss. Zeniths are set only if the model has elevation, and leaks only if they matter. */
export enum Ray {
  Amplitude,
  DepartureAzimuth,
  ArrivalAzimuth,
  DepartureZenith,
  ArrivalZenith,
  FirstLeak,
  SecondLeak,
  Size,
}

export let siteCount = 0;
export let tapCount = 0;
export let rayCount = 0;
let rays = 0;
let delays = 0;

export function placeRays(links: i32): void {
  siteCount = whole(links, Links.SiteCount);
  tapCount = whole(links, Links.Taps);
  rayCount = whole(links, Links.Rays);
  rays = take(siteCount * Ray.Size, rayCount * SLOT);
  delays = take(siteCount, tapCount * SLOT);
}


@inline export function raysOf(site: i32, quantity: i32): i32 {
  return rays + (quantity * siteCount + site) * rayCount * SLOT;
}

/** In units of 1 / bandwidth. */
@inline export function delaysOf(site: i32): i32 {
  return delays + site * tapCount * SLOT;
}


@inline export function pathDraw(path: i32, draw: i32): i32 {
  return SiteDraw.Paths + path * PathDraw.Count + draw;
}


@inline export function amplitudeAfter<V>(lossDb: V): V {
  return pow10(line(<f64>Reference.LossDb / 20, -0.05, lossDb));
}

/** The last ray and tap, along the line between the two ends. */
export function setDirectRay<V>(site: i32, amplitude: V, bearing: V, zenith: V): void {
  const ray = rayCount - 1,
    zero = all<V>(0);
  set(delaysOf(site), tapCount - 1, zero);
  set(raysOf(site, Ray.Amplitude), ray, amplitude);
  set(raysOf(site, Ray.DepartureAzimuth), ray, bearing);
  set(raysOf(site, Ray.ArrivalAzimuth), ray, plus(bearing, 0.5));
  set(raysOf(site, Ray.DepartureZenith), ray, zenith);
  set(raysOf(site, Ray.ArrivalZenith), ray, sub(all<V>(0.5), zenith));
  set(raysOf(site, Ray.FirstLeak), ray, zero);
  set(raysOf(site, Ray.SecondLeak), ray, zero);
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
