// The third stage: every sector's tap matrices. Its twin is src/reference/taps.ts.
import { Fading, Taps } from '../../src/kernel/layout';
import { whole } from '../memory';
import { siteCount } from '../propagation/rays';
import { drawGaussians, placeGaussian } from './gaussian';
import { clearLongTerm, placeLongTerm } from './long-term';
import { placeRaySum, sumRays } from './ray-sum';
import { placeStore, servesAny, takeOutServing } from './store';

export function placeTaps(block: i32): void {
  placeStore(block);
  placeLongTerm(block);
  if (whole(block, Taps.Fading) == Fading.Rays) placeRaySum(block);
  else placeGaussian();
}

export function formTaps<V>(block: i32): void {
  clearLongTerm<V>();
  for (let site = 0; site < siteCount; site++) {
    if (!whole(block, Taps.EverySector) && !servesAny<V>(site)) continue;
    if (whole(block, Taps.Fading) == Fading.Rays) sumRays<V>(block, site);
    else drawGaussians<V>(block, site);
    takeOutServing<V>(site);
  }
}
