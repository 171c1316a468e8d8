// Where the tap matrices are. A site's are laid out as (tap, rx, tx, sector), so that one row holds everything that
// a receive port hears through a tap. The serving sector's are taken out, as (tap, rx, tx), and zeros left in their place.
import { Ports, Taps } from '../../src/kernel/layout';
import { firstSectorOf, sectorCount, serving } from '../antennas/couple';
import { COMPLEX, im, put, re } from '../math/complex';
import { SLOT, all, anywhere, at, isLess, isSame, mul, set, where } from '../math/lanes';
import { take, whole } from '../memory';
import { delaysOf, tapCount } from '../propagation/rays';

export let rxPorts = 0;
export let txPorts = 0;
export let servingTaps = 0;
export let servingDelays = 0;
let taps = 0;

export function placeStore(block: i32): void {
  rxPorts = whole(whole(block, Taps.Ms), Ports.Count);
  txPorts = whole(whole(block, Taps.Bs), Ports.Count);
  taps = take(sectorCount * tapCount, rxPorts * txPorts * COMPLEX);
  servingTaps = take(tapCount, rxPorts * txPorts * COMPLEX);
  servingDelays = take(tapCount, SLOT);
}


@inline export function sectorsAt(site: i32): i32 {
  return firstSectorOf(site + 1) - firstSectorOf(site);
}


@inline export function tapsOf(site: i32): i32 {
  return taps + firstSectorOf(site) * tapCount * rxPorts * txPorts * COMPLEX;
}

/** The first entry of one sector's tap. */
@inline export function tapOf(site: i32, sector: i32, tap: i32): i32 {
  return tapsOf(site) + (tap * rxPorts * txPorts * sectorsAt(site) + sector - firstSectorOf(site)) * COMPLEX;
}

/** The flag of the lanes that a sector serves. */
@inline export function serves<V>(sector: i32): V {
  return isSame(at<V>(serving), all<V>(sector));
}

export function servesAny<V>(site: i32): bool {
  const chosen = at<V>(serving);
  return anywhere(
    mul(isLess(all<V>(firstSectorOf(site) - 1), chosen), isLess(chosen, all<V>(firstSectorOf(site + 1)))),
  );
}

export function takeOutServing<V>(site: i32): void {
  const zero = all<V>(0),
    step = sectorsAt(site) * COMPLEX,
    end = servingTaps + tapCount * rxPorts * txPorts * COMPLEX;
  for (let sector = firstSectorOf(site); sector < firstSectorOf(site + 1); sector++) {
    const flag = serves<V>(sector);
    if (!anywhere(flag)) continue;
    for (let from = tapOf(site, sector, 0), to = servingTaps; to < end; from += step, to += COMPLEX) {
      const real = re<V>(from),
        imaginary = im<V>(from);
      put(to, where(flag, real, re<V>(to)), where(flag, imaginary, im<V>(to)));
      put(from, where(flag, zero, real), where(flag, zero, imaginary));
    }
    for (let tap = 0; tap < tapCount; tap++)
      set(servingDelays, tap, where(flag, at<V>(delaysOf(site), tap), at<V>(servingDelays, tap)));
  }
}
