// Each sub-band's channel in the three forms that receivers need, where R = L L*: L⁻¹H, H and L*H. A stream's signature
// is its column of H F, in the forms that the receiver needs, laid end to end.
import { Arena } from '../arena';
import { DeliveryBlock, Mode, Receiver } from '../generated/blocks';
import { COMPLEX_BYTES, im, innerIm, innerRe, put, re } from '../math/complex';
import {
  CholeskyScratch,
  MATRICES_AT_ONCE,
  cholesky,
  createCholeskyScratch,
  diagonalAt,
  solveLower,
} from '../math/hermitian';
import { VECTOR_BYTES, add, inverse, mul, scaleRow, splat } from '../math/lanes';
import { innerProducts, packed } from '../math/products';
import { RatedLink, checkPrecision, hasMode, leastPivot, meanWhitePower, writeCovariance } from '../rate/link';

export enum Form {
  Whitened,
  Plain,
  Coloured,
  Count,
}


@unmanaged export class ChannelForms {
  link: RatedLink;
  /** Whether the receiver knows R, and so needs the first form alone. Otherwise it needs the other two. */
  knowsInterference: bool;
  needsWhitened: bool;
  signatureBytes: i32;
  matrices: i32;
  /** L and its pivots, for the sub-bands that are factorised at once. */
  factors: i32;
  pivots: i32;
  cholesky: CholeskyScratch;


  @inline matrixAt(subband: i32, form: i32): i32 {
    const link = this.link;
    return this.matrices + (form * link.subbandCount + subband) * link.rxPorts * link.txPorts * COMPLEX_BYTES;
  }
}

export function createChannelForms(arena: Arena, block: DeliveryBlock, link: RatedLink): ChannelForms {
  const forms = arena.create<ChannelForms>(),
    ports = link.rxPorts;
  forms.link = link;
  forms.knowsInterference = knowsInterference(block.receiver);
  forms.needsWhitened = forms.knowsInterference || hasMode(block.modes, Mode.Full);
  forms.signatureBytes = (forms.knowsInterference ? 1 : 2) * ports * COMPLEX_BYTES;
  forms.matrices = arena.complexes(
    <i64>link.subbandCount * (forms.knowsInterference ? Form.Coloured : Form.Count) * ports * link.txPorts,
  );
  forms.factors = arena.vectors(MATRICES_AT_ONCE * ports * ports);
  forms.pivots = arena.vectors(MATRICES_AT_ONCE * ports);
  forms.cholesky = createCholeskyScratch(arena, ports);
  return forms;
}

function knowsInterference(receiver: Receiver): bool {
  switch (receiver) {
    case Receiver.Optimal:
    case Receiver.Lmmse:
      return true;
    case Receiver.Zf:
    case Receiver.Mrc:
      return false;
  }
  return unreachable();
}

/** Writes L* H. The factor's diagonal holds inverses. */
function writeColoured<V>(out: i32, factor: i32, channel: i32, ports: i32, tx: i32): void {
  for (let i = 0; i < ports; i++) {
    const diagonal = inverse(diagonalAt<V>(factor, i));
    for (let port = 0; port < tx; port++, out += COMPLEX_BYTES) {
      let entry = channel + (i * tx + port) * COMPLEX_BYTES;
      let real = mul(re<V>(entry), diagonal),
        imaginary = mul(im<V>(entry), diagonal);
      for (let j = i + 1; j < ports; j++) {
        entry += tx * COMPLEX_BYTES;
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

export function writeChannelForms<V>(forms: ChannelForms): void {
  const link = forms.link,
    ports = link.rxPorts,
    tx = link.txPorts,
    bytes = ports * ports * VECTOR_BYTES;
  let conditionEstimate = splat<V>(0);
  for (let first = 0; first < link.subbandCount; first += MATRICES_AT_ONCE) {
    const count = min(MATRICES_AT_ONCE, link.subbandCount - first);
    for (let k = 0; k < count; k++) writeCovariance<V>(forms.factors + k * bytes, link, first + k);
    conditionEstimate = add(
      conditionEstimate,
      cholesky(forms.cholesky, forms.factors, count, ports, forms.pivots, leastPivot<V>(link), meanWhitePower<V>(link)),
    );
    for (let s = first, factor = forms.factors; s < first + count; s++, factor += bytes) {
      const plain = forms.matrixAt(s, Form.Plain);
      scaleRow(plain, link.subbands.channelAt(s), 2 * ports * tx, splat<V>(sqrt(link.signalGain)));
      if (forms.needsWhitened)
        solveLower<V>(forms.matrixAt(s, Form.Whitened), tx * COMPLEX_BYTES, COMPLEX_BYTES, factor, plain, ports, tx);
      if (!forms.knowsInterference) writeColoured<V>(forms.matrixAt(s, Form.Coloured), factor, plain, ports, tx);
    }
  }
  checkPrecision(link, conditionEstimate);
}

/** Writes the signatures of `count` precoding vectors, which are given as conjugated rows. */
export function writeSignatures<V>(out: i32, forms: ChannelForms, subband: i32, precoders: i32, count: i32): void {
  const ports = forms.link.rxPorts,
    tx = forms.link.txPorts;
  for (let form = firstFormOf(forms); form <= lastFormOf(forms); form++, out += ports * COMPLEX_BYTES)
    innerProducts<V>(
      out,
      COMPLEX_BYTES,
      forms.signatureBytes,
      forms.matrixAt(subband, form),
      ports,
      precoders,
      count,
      tx * COMPLEX_BYTES,
      tx,
    );
}

/** Writes the signature of each antenna on its own, which is its column of the channel. */
export function writeAntennaSignatures<V>(out: i32, forms: ChannelForms, subband: i32): void {
  const ports = forms.link.rxPorts,
    tx = forms.link.txPorts,
    signatureBytes = forms.signatureBytes;
  for (let form = firstFormOf(forms); form <= lastFormOf(forms); form++) {
    let from = forms.matrixAt(subband, form);
    for (let row = 0; row < ports; row++, out += COMPLEX_BYTES)
      for (let port = 0, to = out; port < tx; port++, from += COMPLEX_BYTES, to += signatureBytes)
        put(to, re<V>(from), im<V>(from));
  }
}


@inline function firstFormOf(forms: ChannelForms): i32 {
  return forms.knowsInterference ? Form.Whitened : Form.Plain;
}


@inline function lastFormOf(forms: ChannelForms): i32 {
  return forms.knowsInterference ? Form.Whitened : Form.Coloured;
}
