// The third stage: the sectors' tap matrices. Its twin is src/reference/taps.ts.
import { SiteRays } from '../antennas/coefficients';
import { Coupling } from '../antennas/coupling';
import { Arena } from '../arena';
import { Fading, TapsBlock } from '../generated/blocks';
import { List, exists } from '../list';
import { COMPLEX_BYTES, im, put, re } from '../math/complex';
import { anywhere, at, fill, set, splat, where } from '../math/lanes';
import { GaussianScratch, createGaussianScratch, drawGaussianTaps } from './gaussian';
import { LongTermCovariance, createLongTermCovariance } from './long-term';
import { SiteTaps } from './matrices';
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
  /** It exists only if a mode needs it. */
  longTerm: LongTermCovariance;
  /** The scratch of the block's kind of fading. */
  raySum: RaySumScratch;
  gaussian: GaussianScratch;
}

export function createTaps(arena: Arena, block: TapsBlock, coupling: Coupling): Taps {
  const taps = arena.create<Taps>(),
    tapCount = coupling.links.block.raysByTap.length;
  const sectorEntries = <i64>tapCount * block.ms.count * block.bs.count;
  taps.block = block;
  taps.coupling = coupling;
  taps.motion = arena.create<Motion>();
  taps.motion.mobile = coupling.links.mobile;
  taps.sites = arena.createList<SiteTaps>(coupling.sites.length);
  for (let index = 0; index < coupling.sites.length; index++) {
    const site = arena.create<SiteTaps>();
    site.site = coupling.sites[index];
    site.entries = arena.complexes(site.site.sectors.length * sectorEntries);
    site.rxPorts = block.ms.count;
    site.txPorts = block.bs.count;
    taps.sites[index] = site;
  }
  taps.serving = arena.complexes(sectorEntries);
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

function servesAnyLane<V>(site: SiteRays): bool {
  for (let k = 0; k < site.sectors.length; k++) if (anywhere(at<V>(site.sectors[k].serves))) return true;
  return false;
}

function moveServingTaps<V>(taps: Taps, from: SiteTaps): void {
  const zero = splat<V>(0),
    rays = from.site.rays,
    step = from.txStep,
    delays = taps.servingDelays;
  const end = taps.serving + rays.tapCount * from.rxPorts * from.txPorts * COMPLEX_BYTES;
  for (let k = 0; k < from.site.sectors.length; k++) {
    const serves = at<V>(from.site.sectors[k].serves);
    if (!anywhere(serves)) continue;
    for (let entry = from.tapOf(k, 0), to = taps.serving; to < end; entry += step, to += COMPLEX_BYTES) {
      const real = re<V>(entry),
        imaginary = im<V>(entry);
      put(to, where(serves, real, re<V>(to)), where(serves, imaginary, im<V>(to)));
      put(entry, where(serves, zero, real), where(serves, zero, imaginary));
    }
    for (let tap = 0; tap < rays.tapCount; tap++)
      set(delays, tap, where(serves, at<V>(rays.delays, tap), at<V>(delays, tap)));
  }
}

export function formTaps<V>(taps: Taps): void {
  const longTerm = taps.longTerm;
  if (exists(longTerm)) fill(longTerm.matrix, longTerm.txPorts * longTerm.txPorts, splat<V>(0));
  for (let index = 0; index < taps.sites.length; index++) {
    const out = taps.sites[index];
    if (!taps.block.needsEverySector && !servesAnyLane<V>(out.site)) continue;
    if (exists(taps.raySum)) sumRays<V>(taps.raySum, out, taps.motion, longTerm);
    else drawGaussianTaps<V>(taps.gaussian, out, taps.motion, longTerm);
    moveServingTaps<V>(taps, out);
  }
}
