// What each axis of a stored array of matrices means.
import { InputError } from '../../errors.js';
import { quote } from '../../scenario/keys.js';

export const AXES = ['snapshot', 'subband', 'rx', 'tx'] as const;
export type Axis = (typeof AXES)[number];

const SPELLINGS: Record<Axis, RegExp> = {
  snapshot: /^(snapshots?|time|samples?)$/,
  subband: /^(subbands?|subcarriers?|frequency|freq)$/,
  rx: /^rx$/,
  tx: /^tx$/,
};

/** Reads a list such as `rx,tx,subband`. */
export function parseAxes(text: string): Axis[] {
  const words =
    text
      .toLowerCase()
      .replace(/[-_()]/g, '')
      .match(/[^\s,]+/g) ?? [];
  const axes = words.flatMap((word) => AXES.filter((axis) => SPELLINGS[axis].test(word)));
  if (new Set(axes).size === words.length && axes.includes('rx') && axes.includes('tx')) return axes;
  const advice = 'It must name rx and tx, and may name snapshot and subband, each once, such as snapshot,rx,tx.';
  throw new InputError(`--axes is ${quote(text)}. ${advice}`, 'axes');
}

export const defaultAxes = (isMatlab: boolean): Axis[] => (isMatlab ? ['rx', 'tx', 'subband', 'snapshot'] : [...AXES]);

/** An array with fewer dimensions than there are axes lacks the snapshots first, and then the sub-bands. */
export function axesFor(dimensions: number, axes: Axis[]): Axis[] {
  const lacking = AXES.slice(0, 2)
    .filter((axis) => axes.includes(axis))
    .slice(0, Math.max(0, axes.length - dimensions));
  return axes.filter((axis) => !lacking.includes(axis));
}
