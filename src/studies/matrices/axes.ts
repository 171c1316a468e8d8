// What each axis of a stored array of matrices means.
import { InputError } from '../../errors.js';
import { quote } from '../../scenario/keys.js';

export const AXES = ['snapshot', 'subband', 'rx', 'tx', 'complex'] as const;

/** An `unused` axis has the length 1. */
export type Axis = (typeof AXES)[number] | 'unused';

const SPELLINGS: Record<(typeof AXES)[number], RegExp> = {
  snapshot: /^(snapshots?|time|samples?|steps?|slots?|batch|users?)$/,
  subband: /^(subbands?|subcarriers?|frequency|freq)$/,
  rx: /^rx$/,
  tx: /^tx$/,
  complex: /^complex$/,
};

/** Reads a list such as `rx,tx,subband`. */
export function parseAxes(text: string): Axis[] {
  const words =
    text
      .toLowerCase()
      .replace(/[-_()]/g, '')
      .match(/[^\s,]+/g) ?? [];
  const axes = words.flatMap((word) => AXES.filter((axis) => SPELLINGS[axis].test(word)));
  const isOnce = axes.every((axis, at) => axis === 'snapshot' || axes.indexOf(axis) === at);
  if (axes.length === words.length && isOnce && axes.includes('rx') && axes.includes('tx')) return axes;
  const advice =
    'It must name rx and tx, and may name subband and complex, each once, and snapshot any number of times';
  throw new InputError(`--axes is ${quote(text)}. ${advice}, such as snapshot,rx,tx.`, 'axes');
}

export const defaultAxes = (isMatlab: boolean): Axis[] =>
  isMatlab ? ['rx', 'tx', 'subband', 'snapshot'] : ['snapshot', 'subband', 'rx', 'tx'];

/** An array with fewer dimensions than there are axes lacks the snapshots first, and then the sub-bands. */
export function axesFor(dimensions: number, axes: Axis[]): Axis[] {
  const fewer = (own: Axis[], lacking: Axis) =>
    own.length > dimensions ? own.filter((axis) => axis !== lacking) : own;
  return fewer(fewer(axes, 'snapshot'), 'subband');
}

/** Gives names to the first of the dimensions of length 1, as far as they reach, and leaves the other such ones unused. */
function nameEarliest(shape: number[], axes: Axis[]): Axis[] {
  let [spare, next] = [axes.length - shape.filter((length) => length !== 1).length, 0];
  return shape.map((length) => (length !== 1 || spare-- > 0 ? axes[next++] : 'unused'));
}

/**
 * The ways to lay `axes` over more dimensions, by leaving out some of length 1. There is none if too few have that length,
 * and there are two, the extremes, if it matters which are left out.
 */
export function alignments(shape: number[], axes: Axis[]): Axis[][] {
  if (shape.filter((length) => length !== 1).length > axes.length) return [];
  const [early, late] = [nameEarliest(shape, axes), nameEarliest(shape.toReversed(), axes.toReversed()).toReversed()];
  return shape.every((length, at) => length === 1 || early[at] === late[at]) ? [early] : [early, late];
}

/** Orders in common use, and whose they are. */
const LAYOUTS: [axes: string, owner?: string][] = [
  ['rx,tx'],
  ['tx,rx'],
  ['snapshot,rx,tx', 'DeepMIMO with one sub-band'],
  ['rx,tx,snapshot'],
  ['subband,rx,tx'],
  ['rx,tx,subband'],
  ['snapshot,rx,tx,subband', 'DeepMIMO'],
  ['snapshot,subband,rx,tx'],
  ['rx,tx,subband,snapshot'],
  ['subband,snapshot,rx,tx', "MATLAB's 5G Toolbox"],
  ['snapshot,snapshot,subband,rx,tx', 'a time series'],
  ['rx,tx,subband,snapshot,snapshot', 'a time series in MATLAB'],
  ['snapshot,snapshot,rx,snapshot,tx,snapshot,subband', 'Sionna'],
];

/** Those with as many axes as the shape. Real numbers may have an axis for the two parts, last or after the snapshots. */
export function likelyLayouts(shape: number[], isComplex: boolean): { axes: Axis[]; owner?: string }[] {
  const layouts = LAYOUTS.map(([text, owner]) => ({ axes: text.split(',') as Axis[], owner }));
  const withParts = (at: number) =>
    layouts
      .filter(({ axes }) => !isComplex && shape[at] === 2 && axes[0] === 'snapshot')
      .map(({ axes }) => ({ axes: axes.toSpliced(at, 0, 'complex') }));
  return [...withParts(shape.length - 1), ...withParts(1), ...layouts].filter(
    ({ axes }) => axes.length === shape.length,
  );
}
