// Which array of a file holds the matrices, and whether its shape can be used.
import { InputError } from '../../errors.js';
import { quote } from '../../scenario/keys.js';
import { LIMITS } from '../../scenario/limits.js';
import { sizeOf, type StoredArray } from '../arrays/stored.js';
import { axesFor, defaultAxes, type Axis } from './axes.js';
import { sizesOf, stackOf, type Stack } from './stack.js';

interface File {
  path: string;
  format: string;
  arrays: StoredArray[];
}

/** How an array was read. */
export interface Reading {
  file: string;
  variable?: string;
  shape: number[];
  axes: Axis[];
}

export type Matrices = Stack & { reading: Reading };

const USUAL_NAMES = { channel: /^(h|channels?)$/i, covariance: /^(r|cov|covariance)$/i };
const MOST: Partial<Record<Axis, number>> = {
  subband: LIMITS.subbands[1],
  rx: LIMITS.msAntennas[1],
  tx: LIMITS.bsAntennas[1],
};

const shapeText = (shape: number[]): string => shape.join(' × ') || 'one number';
const sourceOf = ({ path }: File, { name }: StoredArray): string => (name ? `${name} in ${path}` : path);

function chooseArray(file: File, role: keyof typeof USUAL_NAMES, name?: string): StoredArray {
  const { path, arrays } = file;
  const matrices = arrays.filter(({ holds, shape }) => !holds && shape.length >= 2 && sizeOf(shape) > 1);
  // MATLAB's vectors have two dimensions too.
  const nonVectors = matrices.filter(({ shape }) => !shape.includes(sizeOf(shape)));
  const choices =
    name === undefined
      ? [arrays, arrays.filter((array) => USUAL_NAMES[role].test(array.name)), matrices, nonVectors]
      : [arrays.filter((array) => array.name === name)];
  const [array] = choices.find(({ length }) => length === 1) ?? [];
  if (array?.holds)
    throw new InputError(`${sourceOf(file, array)} holds ${array.holds}. Save the matrices as an array of numbers.`);
  if (array) return array;
  if (file.format === 'npy') throw new InputError(`${path} holds one array, without a name. Leave ${quote(name)} out.`);
  if (arrays.length === 0) throw new InputError(`${path} holds no arrays.`);
  if (name === undefined && ['taps', 'delays'].every((own) => arrays.some((each) => each.name === own))) {
    throw new InputError(`${path} holds taps, and no H. Export it again with mimocell channels --response.`);
  }
  const list = arrays.slice(0, 20).map((each) => `${each.name} (${each.holds ?? shapeText(each.shape)})`);
  const how = role === 'channel' ? 'with --variable' : 'as FILE:NAME';
  throw new InputError(`${path} holds ${list.join(', ')}${name ? `, and no ${name}` : ''}. Name the ${role} ${how}.`);
}

function open(
  file: File,
  array: StoredArray,
  axes: Axis[],
  check: (sizes: Stack['sizes']) => string | undefined,
): Matrices {
  const { name, shape } = array;
  const isMatlab = file.format === 'mat';
  // MATLAB drops the last axes where their length is 1.
  const isMatch = shape.length === axes.length || (isMatlab && shape.length < axes.length);
  const advice = !isMatch
    ? `That is ${shape.length} axes, not ${axes.length}`
    : shape.includes(0)
      ? 'It is empty'
      : check(sizesOf(shape, axes));
  const source = sourceOf(file, array);
  if (advice) throw new InputError(`${source} is ${shapeText(shape)}, read as (${axes.join(', ')}). ${advice}.`);
  return {
    ...stackOf(array, axes, source, isMatlab ? 1 : 0),
    reading: { file: file.path, ...(name && { variable: name }), shape, axes },
  };
}

export function openChannel(file: File, name?: string, given?: Axis[]): Matrices {
  const array = chooseArray(file, 'channel', name);
  return open(file, array, given ?? axesFor(array.shape.length, defaultAxes(file.format === 'mat')), (sizes) => {
    const [axis, most] = Object.entries(MOST).find(([own, limit]) => sizes[own as Axis] > limit) ?? [];
    return axis && `The limit on ${axis} is ${most}. If the axes are in another order, give --axes`;
  });
}

/** Its axes are the channel's, with columns in the place of tx. One snapshot or sub-band stands for all. */
export function openCovariance(file: File, name: string | undefined, channel: Matrices, given?: Axis[]): Matrices {
  const array = chooseArray(file, 'covariance', name);
  const own = (given ?? defaultAxes(file.format === 'mat')).filter(
    (axis) => channel.reading.axes.includes(axis) || array.shape.length > channel.reading.axes.length,
  );
  // Rows come before columns, even where the channel has tx before rx.
  const sides: Axis[] = ['rx', 'tx'];
  const axes = axesFor(array.shape.length, own).map((axis) => (axis === 'rx' || axis === 'tx' ? sides.shift()! : axis));
  const { snapshot, subband, rx } = channel.sizes;
  return open(file, array, axes, (sizes) => {
    const fits = [1, snapshot].includes(sizes.snapshot) && [1, subband].includes(sizes.subband);
    if (fits && sizes.rx === rx && sizes.tx === rx) return undefined;
    return `A covariance must be ${rx} × ${rx}, for one or all of the ${snapshot} snapshots and ${subband} sub-bands`;
  });
}
