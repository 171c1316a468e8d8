// The complex gain of each ray between a sector's array and the mobile's (TR 38.901, 7.5-22; TR 25.996, 5.4 and 5.5).
import { SectorDraw } from '../../src/radio/model/draws';
import { Arena } from '../arena';
import { AntennasBlock, NO_PATH_POWER, SectorBlock, Shape } from '../generated/blocks';
import { List, readInt, writeInt } from '../list';
import { COMPLEX_BYTES, im, norm, put, re } from '../math/complex';
import { finishPolar, putHalfAngle } from '../math/functions';
import { add, at, greater, mul, mulAdd, negated, scaleRow, set, splat, times } from '../math/lanes';
import { STREAM_BYTES, centred, fillCentred } from '../math/random';
import { Angle, MATRIX_BYTES, Rays } from '../propagation/rays';
import { isHorizontalLine, respondParabolic, writeLefts } from './horizontal';
import {
  Directions,
  Response,
  createDirections,
  createResponse,
  hasFixedFields,
  respond,
  respondByLane,
  setRayDirections,
  writeFields,
} from './response';

/** A site's rays as one of its sectors sends them. */
@unmanaged export class SectorRays {
  /** The sector's random stream, for its rays' phases and whatever else is its own. */
  stream: i32;
  /** One vector: flags the lanes that this sector serves. */
  serves: i32;
  departures: Directions;
  /** For each pair of slants, a row of each ray's gain between the first positions of the two arrays. */
  coefficients: i32;
  rowBytes: i32;
  txSlants: i32;
  /** A word for each lane: the address of its sector's block. */
  blocks: i32;
  /** Whether the lanes' sectors may have different antennas. */
  isMixed: bool;


  @inline blockOf(lane: i32): SectorBlock {
    return changetype<SectorBlock>(readInt(this.blocks, lane));
  }


  @inline setBlock(lane: i32, block: SectorBlock): void {
    writeInt(this.blocks, lane, changetype<i32>(block));
  }


  @inline coefficientsOf(rxSlant: i32, txSlant: i32): i32 {
    return this.coefficients + (rxSlant * this.txSlants + txSlant) * this.rowBytes;
  }
}

/** A site's rays as the arrays at both ends see them. */
@unmanaged export class SiteRays {
  rays: Rays;
  arrivals: Directions;
  /** The number of the site's first sector. */
  firstSector: i32;
  sectors: List<SectorRays>;
}

export function createSiteRays(
  arena: Arena,
  block: AntennasBlock,
  rays: Rays,
  firstSector: i32,
  sectorCount: i32,
): SiteRays {
  const site = arena.create<SiteRays>(),
    links = block.links;
  site.rays = rays;
  site.arrivals = createDirections(arena, links, block.ms);
  site.firstSector = firstSector;
  site.sectors = arena.createList<SectorRays>(sectorCount);
  for (let index = 0; index < sectorCount; index++) {
    const sector = arena.create<SectorRays>();
    sector.stream = arena.take(1, STREAM_BYTES);
    sector.serves = arena.vectors(1);
    sector.blocks = arena.vectors(1);
    sector.departures = createDirections(arena, links, block.bs);
    sector.rowBytes = links.rayCount * COMPLEX_BYTES;
    sector.txSlants = block.bs.slants.length;
    sector.coefficients = arena.take(block.ms.slants.length * sector.txSlants, sector.rowBytes);
    site.sectors[index] = sector;
  }
  return site;
}


@unmanaged export class CoefficientScratch {
  block: AntennasBlock;
  response: Response;
  /** The rays' amplitudes after the mobile's gain: the link's own row, or `receivedRow`. */
  received: i32;
  receivedRow: i32;
  /** The rays' amplitudes after the gains of both ends. */
  amplitudes: i32;
  /** For each slant, a row of each ray's vertical and horizontal field. */
  rxFields: i32;
  txFields: i32;
  /** Each ray's polarisation matrix. */
  matrices: i32;
}

export function createCoefficientScratch(arena: Arena, block: AntennasBlock): CoefficientScratch {
  const scratch = arena.create<CoefficientScratch>(),
    rayCount = block.links.rayCount;
  scratch.block = block;
  scratch.response = createResponse(arena, rayCount);
  scratch.receivedRow = arena.vectors(rayCount);
  scratch.amplitudes = arena.vectors(rayCount);
  scratch.rxFields = arena.complexes(block.ms.slants.length * rayCount);
  scratch.txFields = arena.complexes(block.bs.slants.length * rayCount);
  scratch.matrices = arena.take(block.links.isPolarised ? rayCount : 0, MATRIX_BYTES);
  return scratch;
}

/** The index of the first of a ray's four phases. The direct ray keeps its own, however many rays are in use. */
@inline function phaseDraw(rays: Rays, ray: i32): i32 {
  return SectorDraw.Phases + 4 * (rays.hasDirectRay && ray == rays.rayCount - 1 ? rays.block.rayCount - 1 : ray);
}

/** Between vertical antennas a ray has one phase. Returns the sector's mean received power. */
function coupleVertical<V>(scratch: CoefficientScratch, sector: SectorRays, rays: Rays, scale: V): V {
  const stream = sector.stream,
    out = sector.coefficients,
    count = rays.rayCount,
    amplitudes = scratch.amplitudes;
  let power = splat<V>(0);
  fillCentred<V>(out, COMPLEX_BYTES, count - 1, stream, SectorDraw.Phases, 4);
  set(out, 2 * (count - 1), centred<V>(stream, phaseDraw(rays, count - 1)));
  for (let entry = out, end = out + count * COMPLEX_BYTES; entry < end; entry += COMPLEX_BYTES)
    putHalfAngle(entry, at<V>(entry));
  for (let ray = 0; ray < count; ray++) {
    const amplitude = mul(at<V>(amplitudes, ray), scale);
    power = mulAdd(amplitude, amplitude, power);
    finishPolar(out + ray * COMPLEX_BYTES, amplitude);
  }
  return power;
}

/** Writes the four entries of each ray's polarisation matrix (TR 38.901, 7.5-22 and 7.5-29), times the ray's amplitude. */
function drawMatrices<V>(scratch: CoefficientScratch, rays: Rays, stream: i32, scale: V): void {
  const matrices = scratch.matrices,
    amplitudes = scratch.amplitudes,
    count = rays.rayCount,
    last = matrices + (count - 1) * MATRIX_BYTES;
  const upper = rays.crossPolarGainsOf(0),
    lower = rays.crossPolarGainsOf(1);
  fillCentred<V>(matrices, COMPLEX_BYTES, 4 * (count - 1), stream, SectorDraw.Phases, 1);
  fillCentred<V>(last, COMPLEX_BYTES, 4, stream, phaseDraw(rays, count - 1), 1);
  for (let entry = matrices; entry < last + MATRIX_BYTES; entry += COMPLEX_BYTES) putHalfAngle(entry, at<V>(entry));
  for (let ray = 0, entry = matrices; ray < count; ray++, entry += MATRIX_BYTES) {
    const amplitude = mul(at<V>(amplitudes, ray), scale);
    finishPolar(entry, amplitude);
    finishPolar(entry + COMPLEX_BYTES, mul(amplitude, at<V>(upper, ray)));
    finishPolar(entry + 2 * COMPLEX_BYTES, mul(amplitude, at<V>(lower, ray)));
    finishPolar(entry + 3 * COMPLEX_BYTES, amplitude);
  }
  if (rays.hasDirectRay) put(last + 3 * COMPLEX_BYTES, negated(re<V>(last)), negated(im<V>(last)));
}

/** In place of `drawMatrices`, where the rays have their own. */
function scaleMatrices<V>(scratch: CoefficientScratch, rays: Rays, scale: V): void {
  for (let ray = 0, offset = 0; ray < rays.rayCount; ray++, offset += MATRIX_BYTES)
    scaleRow(scratch.matrices + offset, rays.matrices + offset, 8, mul(at<V>(scratch.amplitudes, ray), scale));
}

/** The real or imaginary part of one row of a polarisation matrix, times a field. */
@inline function throughMatrix<V>(matrix: i32, part: i32, field: i32): V {
  return mulAdd(at<V>(matrix, part), at<V>(field, 0), mul(at<V>(matrix, part + 2), at<V>(field, 1)));
}

/** Writes one ray's coefficient for one of the mobile's slants, from the field that arrives, and returns its power. */
@inline function receiveField<V>(
  out: i32,
  field: i32,
  verticalRe: V,
  verticalIm: V,
  horizontalRe: V,
  horizontalIm: V,
): V {
  const vertical = at<V>(field, 0),
    horizontal = at<V>(field, 1);
  const real = mulAdd(vertical, verticalRe, mul(horizontal, horizontalRe)),
    imaginary = mulAdd(vertical, verticalIm, mul(horizontal, horizontalIm));
  put(out, real, imaginary);
  return norm(real, imaginary);
}

/** Writes F_UTᵀ X F_BS for each ray, from one of the sector's slants. Returns the mean power at the mobile's slants. */
function coupleSlant<V>(scratch: CoefficientScratch, sector: SectorRays, count: i32, txSlant: i32): V {
  const bytes = count * COMPLEX_BYTES,
    rxSlants = scratch.block.ms.slants.length;
  const sent = scratch.txFields + txSlant * bytes,
    received = scratch.rxFields,
    first = sector.coefficientsOf(0, txSlant),
    second = sector.coefficientsOf(1, txSlant);
  let power = splat<V>(0);
  for (let offset = 0, matrix = scratch.matrices; offset < bytes; offset += COMPLEX_BYTES, matrix += MATRIX_BYTES) {
    const verticalRe = throughMatrix<V>(matrix, 0, sent + offset),
      verticalIm = throughMatrix<V>(matrix, 1, sent + offset);
    const horizontalRe = throughMatrix<V>(matrix, 4, sent + offset),
      horizontalIm = throughMatrix<V>(matrix, 5, sent + offset);
    power = add(
      power,
      receiveField(first + offset, received + offset, verticalRe, verticalIm, horizontalRe, horizontalIm),
    );
    if (rxSlants > 1)
      power = add(
        power,
        receiveField(second + offset, received + bytes + offset, verticalRe, verticalIm, horizontalRe, horizontalIm),
      );
  }
  return times(power, 1.0 / rxSlants);
}

/** Does the part of the work that a site's sectors share: the mobile's response, and the directions of departure. */
export function beginSite<V>(scratch: CoefficientScratch, site: SiteRays, orientation: V): void {
  const rays = site.rays,
    response = scratch.response,
    ms = scratch.block.ms;
  if (isHorizontalLine(rays.block, ms, Shape.Isotropic)) {
    writeLefts(response, site.arrivals.left, rays, orientation);
    scratch.received = rays.amplitudes;
  } else {
    setRayDirections<V>(response, rays, Angle.ArrivalAzimuth);
    respond(response, site.arrivals, scratch.receivedRow, rays.amplitudes, ms, orientation);
    if (rays.block.isPolarised) writeFields<V>(response, scratch.rxFields, ms);
    scratch.received = scratch.receivedRow;
  }
  setRayDirections<V>(response, rays, Angle.DepartureAzimuth);
  if (rays.block.isPolarised && hasFixedFields(scratch.block.bs))
    writeFields<V>(response, scratch.txFields, scratch.block.bs);
}

/** After `beginSite`: writes a sector's departures and coefficients, and returns the mean power from its first port. */
export function coupleSector<V>(
  scratch: CoefficientScratch,
  sector: SectorRays,
  rays: Rays,
  boresight: V,
  amplitude: V,
  isForPowerAlone: bool,
): V {
  const response = scratch.response,
    bs = sector.blockOf(0).element;
  if (sector.isMixed)
    respondByLane(response, sector.departures, scratch.amplitudes, scratch.received, sector.blocks, boresight);
  else if (isHorizontalLine(rays.block, bs, Shape.Parabolic))
    respondParabolic(response, sector.departures.left, scratch.amplitudes, scratch.received, bs.parabola, boresight);
  else respond(response, sector.departures, scratch.amplitudes, scratch.received, bs, boresight);
  if (!rays.block.isPolarised) return coupleVertical(scratch, sector, rays, amplitude);
  if (!hasFixedFields(bs)) writeFields<V>(response, scratch.txFields, bs);
  if (rays.matrices) scaleMatrices(scratch, rays, amplitude);
  else drawMatrices(scratch, rays, sector.stream, amplitude);
  for (let txSlant = 1; txSlant < sector.txSlants && !isForPowerAlone; txSlant++)
    coupleSlant<V>(scratch, sector, rays.rayCount, txSlant);
  const power = coupleSlant<V>(scratch, sector, rays.rayCount, 0);
  return rays.matrices ? greater(power, times(mul(amplitude, amplitude), NO_PATH_POWER)) : power;
}
