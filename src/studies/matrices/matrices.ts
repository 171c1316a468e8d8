// A file's array as channels or covariances: what its axes are, and whether its shape can be used.
import { InputError } from '../../errors.js';
import { ownShape, shapeText, type ArrayFile, type StoredArray } from '../../scenario/arrays/stored.js';
import { LIMITS } from '../../scenario/limits.js';
import { alignments, axesFor, defaultAxes, likelyLayouts, type Axis } from './axes.js';
import { chooseArray, sourceOf } from './choose.js';
import { sizesOf, stackOf, type Stack } from './stack.js';

/** How an array was read. */
export interface Reading {
  file: string;
  variable?: string;
  shape: number[];
  axes: Axis[];
}

export type Matrices = Stack & { reading: Reading; file: ArrayFile; array: StoredArray };

const MOST = { subband: LIMITS.subbands[1], rx: LIMITS.msAntennas[1], tx: LIMITS.bsAntennas[1] };

function limitFault(sizes: Stack['sizes']): string | undefined {
  const [axis, most] = Object.entries(MOST).find(([own, limit]) => sizes[own as keyof typeof MOST] > limit) ?? [];
  return axis && `The limit on ${axis} is ${most}`;
}

/** Other orders that the shape allows, to end a sentence that names `--axes`. */
function otherOrders(file: ArrayFile, array: StoredArray, read: Axis[]): string {
  const shape = ownShape(array);
  // MATLAB keeps a matrix's own axes first.
  const isUsual = ({ axes }: { axes: Axis[] }): number => Number(file.format === 'mat' && axes[0] === 'rx');
  const others = likelyLayouts(shape, array.isComplex)
    .sort((one, other) => isUsual(other) - isUsual(one))
    .filter(({ axes }) => axes.some((axis, at) => axis !== read[at]) && !limitFault(sizesOf(shape, axes)))
    .map(({ axes, owner }) => axes.join() + (owner ? ` (${owner})` : ''));
  return others.length > 0 ? `, such as ${others.join(' or ')}` : '';
}

const faultOf = (file: ArrayFile, array: StoredArray, axes: Axis[], advice: string) =>
  new InputError(`${sourceOf(file, array)} is ${shapeText(array.shape)}, read as (${axes.join(', ')}). ${advice}.`);

/** A name for each of the array's axes. Cells are snapshots, whether or not `named` has an axis for them. */
function placeAxes(file: ArrayFile, array: StoredArray, named: Axis[], isGiven: boolean): Axis[] {
  const shape = ownShape(array);
  const namesCells = array.cells && named.length > shape.length && named.includes('snapshot');
  const axes = namesCells ? named.toSpliced(named.lastIndexOf('snapshot'), 1) : named;
  // MATLAB drops the last axes where their length is 1.
  const isMatch = shape.length === axes.length || (file.format === 'mat' && shape.length < axes.length);
  const ways = isMatch ? [axes] : isGiven && shape.length > axes.length ? alignments(shape, axes) : [];
  if (ways.length === 1) return array.cells ? ways[0].toSpliced(shape.length, 0, 'snapshot') : ways[0];
  const inFull = ways.map((way) => way.join().replaceAll('unused', 'snapshot')).join(' or ');
  const advice =
    ways.length > 1
      ? `It matters which axes of length 1 are left out. Name them all with --axes, such as ${inFull}`
      : `That is ${shape.length} axes, not ${axes.length}. Name them with --axes${otherOrders(file, array, axes)}`;
  throw faultOf(file, array, named, advice);
}

function open(
  file: ArrayFile,
  array: StoredArray,
  axes: Axis[],
  isFirstFastest: boolean,
  check: typeof limitFault,
): Matrices {
  const [{ name, shape, pair, isComplex }, sizes] = [array, sizesOf(array.shape, axes)];
  const advice =
    (shape.includes(0) && 'It is empty') ||
    (axes.includes('complex') && isComplex && 'Its entries are complex already, so leave complex out of --axes') ||
    (axes.includes('complex') && sizes.complex !== 2 && 'The axis complex must have the length 2') ||
    check(sizes);
  if (advice) throw faultOf(file, array, axes, advice);
  const variable = pair ? `${pair[0].name} + j ${pair[1].name}` : name;
  return {
    ...stackOf(array, { axes, source: sourceOf(file, array), origin: file.format === 'mat' ? 1 : 0, isFirstFastest }),
    array,
    file,
    reading: { file: file.path, ...(variable && { variable }), shape, axes },
  };
}

export function openChannel(file: ArrayFile, name?: string, given?: Axis[]): Matrices {
  const array = chooseArray(file, 'channel', name);
  const named = given ?? axesFor(ownShape(array).length, defaultAxes(file.format === 'mat'));
  const axes = placeAxes(file, array, named, given !== undefined);
  return open(file, array, axes, array.columnMajor, (sizes) => {
    const fault = limitFault(sizes);
    return fault && `${fault}. If the axes are in another order, give --axes${otherOrders(file, array, axes)}`;
  });
}

/** For a channel whose axes were not given. */
export const assumedAxesRemark = ({ file, array, reading: { axes } }: Matrices): string =>
  `The order of the axes was assumed to be (${axes.join(', ')}). For another, give --axes${otherOrders(file, array, axes)}.`;

/** Its axes are the channel's, with columns in the place of tx. One snapshot or sub-band stands for all. */
export function openCovariance(file: ArrayFile, name: string | undefined, channel: Matrices, given?: Axis[]): Matrices {
  const array = chooseArray(file, 'covariance', name);
  const [dimensions, all] = [ownShape(array).length, given ?? defaultAxes(file.format === 'mat')];
  const own = all
    .filter((axis) => channel.reading.axes.includes(axis) || dimensions > channel.reading.axes.length)
    .filter((axis) => axis !== 'complex' || (!array.isComplex && dimensions >= all.length));
  // Rows come before columns, even where the channel has tx before rx.
  const sides: Axis[] = ['rx', 'tx'];
  const named = axesFor(dimensions, own).map((axis) => (axis === 'rx' || axis === 'tx' ? sides.shift()! : axis));
  const { snapshot, subband, rx } = channel.sizes;
  return open(file, array, placeAxes(file, array, named, given !== undefined), channel.array.columnMajor, (sizes) => {
    const fits = [1, snapshot].includes(sizes.snapshot) && [1, subband].includes(sizes.subband);
    if (fits && sizes.rx === rx && sizes.tx === rx) return undefined;
    return `A covariance must be ${rx} × ${rx}, for one or all of the ${snapshot} snapshots and ${subband} sub-bands`;
  });
}
