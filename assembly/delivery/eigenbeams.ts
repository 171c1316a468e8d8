// Streams along each sub-band's eigenmodes, as `full`, `lisit` and `visit` send them.
import { Arena } from '../arena';
import { Mode } from '../generated/blocks';
import { exists } from '../list';
import {
  COMPLEX_BYTES,
  im,
  innerIm,
  innerRe,
  normAt,
  productIm,
  productRe,
  put,
  re,
  sumOfNorms,
} from '../math/complex';
import { MATRICES_AT_ONCE } from '../math/hermitian';
import { JacobiScratch, createJacobiScratch, sortedEigenvectors } from '../math/jacobi';
import {
  VECTOR_BYTES,
  add,
  at,
  copy,
  div,
  greater,
  inverse,
  mul,
  mulAdd,
  root,
  scaleRow,
  set,
  splat,
  tiny,
} from '../math/lanes';
import { gram } from '../math/products';
import { checkPrecision, leastPivot, writeCovariance } from '../rate/link';
import { waterfill, writeWhiteGains } from '../rate/waterfill';
import { ChannelForms, Form, writeSignatures } from './channel-forms';
import { Streams, rateStreams, sumStreamRates } from './receivers';


@unmanaged export class Eigenbeams {
  streams: Streams;
  /** For the sub-bands that are decomposed at once: X X*, its eigenvalues and its eigenvectors. X is a form of the channel. */
  grams: i32;
  gramValues: i32;
  leftVectors: i32;
  /** For one sub-band: its precoding vectors as conjugated rows, and its R. */
  precoders: i32;
  covariance: i32;
  /** Rows with an entry for each sub-band and stream. */
  eigenvalues: i32;
  sinrsAtUnitPower: i32;
  powers: i32;
  signatures: i32;
  jacobi: JacobiScratch;
}

export function createEigenbeams(arena: Arena, streams: Streams): Eigenbeams {
  const beams = arena.create<Eigenbeams>(),
    link = streams.forms.link,
    ports = link.rxPorts,
    count = link.subbandCount * link.streams;
  beams.streams = streams;
  beams.grams = arena.vectors(MATRICES_AT_ONCE * ports * ports);
  beams.gramValues = arena.vectors(MATRICES_AT_ONCE * ports);
  beams.leftVectors = arena.complexes(MATRICES_AT_ONCE * ports * ports);
  beams.precoders = arena.complexes(link.streams * link.txPorts);
  beams.covariance = arena.vectors(ports * ports);
  beams.eigenvalues = arena.vectors(count);
  beams.sinrsAtUnitPower = arena.vectors(count);
  beams.powers = arena.vectors(count);
  beams.signatures = arena.take(count, streams.forms.signatureBytes);
  beams.jacobi = createJacobiScratch(arena);
  return beams;
}

function decompose<V>(beams: Eigenbeams, form: i32, first: i32, count: i32): void {
  const forms = beams.streams.forms,
    ports = forms.link.rxPorts,
    tx = forms.link.txPorts;
  for (let k = 0; k < count; k++)
    gram<V>(
      beams.grams + k * ports * ports * VECTOR_BYTES,
      forms.matrixAt(first + k, form),
      ports,
      tx * COMPLEX_BYTES,
      tx,
      false,
    );
  sortedEigenvectors<V>(beams.jacobi, beams.gramValues, beams.leftVectors, beams.grams, count, ports);
}

/** Writes u* X for the decomposed sub-band k: a right singular vector, conjugated and times its singular value. */
function writeEigenmodeRow<V>(out: i32, beams: Eigenbeams, matrix: i32, k: i32, eigenmode: i32): void {
  const link = beams.streams.forms.link,
    ports = link.rxPorts,
    tx = link.txPorts,
    leftVectors = beams.leftVectors;
  for (let port = 0; port < tx; port++) {
    let real = splat<V>(0),
      imaginary = real;
    for (let row = 0; row < ports; row++) {
      const x = matrix + (row * tx + port) * COMPLEX_BYTES,
        u = leftVectors + ((k * ports + row) * ports + eigenmode) * COMPLEX_BYTES;
      real = add(real, innerRe(re<V>(x), im<V>(x), re<V>(u), im<V>(u)));
      imaginary = add(imaginary, innerIm(re<V>(x), im<V>(x), re<V>(u), im<V>(u)));
    }
    put(out + port * COMPLEX_BYTES, real, imaginary);
  }
}

/** Writes, for each sub-band, the channel row of a user who combines its ports along the strongest whitened eigenmode. */
export function writeStrongestRows<V>(out: i32, beams: Eigenbeams): void {
  const forms = beams.streams.forms,
    link = forms.link;
  for (let first = 0; first < link.subbandCount; first += MATRICES_AT_ONCE) {
    const count = min(MATRICES_AT_ONCE, link.subbandCount - first);
    decompose<V>(beams, Form.Whitened, first, count);
    for (let k = 0; k < count; k++)
      writeEigenmodeRow<V>(
        out + (first + k) * link.txPorts * COMPLEX_BYTES,
        beams,
        forms.matrixAt(first + k, Form.Whitened),
        k,
        0,
      );
  }
}

/**
 * Often a stream's SINR is just its power times a gain of its own. Whitened eigenmodes are orthogonal to a receiver that
 * knows R, so that gain is λ. Plain ones arrive orthogonal, so zero-forcing and matched filtering both get λ / u* R u.
 */
@inline function needsSignatures(forms: ChannelForms, form: i32): bool {
  return (form == Form.Whitened) != forms.knowsInterference;
}

/** u* R u, with R in `covariance`, for an eigenmode of the decomposed sub-band k. */
function noiseAlong<V>(beams: Eigenbeams, k: i32, eigenmode: i32): V {
  const link = beams.streams.forms.link,
    ports = link.rxPorts,
    step = ports * COMPLEX_BYTES;
  const first = beams.leftVectors + k * ports * step + eigenmode * COMPLEX_BYTES;
  let own = splat<V>(0),
    crossed = own;
  for (let i = 0, u = first, entry = beams.covariance; i < ports; i++, u += step, entry += VECTOR_BYTES) {
    let real = splat<V>(0),
      imaginary = real;
    for (let v = first; v < u; v += step, entry += COMPLEX_BYTES) {
      real = add(real, productRe(re<V>(entry), im<V>(entry), re<V>(v), im<V>(v)));
      imaginary = add(imaginary, productIm(re<V>(entry), im<V>(entry), re<V>(v), im<V>(v)));
    }
    crossed = add(crossed, innerRe(real, imaginary, re<V>(u), im<V>(u)));
    own = mulAdd(at<V>(entry), normAt<V>(u), own);
  }
  return greater(add(own, add(crossed, crossed)), leastPivot<V>(link));
}

function writeSinrsAtUnitPower<V>(beams: Eigenbeams, form: i32, subband: i32, k: i32): void {
  const link = beams.streams.forms.link;
  if (form == Form.Plain) writeCovariance<V>(beams.covariance, link, subband);
  for (let eigenmode = 0, stream = subband * link.streams; eigenmode < link.streams; eigenmode++, stream++) {
    const eigenvalue = at<V>(beams.eigenvalues, stream);
    set(
      beams.sinrsAtUnitPower,
      stream,
      form == Form.Plain ? div(eigenvalue, noiseAlong<V>(beams, k, eigenmode)) : eigenvalue,
    );
  }
}

function writeEigenmodeSignatures<V>(beams: Eigenbeams, form: i32, subband: i32, k: i32): void {
  const forms = beams.streams.forms,
    layers = forms.link.streams,
    tx = forms.link.txPorts;
  for (let eigenmode = 0, row = beams.precoders; eigenmode < layers; eigenmode++, row += tx * COMPLEX_BYTES) {
    writeEigenmodeRow<V>(row, beams, forms.matrixAt(subband, form), k, eigenmode);
    scaleRow(row, row, 2 * tx, inverse(root(add(sumOfNorms<V>(row, tx), tiny<V>()))));
  }
  writeSignatures<V>(
    beams.signatures + subband * layers * forms.signatureBytes,
    forms,
    subband,
    beams.precoders,
    layers,
  );
}

/** Finds the eigenmodes of one `Form` of the channel. */
export function findEigenbeams<V>(beams: Eigenbeams, form: i32): void {
  const forms = beams.streams.forms,
    link = forms.link;
  for (let first = 0; first < link.subbandCount; first += MATRICES_AT_ONCE) {
    const count = min(MATRICES_AT_ONCE, link.subbandCount - first);
    decompose<V>(beams, form, first, count);
    for (let k = 0, s = first; k < count; k++, s++) {
      copy<V>(
        beams.eigenvalues + s * link.streams * VECTOR_BYTES,
        beams.gramValues + k * link.rxPorts * VECTOR_BYTES,
        link.streams,
      );
      if (needsSignatures(forms, form)) writeEigenmodeSignatures<V>(beams, form, s, k);
      else writeSinrsAtUnitPower<V>(beams, form, s, k);
    }
  }
}

/** With several users each sub-band has the same power, so the waterfilling stays within a sub-band. */
function sharePower<V>(beams: Eigenbeams, mode: i32): void {
  const link = beams.streams.forms.link,
    subbands = link.subbandCount,
    layers = link.streams,
    powers = beams.powers;
  if (mode == Mode.Full) copy<V>(powers, beams.eigenvalues, subbands * layers);
  else writeWhiteGains<V>(powers, link, beams.eigenvalues, mode);
  if (!exists(beams.streams.block.users)) waterfill<V>(powers, subbands * layers, subbands);
  else for (let s = 0; s < subbands; s++) waterfill<V>(powers + s * layers * VECTOR_BYTES, layers, 1);
}

/** After `findEigenbeams`: writes each sub-band's rate. */
export function rateEigenbeams<V>(out: i32, beams: Eigenbeams, mode: i32): void {
  const streams = beams.streams,
    link = streams.forms.link,
    layers = link.streams,
    bytes = streams.forms.signatureBytes;
  const bySignatures = needsSignatures(streams.forms, mode == Mode.Full ? Form.Whitened : Form.Plain);
  let conditionEstimate = splat<V>(0);
  sharePower<V>(beams, mode);
  for (let first = 0; first < link.subbandCount; first += MATRICES_AT_ONCE) {
    const count = min(MATRICES_AT_ONCE, link.subbandCount - first);
    for (let s = first, index = 0, stream = first * layers; s < first + count; s++) {
      const greatest = at<V>(beams.eigenvalues, stream),
        noise = mode == Mode.Full ? splat<V>(1) : at<V>(link.whitePowers, s);
      for (const end = stream + layers; stream < end; index++, stream++) {
        const power = at<V>(beams.powers, stream);
        if (bySignatures)
          scaleRow(
            streams.signatures + index * bytes,
            beams.signatures + stream * bytes,
            bytes / VECTOR_BYTES,
            root(power),
          );
        else set(streams.sinrs, index, mul(power, at<V>(beams.sinrsAtUnitPower, stream)));
        // An eigenvalue is known to within the rounding of the greatest.
        conditionEstimate = add(conditionEstimate, div(greatest, add(at<V>(beams.eigenvalues, stream), noise)));
      }
    }
    if (bySignatures)
      conditionEstimate = add(conditionEstimate, rateStreams<V>(out + first * VECTOR_BYTES, streams, count, layers));
    else sumStreamRates<V>(out + first * VECTOR_BYTES, streams, count, layers);
  }
  checkPrecision(link, conditionEstimate);
}
