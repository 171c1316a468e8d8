// Which sectors interfere, and with what. Its twin is src/reference/interferers.ts.
import { Beams, Spectrum } from '../../src/kernel/layout';
import { SectorDraw } from '../../src/model/draws';
import { firstSectorOf, levels, mostSectors, sectorCount, streamOf, txSlants } from '../antennas/couple';
import { COMPLEX, im, norm, productIm, productRe, put, re } from '../math/complex';
import { putPhasor } from '../math/functions';
import {
  SLOT,
  add,
  all,
  at,
  inverse,
  isLess,
  isSame,
  mul,
  mulAdd,
  negated,
  not,
  root,
  set,
  sub,
  times,
} from '../math/lanes';
import { centred, uniform } from '../math/random';
import { real, rowOf, spread, take, whole } from '../memory';
import { tapCount } from '../propagation/rays';
import { rxPorts, sectorsAt, serves, tapOf, tapsOf, txPorts } from '../taps/store';
import { rx, tx } from './subbands';

/** One slot: the interferers' mean received power. */
export let unwanted = 0;
/** A flag for each sector. */
let sending = 0;
let weights = 0;
let shaped = 0;

export function placeInterferers(): void {
  unwanted = take(1, SLOT);
  sending = take(sectorCount, SLOT);
  weights = take(tx, COMPLEX);
  shaped = take(tapCount * rx, tx * mostSectors * COMPLEX);
}

export function drawInterferers<V>(block: i32): void {
  const bands = whole(block, Spectrum.Bands),
    load = real(block, Spectrum.Load);
  let band = all<V>(0),
    total = band;
  for (let sector = 0; bands && sector < sectorCount; sector++)
    band = mulAdd(serves<V>(sector), spread<V>(bands, sector), band);
  for (let sector = 0; sector < sectorCount; sector++) {
    let flag = not(serves<V>(sector));
    if (bands) flag = mul(flag, isSame(band, spread<V>(bands, sector)));
    if (load < 1) flag = mul(flag, isLess(uniform<V>(streamOf(sector), SectorDraw.Activity), all<V>(load)));
    set(sending, sector, flag);
    total = mulAdd(flag, at<V>(levels, sector), total);
  }
  set(unwanted, 0, total);
}

/** How many independent signals an interferer sends. */
@inline export function signalsOf(block: i32): i32 {
  return whole(block, Spectrum.Beams) ? 1 : tx;
}

/** Weights of unit size that steer towards a user of the sector's own. */
function drawBeam<V>(beams: i32, stream: i32): void {
  putPhasor(weights, times(centred<V>(stream, SectorDraw.Beam), 2 * real(beams, Beams.HalfWidth)));
  const ground = times(root(uniform<V>(stream, SectorDraw.Beam + 1)), real(beams, Beams.Reach)),
    drop = spread<V>(beams, Beams.Height);
  const perMetre = inverse(root(norm(ground, drop))),
    level = mul(ground, perMetre);
  const ahead = mul(level, re<V>(weights)),
    left = mul(level, im<V>(weights)),
    above = negated(mul(drop, perMetre));
  const cos = spread<V>(beams, Beams.TiltCos),
    sin = spread<V>(beams, Beams.TiltSin);
  const along = productRe(ahead, above, cos, sin),
    up = productIm(ahead, above, cos, sin);
  for (let port = 0; port < tx; port++) {
    const place = rowOf(whole(beams, Beams.Positions), port / txSlants, 3);
    const turns = mulAdd(along, spread<V>(place, 0), mulAdd(left, spread<V>(place, 1), mul(up, spread<V>(place, 2))));
    putPhasor(
      weights + port * COMPLEX,
      sub(port % txSlants ? centred<V>(stream, SectorDraw.Beam + 2) : all<V>(0), turns),
    );
  }
}

/** One row of a sector's taps, whose entries are `step` apart, as it reaches the mobile. */
@inline function shapeRow<V>(to: i32, from: i32, step: i32, flag: V, beamed: bool): void {
  let real = all<V>(0),
    imaginary = real;
  for (let port = 0; port < tx; port++, from += step) {
    if (beamed) {
      const weightRe = re<V>(weights + port * COMPLEX),
        weightIm = im<V>(weights + port * COMPLEX);
      real = add(real, productRe(re<V>(from), im<V>(from), weightRe, weightIm));
      imaginary = add(imaginary, productIm(re<V>(from), im<V>(from), weightRe, weightIm));
    } else put(to + port * step, mul(re<V>(from), flag), mul(im<V>(from), flag));
  }
  if (beamed) put(to, mul(real, flag), mul(imaginary, flag));
}

/** A site's taps as (tap, rx, signal, sector), between this spectrum's ports, with zeros for sectors that are silent. */
export function interferingTaps<V>(block: i32, site: i32): i32 {
  const beams = whole(block, Spectrum.Beams),
    step = sectorsAt(site) * COMPLEX,
    rowBytes = signalsOf(block) * step;
  const everyone = !whole(block, Spectrum.Bands) && real(block, Spectrum.Load) == 1;
  if (everyone && !beams && rx == rxPorts && tx == txPorts) return tapsOf(site);
  for (let sector = firstSectorOf(site), out = shaped; sector < firstSectorOf(site + 1); sector++, out += COMPLEX) {
    if (beams) drawBeam<V>(beams, streamOf(sector));
    for (let tap = 0; tap < tapCount; tap++) {
      for (let row = 0; row < rx; row++) {
        shapeRow(
          out + (tap * rx + row) * rowBytes,
          tapOf(site, sector, tap) + row * txPorts * step,
          step,
          at<V>(sending, sector),
          beams != 0,
        );
      }
    }
  }
  return shaped;
}
