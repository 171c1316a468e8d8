// The second stage: each sector's rays as both arrays see them, and which sector serves. Where the ports stand plays
// no part yet, so a sweep over spacings or counts shares all of this.
import { Antennas, Element, Links, SectorRow, Shape } from '../../src/kernel/layout';
import { SectorDraw } from '../../src/model/draws';
import { COMPLEX, im, norm, put, re } from '../math/complex';
import { doubtTie } from '../math/doubt';
import { putPolar } from '../math/functions';
import {
  SLOT,
  add,
  all,
  at,
  greater,
  ifLess,
  isDouble,
  magnitude,
  mul,
  mulAdd,
  negated,
  set,
  sub,
  times,
  whereLess,
} from '../math/lanes';
import { STREAM, centred, fork } from '../math/random';
import { rowOf, spread, take, whole } from '../memory';
import { Mobile, mobile, siteAt } from '../propagation/mobile';
import { Ray, rayCount, raysOf, siteCount } from '../propagation/rays';
import { isPlainLine, respondParabolic, writeLefts } from './level';
import { Axis, axisOf, placeResponse, respond, takeRays, writeFields } from './response';

export let sectorCount = 0;
/** At any one site. */
export let mostSectors = 0;
export let rxSlants = 0;
export let txSlants = 0;
/** One slot: the number of the serving sector. */
export let serving = 0;
/** One slot a sector: its mean received power. */
export let levels = 0;

let firstSectors = 0;
let streams = 0;
let arrivals = 0;
let departures = 0;
let coefficients = 0;
let received = 0;
let amplitudes = 0;
let rxFields = 0;
let txFields = 0;
let matrix = 0;

/** The sectors of a site are those from its first up to the next site's. */
@inline export function firstSectorOf(site: i32): i32 {
  return whole(firstSectors, site);
}


@inline export function streamOf(sector: i32): i32 {
  return streams + sector * STREAM;
}

/** Directions, in the frame of the array at that end. */
@inline export function arrivalsOf(site: i32): i32 {
  return arrivals + site * Axis.Count * rayCount * SLOT;
}


@inline export function departuresOf(sector: i32): i32 {
  return departures + sector * Axis.Count * rayCount * SLOT;
}

/** A row of each ray's complex gain between the arrays' first positions, for one pair of slants. */
@inline export function coefficientsOf(sector: i32, rxSlant: i32, txSlant: i32): i32 {
  return coefficients + ((sector * rxSlants + rxSlant) * txSlants + txSlant) * rayCount * COMPLEX;
}

export function placeAntennas(antennas: i32): void {
  sectorCount = whole(antennas, Antennas.SectorCount);
  mostSectors = whole(antennas, Antennas.MostSectors);
  firstSectors = whole(antennas, Antennas.FirstSectors);
  rxSlants = whole(whole(antennas, Antennas.Ms), Element.SlantCount);
  txSlants = whole(whole(antennas, Antennas.Bs), Element.SlantCount);
  serving = take(1, SLOT);
  levels = take(sectorCount, SLOT);
  streams = take(sectorCount, STREAM);
  arrivals = take(siteCount * Axis.Count, rayCount * SLOT);
  departures = take(sectorCount * Axis.Count, rayCount * SLOT);
  coefficients = take(sectorCount * rxSlants * txSlants, rayCount * COMPLEX);
  received = take(rayCount, SLOT);
  amplitudes = take(rayCount, SLOT);
  rxFields = take(rxSlants, rayCount * COMPLEX);
  txFields = take(txSlants, rayCount * COMPLEX);
  matrix = take(4, COMPLEX);
  placeResponse();
}

/** Between vertical antennas a ray has one phase. Like `couplePolarised`, it returns the sector's level. */
function coupleVertical<V>(sector: i32, scale: V): V {
  const stream = streamOf(sector),
    out = coefficientsOf(sector, 0, 0),
    count = rayCount,
    sizes = amplitudes;
  let level = all<V>(0);
  for (let ray = 0; ray < count; ray++) set(out, 2 * ray, centred<V>(stream, SectorDraw.Phases + 4 * ray));
  for (let ray = 0; ray < count; ray++) {
    const amplitude = mul(at<V>(sizes, ray), scale);
    level = mulAdd(amplitude, amplitude, level);
    putPolar(out + ray * COMPLEX, amplitude, at<V>(out, 2 * ray));
  }
  return level;
}

/** Writes a ray's X (TR 38.901, 7.5-22 and 7.5-29), times its amplitude. */
@inline function drawMatrix<V>(site: i32, stream: i32, ray: i32, amplitude: V, direct: bool): void {
  const draw = SectorDraw.Phases + 4 * ray;
  putPolar(matrix, amplitude, centred<V>(stream, draw));
  putPolar(matrix + COMPLEX, mul(amplitude, at<V>(raysOf(site, Ray.FirstLeak), ray)), centred<V>(stream, draw + 1));
  putPolar(
    matrix + 2 * COMPLEX,
    mul(amplitude, at<V>(raysOf(site, Ray.SecondLeak), ray)),
    centred<V>(stream, draw + 2),
  );
  if (direct) put(matrix + 3 * COMPLEX, negated(re<V>(matrix)), negated(im<V>(matrix)));
  else putPolar(matrix + 3 * COMPLEX, amplitude, centred<V>(stream, draw + 3));
}

/** One part of one row of X, times a field. */
@inline function throughMatrix<V>(slot: i32, field: i32): V {
  return mulAdd(at<V>(matrix, slot), at<V>(field, 0), mul(at<V>(matrix, slot + 2), at<V>(field, 1)));
}

/** F_UTᵀ X F_BS */
function couplePolarised<V>(site: i32, sector: i32, scale: V, hasDirect: bool): V {
  let level = all<V>(0);
  for (let ray = 0; ray < rayCount; ray++) {
    drawMatrix(site, streamOf(sector), ray, mul(at<V>(amplitudes, ray), scale), hasDirect && ray == rayCount - 1);
    for (let tx = 0; tx < txSlants; tx++) {
      const sent = txFields + (tx * rayCount + ray) * COMPLEX;
      const verticalRe = throughMatrix<V>(0, sent),
        verticalIm = throughMatrix<V>(1, sent);
      const horizontalRe = throughMatrix<V>(4, sent),
        horizontalIm = throughMatrix<V>(5, sent);
      for (let rx = 0; rx < rxSlants; rx++) {
        const field = rxFields + (rx * rayCount + ray) * COMPLEX,
          vertical = at<V>(field, 0),
          horizontal = at<V>(field, 1);
        const real = mulAdd(vertical, verticalRe, mul(horizontal, horizontalRe));
        const imaginary = mulAdd(vertical, verticalIm, mul(horizontal, horizontalIm));
        put(coefficientsOf(sector, rx, tx) + ray * COMPLEX, real, imaginary);
        if (tx == 0) level = add(level, norm(real, imaginary));
      }
    }
  }
  return times(level, 1.0 / rxSlants);
}

/** Of sectors that differ by rounding alone, the first serves. */
function chooseServing<V>(): void {
  let chosen = all<V>(0),
    best = at<V>(levels);
  for (let sector = 1; sector < sectorCount; sector++) {
    const level = at<V>(levels, sector);
    chosen = whereLess(isDouble<V>() ? times(best, 1 + 1e-12) : best, level, all<V>(sector), chosen);
    best = greater(best, level);
  }
  for (let sector = 0; sector < sectorCount; sector++) {
    const level = at<V>(levels, sector);
    doubtTie(level, best, ifLess(all<V>(0), magnitude(sub(level, best)), times(best, 2e-5)));
  }
  set(serving, 0, chosen);
}

export function coupleAntennas<V>(antennas: i32): void {
  const links = whole(antennas, Antennas.Links),
    bs = whole(antennas, Antennas.Bs),
    ms = whole(antennas, Antennas.Ms);
  const elevated = whole(links, Links.Elevated) != 0,
    polarised = whole(links, Links.Polarised) != 0;
  const level = !elevated && !polarised,
    orientation = at<V>(mobile, Mobile.Orientation);
  for (let site = 0; site < siteCount; site++) {
    const leaving = raysOf(site, Ray.DepartureAzimuth),
      arriving = raysOf(site, Ray.ArrivalAzimuth);
    let heard = raysOf(site, Ray.Amplitude);
    if (level && isPlainLine(ms, Shape.Isotropic))
      writeLefts(axisOf(arrivalsOf(site), Axis.Left), arriving, orientation);
    else {
      takeRays<V>(arriving, elevated ? raysOf(site, Ray.ArrivalZenith) : 0);
      respond(arrivalsOf(site), received, heard, ms, orientation);
      if (polarised) writeFields<V>(rxFields, ms);
      heard = received;
    }
    takeRays<V>(leaving, elevated ? raysOf(site, Ray.DepartureZenith) : 0);
    for (let sector = firstSectorOf(site); sector < firstSectorOf(site + 1); sector++) {
      const row = rowOf(whole(antennas, Antennas.Sectors), sector, SectorRow.Size),
        scale = spread<V>(row, SectorRow.Amplitude);
      fork<V>(streamOf(sector), siteAt(site), sector - firstSectorOf(site));
      const boresight = spread<V>(row, SectorRow.Boresight);
      if (level && isPlainLine(bs, Shape.Parabolic))
        respondParabolic(axisOf(departuresOf(sector), Axis.Left), amplitudes, heard, leaving, bs, boresight);
      else respond(departuresOf(sector), amplitudes, heard, bs, boresight);
      if (polarised) writeFields<V>(txFields, bs);
      set(
        levels,
        sector,
        polarised
          ? couplePolarised(site, sector, scale, whole(links, Links.Direct) != 0)
          : coupleVertical(sector, scale),
      );
    }
  }
  chooseServing<V>();
}
