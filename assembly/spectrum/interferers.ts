// What each interferer sends: an independent signal on every port, or one beam. Its twin is src/radio/reference/interferers.ts.
import { SectorDraw } from '../../src/radio/model/draws';
import { ActiveSectors, createActiveSectors } from '../antennas/active-sectors';
import { SectorRays, SiteRays } from '../antennas/coefficients';
import { Coupling } from '../antennas/coupling';
import { Arena } from '../arena';
import { BeamsBlock, SpectrumBlock } from '../generated/blocks';
import { exists } from '../list';
import { COMPLEX_BYTES, im, norm, productIm, productRe, put, re } from '../math/complex';
import { putPhasor } from '../math/functions';
import {
  VECTOR_BYTES,
  add,
  anywhere,
  at,
  inverse,
  lanes,
  mul,
  mulAdd,
  negated,
  root,
  setLane,
  splat,
  sub,
  sumOf,
  times,
} from '../math/lanes';
import { centred, uniform } from '../math/random';
import { SiteTaps, paddedRowBytes } from '../taps/matrices';


@unmanaged export class Interferers {
  block: SpectrumBlock;
  active: ActiveSectors;
  /** A flag for each sector of the coupling's sites, set in the lanes where it interferes. */
  flags: i32;
  /** The weight of each port in one sector's beam. */
  beamWeights: i32;
  /** Three vectors: the cosine and sine of that sector's tilt, and its height above its users. */
  mounting: i32;
  /** One site's taps as they reach the mobile. */
  sentTaps: i32;

  /** How many independent signals an interferer sends. */
  @inline get signals(): i32 {
    return exists(this.block.beams) ? 1 : this.block.txPorts;
  }
}

export function createInterferers(arena: Arena, block: SpectrumBlock, coupling: Coupling): Interferers {
  const interferers = arena.create<Interferers>(),
    tapCount = coupling.links.block.raysByTap.length;
  interferers.block = block;
  interferers.active = exists(coupling.strongest)
    ? coupling.strongest.active
    : createActiveSectors(arena, coupling.block.sectors.length);
  interferers.flags = exists(coupling.strongest) ? coupling.strongest.flags : interferers.active.flags;
  interferers.beamWeights = arena.complexes(block.txPorts);
  interferers.mounting = arena.vectors(3);
  interferers.sentTaps = arena.take(
    tapCount * block.rxPorts,
    paddedRowBytes(interferers.signals * coupling.maxSiteSectors),
  );
  return interferers;
}

export function interferesInAnyLane<V>(interferers: Interferers, site: SiteRays): bool {
  return anywhere(sumOf<V>(interferers.flags + site.firstSector * VECTOR_BYTES, site.sectors.length));
}

/** Writes weights of unit size that steer a sector's ports towards a user of its own. */
function drawBeam<V>(weights: i32, mounting: i32, beams: BeamsBlock, sector: SectorRays, txPorts: i32): void {
  const stream = sector.stream;
  for (let lane = 0; lane < lanes<V>(); lane++) {
    const own = sector.blockOf(lane);
    setLane<V>(mounting, lane, own.element.tiltCos);
    setLane<V>(mounting + VECTOR_BYTES, lane, own.element.tiltSin);
    setLane<V>(mounting + 2 * VECTOR_BYTES, lane, beams.dropsMetres[own.site]);
  }
  putPhasor(weights, times(centred<V>(stream, SectorDraw.Beam), 2 * beams.halfWidth));
  const ground = times(root(uniform<V>(stream, SectorDraw.Beam + 1)), beams.reachMetres),
    drop = at<V>(mounting, 2);
  const perMetre = inverse(root(norm(ground, drop))),
    horizontal = mul(ground, perMetre);
  const ahead = mul(horizontal, re<V>(weights)),
    left = mul(horizontal, im<V>(weights)),
    above = negated(mul(drop, perMetre));
  const cos = at<V>(mounting, 0),
    sin = at<V>(mounting, 1);
  const along = productRe(ahead, above, cos, sin),
    up = productIm(ahead, above, cos, sin);
  for (let port = 0; port < txPorts; port++) {
    const position = beams.positions[port / sector.txSlants];
    const turns = mulAdd(
      along,
      splat<V>(position.along),
      mulAdd(left, splat<V>(position.left), times(up, position.up)),
    );
    const slantPhase = port % sector.txSlants ? centred<V>(stream, SectorDraw.Beam + 2) : splat<V>(0);
    putPhasor(weights + port * COMPLEX_BYTES, sub(slantPhase, turns));
  }
}

/** Writes one row of a sector's tap, whose entries are `step` apart, times a flag. With weights, it writes their one sum. */
@inline function sendRow<V>(to: i32, from: i32, step: i32, txPorts: i32, isActive: V, weights: i32): void {
  let real = splat<V>(0),
    imaginary = real;
  for (let port = 0; port < txPorts; port++, from += step) {
    if (weights) {
      const weightRe = re<V>(weights + port * COMPLEX_BYTES),
        weightIm = im<V>(weights + port * COMPLEX_BYTES);
      real = add(real, productRe(re<V>(from), im<V>(from), weightRe, weightIm));
      imaginary = add(imaginary, productIm(re<V>(from), im<V>(from), weightRe, weightIm));
    } else put(to + port * step, mul(re<V>(from), isActive), mul(im<V>(from), isActive));
  }
  if (weights) put(to, mul(real, isActive), mul(imaginary, isActive));
}

/** Returns a site's taps as (tap, rx, signal, sector), between this spectrum's ports, with zeros for silent sectors. */
export function interferingTaps<V>(interferers: Interferers, taps: SiteTaps): i32 {
  const block = interferers.block,
    site = taps.site,
    rx = block.rxPorts,
    tx = block.txPorts;
  const weights = exists(block.beams) ? interferers.beamWeights : 0,
    step = taps.txStep,
    rowBytes = paddedRowBytes(interferers.signals * site.sectors.length);
  const allSend = block.activity.bands.length == 0 && block.activity.load == 1;
  if (allSend && !weights && rx == taps.rxPorts && tx == taps.txPorts) return taps.entries;
  for (let k = 0, out = interferers.sentTaps; k < site.sectors.length; k++, out += COMPLEX_BYTES) {
    const isActive = at<V>(interferers.flags, site.firstSector + k);
    if (weights) drawBeam<V>(weights, interferers.mounting, block.beams, site.sectors[k], tx);
    for (let tap = 0; tap < site.rays.tapCount; tap++)
      for (let row = 0; row < rx; row++)
        sendRow(out + (tap * rx + row) * rowBytes, taps.tapOf(k, tap) + row * taps.rxStep, step, tx, isActive, weights);
  }
  return interferers.sentTaps;
}
