// Each sub-band's channel in the three forms that receivers need, where R = L L*: L⁻¹H, H and L*H. A stream's beam is the
// same forms of its column of H F, laid end to end.
import { Delivery, Mode, Receiver } from '../../src/kernel/layout';
import { COMPLEX, im, innerIm, innerRe, put, re } from '../math/complex';
import { BLOCK, cholesky, diagonalAt, solveLower } from '../math/hermitian';
import { SLOT, add, all, inverse, mul, scaleRow } from '../math/lanes';
import { innerProducts, packed } from '../math/products';
import { take, whole } from '../memory';
import { gain, leastPivot, meanWhiteLevel, ports, wants, writeCovariance } from '../rate/link';
import { channelAt, subbands, tx } from '../spectrum/subbands';

export enum View {
  Whitened,
  Plain,
  Coloured,
  Count,
}

/** Whether the receiver knows R, and so needs the first form alone. Otherwise it needs the other two. */
export let knowsInterference = false;
export let beamBytes = 0;
let views = 0;
let factors = 0;
let pivots = 0;

export function placeViews(delivery: i32): void {
  knowsInterference = whole(delivery, Delivery.Receiver) <= Receiver.Lmmse;
  beamBytes = (knowsInterference ? 1 : 2) * ports * COMPLEX;
  views = take(subbands * View.Count, ports * tx * COMPLEX);
  factors = take(BLOCK, ports * ports * SLOT);
  pivots = take(BLOCK, ports * SLOT);
}


@inline export function viewAt(subband: i32, view: i32): i32 {
  return views + (view * subbands + subband) * ports * tx * COMPLEX;
}

/** L* H. The factor's diagonal holds inverses. */
function colour<V>(out: i32, factor: i32, channel: i32): void {
  for (let i = 0; i < ports; i++) {
    const diagonal = inverse(diagonalAt<V>(factor, i));
    for (let port = 0; port < tx; port++, out += COMPLEX) {
      let entry = channel + (i * tx + port) * COMPLEX;
      let real = mul(re<V>(entry), diagonal),
        imaginary = mul(im<V>(entry), diagonal);
      for (let j = i + 1; j < ports; j++) {
        entry += tx * COMPLEX;
        const aRe = re<V>(entry),
          aIm = im<V>(entry),
          bRe = re<V>(packed(factor, j, i)),
          bIm = im<V>(packed(factor, j, i));
        real = add(real, innerRe(aRe, aIm, bRe, bIm));
        imaginary = add(imaginary, innerIm(aRe, aIm, bRe, bIm));
      }
      put(out, real, imaginary);
    }
  }
}

/** Returns the strain. */
export function writeViews<V>(delivery: i32): V {
  const bytes = ports * ports * SLOT,
    whitened = knowsInterference || wants(whole(delivery, Delivery.Modes), Mode.Full);
  let strain = all<V>(0);
  for (let first = 0; first < subbands; first += BLOCK) {
    const count = min(BLOCK, subbands - first);
    for (let k = 0; k < count; k++) writeCovariance<V>(factors + k * bytes, first + k);
    strain = add(strain, cholesky(factors, count, ports, pivots, leastPivot<V>(), meanWhiteLevel<V>()));
    for (let s = first, factor = factors; s < first + count; s++, factor += bytes) {
      const plain = viewAt(s, View.Plain);
      scaleRow(plain, channelAt(s), 2 * ports * tx, all<V>(sqrt(gain)));
      if (whitened) solveLower<V>(viewAt(s, View.Whitened), tx * COMPLEX, COMPLEX, factor, plain, ports, tx);
      if (!knowsInterference) colour<V>(viewAt(s, View.Coloured), factor, plain);
    }
  }
  return strain;
}

/** Writes the beams of `count` precoding vectors, which are given as conjugated rows. */
export function writeBeams<V>(out: i32, subband: i32, vectors: i32, count: i32): void {
  const stride = tx * COMPLEX,
    first = viewAt(subband, knowsInterference ? View.Whitened : View.Plain);
  innerProducts<V>(out, COMPLEX, beamBytes, first, ports, vectors, count, stride, tx);
  if (!knowsInterference)
    innerProducts<V>(
      out + ports * COMPLEX,
      COMPLEX,
      beamBytes,
      viewAt(subband, View.Coloured),
      ports,
      vectors,
      count,
      stride,
      tx,
    );
}

/** The same for each antenna alone, whose beams are the views' columns. */
export function writeAntennaBeams<V>(out: i32, subband: i32): void {
  const forms = knowsInterference ? 1 : 2;
  for (let form = 0; form < forms; form++) {
    let from = viewAt(subband, knowsInterference ? View.Whitened : View.Plain + form);
    for (let row = 0; row < ports; row++) {
      for (let port = 0, to = out + (form * ports + row) * COMPLEX; port < tx; port++, from += COMPLEX, to += beamBytes)
        put(to, re<V>(from), im<V>(from));
    }
  }
}
