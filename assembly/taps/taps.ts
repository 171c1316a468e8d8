// The third stage: the sectors' tap matrices. Its twin is src/radio/reference/taps.ts. Unless several spectra share them, the
// next stage has each site's formed just before it needs them, in one place, so that they stay in the cache.
import { SiteRays } from '../antennas/coefficients';
import { Coupling } from '../antennas/coupling';
import { Arena } from '../arena';
import { Fading, TapsBlock } from '../generated/blocks';
import { List, exists } from '../list';
import { COMPLEX_BYTES, im, put, re } from '../math/complex';
import { anywhere, at, fill, set, splat, where } from '../math/lanes';
import { allowStop } from '../native';
import { GaussianScratch, createGaussianScratch, drawGaussianTaps } from './gaussian';
import { LongTermCovariance, createLongTermCovariance } from './long-term';
import { SiteTaps, paddedRowBytes } from './matrices';
import { Motion } from './motion';
import { RaySumScratch, createRaySumScratch, sumRays } from './ray-sum';


@unmanaged export class Taps {
  block: TapsBlock;
  coupling: Coupling;
  motion: Motion;
  /** In step with the coupling's sites. The serving sector's entries are moved to `serving`, and zeros left in their place. */
  sites: List<SiteTaps>;
  /** The serving sector's matrices, as (tap, rx, tx), and their delays. */
  serving: i32;
  servingDelays: i32;
  /** The most taps that any lane's server has. */
  servingTapCount: i32;
  /** It exists only if a mode needs it. */
  longTerm: LongTermCovariance;
  /** The scratch of the block's kind of fading. */
  raySum: RaySumScratch;
  gaussian: GaussianScratch;
}

export function createTaps(arena: Arena, block: TapsBlock, coupling: Coupling): Taps {
  const taps = arena.create<Taps>(),
    tapCount = coupling.links.block.raysByTap.length;
  const rows = tapCount * block.ms.count;
  taps.block = block;
  taps.coupling = coupling;
  taps.motion = arena.create<Motion>();
  taps.motion.mobile = coupling.links.mobile;
  taps.motion.travelled = arena.vectors(1);
  const shared = arena.take(block.keepsEverySite ? 0 : rows, paddedRowBytes(block.bs.count * coupling.maxSiteSectors));
  taps.sites = arena.createList<SiteTaps>(coupling.sites.length);
  for (let index = 0; index < coupling.sites.length; index++) {
    const site = arena.create<SiteTaps>();
    site.site = coupling.sites[index];
    site.entries = block.keepsEverySite
      ? arena.take(rows, paddedRowBytes(block.bs.count * site.site.sectors.length))
      : shared;
    site.rxPorts = block.ms.count;
    site.txPorts = block.bs.count;
    taps.sites[index] = site;
  }
  taps.serving = arena.complexes(rows * block.bs.count);
  taps.servingDelays = arena.vectors(tapCount);
  if (block.needsLongTerm) taps.longTerm = createLongTermCovariance(arena, block.bs.count);
  switch (block.fading) {
    case Fading.Rays:
      taps.raySum = createRaySumScratch(arena, block);
      break;
    case Fading.Kronecker:
    case Fading.Rayleigh:
      taps.gaussian = createGaussianScratch(arena, block, block.fading == Fading.Kronecker);
  }
  return taps;
}

export function servesAnyLane<V>(site: SiteRays): bool {
  for (let k = 0; k < site.sectors.length; k++) if (anywhere(at<V>(site.sectors[k].serves))) return true;
  return false;
}

function moveServingTaps<V>(taps: Taps, from: SiteTaps, k: i32): void {
  const zero = splat<V>(0),
    rays = from.site.rays,
    serves = at<V>(from.site.sectors[k].serves),
    step = from.txStep,
    rowBytes = from.txPorts * COMPLEX_BYTES;
  for (let row = 0, to = taps.serving; row < rays.tapCount * from.rxPorts; row++) {
    for (
      let entry = from.tapOf(k, 0) + row * from.rxStep, end = to + rowBytes;
      to < end;
      entry += step, to += COMPLEX_BYTES
    ) {
      const real = re<V>(entry),
        imaginary = im<V>(entry);
      put(to, where(serves, real, re<V>(to)), where(serves, imaginary, im<V>(to)));
      put(entry, where(serves, zero, real), where(serves, zero, imaginary));
    }
  }
  for (let tap = 0; tap < rays.tapCount; tap++)
    set(taps.servingDelays, tap, where(serves, at<V>(rays.delays, tap), at<V>(taps.servingDelays, tap)));
  taps.servingTapCount = max(taps.servingTapCount, rays.tapCount);
}

/** Clears what the sites add to. */
export function beginTaps<V>(taps: Taps): void {
  const longTerm = taps.longTerm,
    tapCount = taps.coupling.links.block.raysByTap.length,
    zero = splat<V>(0);
  if (exists(longTerm)) fill(longTerm.matrix, longTerm.txPorts * longTerm.txPorts, zero);
  fill(taps.serving, 2 * tapCount * taps.block.ms.count * taps.block.bs.count, zero);
  fill(taps.servingDelays, tapCount, zero);
  taps.servingTapCount = 0;
}

export function formSiteTaps<V>(taps: Taps, out: SiteTaps): void {
  allowStop();
  if (exists(taps.raySum)) sumRays<V>(taps.raySum, out, taps.motion, taps.longTerm);
  else drawGaussianTaps<V>(taps.gaussian, out, taps.motion, taps.longTerm);
  for (let k = 0; k < out.site.sectors.length; k++)
    if (anywhere(at<V>(out.site.sectors[k].serves))) moveServingTaps<V>(taps, out, k);
}

/** Forms the taps of every site, or else of the serving sites alone. */
export function formTapsOfSites<V>(taps: Taps, ofEverySite: bool): void {
  beginTaps<V>(taps);
  for (let index = 0; index < taps.sites.length; index++)
    if (ofEverySite || servesAnyLane<V>(taps.sites[index].site)) formSiteTaps<V>(taps, taps.sites[index]);
}

/** Whether the spectrum has the taps formed, one site at a time. */
@inline export function areFormedOnDemand(taps: Taps): bool {
  return taps.block.needsEverySector && !taps.block.keepsEverySite;
}
