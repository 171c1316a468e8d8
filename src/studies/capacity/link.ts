// The capacity of one link, from the user's own matrices.
import { InputError } from '../../errors.js';
import type { Kernel } from '../../kernel/kernel.js';
import { computeRates, type CheckedLink } from '../../kernel/link-rates.js';
import { CSIT_MODES, type Csit } from '../../radio/model/setup.js';
import { isTree, quote } from '../../scenario/keys.js';
import { LIMITS, type Bounds } from '../../scenario/limits.js';
import type { ComplexArray } from './channels/complex-array.js';
import { linkFault } from './channels/link-fault.js';

export interface Link {
  /** [subbands, rx, tx], scaled so that a sub-band's mean power budget is 1. */
  channel: ComplexArray;
  /** [subbands, rx, rx], of noise and interference together. The identity by default. */
  covariance?: ComplexArray;
}

/** In b/s/Hz. */
export type LinkRates = Record<Csit, number>;

/** Relative to the diagonal. It lets through matrices that were rounded to single precision. */
const HERMITIAN_TOLERANCE = 1e-5;

function checkedData(name: string, array: ComplexArray, axes: [name: string, bounds: Bounds][]): Float64Array {
  const fault = (part: string, advice: string) => new InputError(`${name}.${part} ${advice}.`, `${name}.${part}`);
  const { shape, data } = (array ?? {}) as Partial<ComplexArray>;
  const fits = (size: number, [least, most]: Bounds) => Number.isInteger(size) && size >= least && size <= most;
  if (!Array.isArray(shape) || shape.length !== 3 || !axes.every(([, bounds], axis) => fits(shape[axis], bounds))) {
    const sizes = axes.map(([axis, [least, most]]) => `${axis} (${least === most ? least : `${least} to ${most}`})`);
    throw fault('shape', `is ${quote(shape)}. It must be [${sizes.join(', ')}]`);
  }
  const length = 2 * shape[0] * shape[1] * shape[2];
  if (data?.length !== length) {
    throw fault(
      'data',
      `has ${data?.length ?? 'no'} numbers. It needs ${length}: each entry's real and imaginary part`,
    );
  }
  for (let index = 0; index < length; index++) {
    if (!Number.isFinite(data[index]))
      throw fault('data', `has ${quote(data[index])} at ${index}, not a finite number`);
  }
  return Float64Array.from(data);
}

function checkedCovariance(covariance: ComplexArray, subbands: number, rx: number): Float64Array {
  const data = checkedData('covariance', covariance, [
    ['subbands', [subbands, subbands]],
    ['rx', [rx, rx]],
    ['rx', [rx, rx]],
  ]);
  for (let subband = 0; subband < subbands; subband++) {
    const at = (row: number, column: number): number => 2 * ((subband * rx + row) * rx + column);
    for (let row = 0; row < rx; row++) {
      for (let column = 0; column <= row; column++) {
        const [lower, upper] = [at(row, column), at(column, row)];
        const gap = Math.abs(data[lower] - data[upper]) + Math.abs(data[lower + 1] + data[upper + 1]);
        if (gap <= HERMITIAN_TOLERANCE * (Math.abs(data[at(row, row)]) + Math.abs(data[at(column, column)]))) continue;
        const entries = `(${row}, ${column}) must be ${row === column ? 'real' : `the conjugate of (${column}, ${row})`}`;
        throw new InputError(`covariance is not Hermitian: in sub-band ${subband}, ${entries}.`, 'covariance');
      }
    }
  }
  return data;
}

/** A copy of the link, which its owner may then change. */
function checkedLink(link: Link): CheckedLink {
  const stray = isTree(link) && Object.keys(link).find((key) => key !== 'channel' && key !== 'covariance');
  if (stray) throw new InputError(`Unknown key ${quote(stray)}. A link has a channel and a covariance.`, stray);
  const channel = checkedData('channel', link?.channel, [
    ['subbands', LIMITS.subbands],
    ['rx', LIMITS.msAntennas],
    ['tx', LIMITS.bsAntennas],
  ]);
  const [subbands, rx, tx] = link.channel.shape;
  const covariance = link.covariance === undefined ? undefined : checkedCovariance(link.covariance, subbands, rx);
  return { shape: { subbands, rx, tx }, channel, covariance };
}

/** `compute` may do the arithmetic elsewhere, such as in a worker. */
export async function rateLink(
  loadKernel: () => Kernel | Promise<Kernel>,
  link: Link,
  compute = computeRates,
): Promise<LinkRates> {
  const checked = checkedLink(link);
  const rates = await compute(await loadKernel(), checked);
  if (rates.every(Number.isFinite)) return Object.fromEntries(CSIT_MODES.map((m, at) => [m, rates[at]])) as LinkRates;
  throw linkFault(checked.shape.rx, checked.covariance);
}
