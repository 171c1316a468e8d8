// Which array of a file holds the matrices.
import { InputError } from '../../errors.js';
import { areAlike, joinParts, nestedArrays, withPairsJoined } from '../../scenario/arrays/parts.js';
import { ownShape, shapeText, sizeOf, type ArrayFile, type StoredArray } from '../../scenario/arrays/stored.js';
import { quote } from '../../scenario/keys.js';

/** Also as the last part of a nested name. */
const USUAL_NAMES = { channel: /(^|[./])(h|channels?)$/i, covariance: /(^|[./])(r|cov|covariance)$/i };
const MOST_LISTED = 20;

type Role = keyof typeof USUAL_NAMES;

export const sourceOf = ({ path }: ArrayFile, { name }: StoredArray): string => (name ? `${name} in ${path}` : path);

/** The arrays at the top of a file, or else also those within the holders that pass a test. Holders are opened only so. */
function arraysOf({ path, arrays }: ArrayFile, opens: (holder: StoredArray) => boolean = () => false): StoredArray[] {
  const opened = new Set(arrays.filter((array) => array.members && opens(array)));
  return withPairsJoined([...arrays.filter((array) => !opened.has(array)), ...nestedArrays(path, [...opened])]);
}

/** `/group/H` and `group.H` are one name. */
const dotted = (name: string): string => name.replace(/^\//, '').replaceAll('/', '.');

/** The array of this name, or all those within the struct or group of this name. */
export function arraysNamed(file: ArrayFile, name: string): StoredArray[] {
  const wanted = dotted(name);
  const arrays = arraysOf(file, (holder) => wanted.startsWith(dotted(holder.name)));
  const found = arrays
    .flatMap((array) => [array, ...(array.pair ?? []), ...(array.cells ?? [])])
    .find((array) => dotted(array.name) === wanted);
  return found ? [found] : arrays.filter((array) => dotted(array.name).startsWith(`${wanted}.`));
}

function likeliest(arrays: StoredArray[], role: Role): StoredArray | undefined {
  const matrices = arrays.filter(({ holds, shape }) => !holds && shape.length >= 2 && sizeOf(shape) > 1);
  // MATLAB's vectors have two dimensions too.
  const nonVectors = matrices.filter((array) => !ownShape(array).includes(sizeOf(ownShape(array))));
  const usual = arrays.filter(({ name }) => USUAL_NAMES[role].test(name));
  // A real vector beside a struct is more likely its frequencies than the channel.
  const isAside = arrays.some(({ members }) => members) && !matrices[0]?.isComplex;
  return [arrays, usual, isAside ? [] : matrices, nonVectors].find(({ length }) => length === 1)?.[0];
}

/** From `REAL,IMAGINARY`. */
function namedPair(file: ArrayFile, name: string): StoredArray | undefined {
  const [[real], [imaginary] = [], other] = name.split(',', 3).map((part) => arraysNamed(file, part.trim()));
  if (!real || !imaginary || other) return undefined;
  if (areAlike(real, imaginary) && !real.isComplex && !imaginary.isComplex) return joinParts(name, real, imaginary);
  throw new InputError(
    `${name} in ${file.path} must be real arrays of one shape, to be the two parts of a complex one.`,
  );
}

function findArray(file: ArrayFile, role: Role, name?: string): StoredArray | undefined {
  if (name !== undefined) return likeliest(arraysNamed(file, name), role) ?? namedPair(file, name);
  const top = likeliest(arraysOf(file), role);
  if (top) return top.members ? likeliest(arraysNamed(file, top.name), role) : top;
  return likeliest(
    arraysOf(file, () => true),
    role,
  );
}

export function chooseArray(file: ArrayFile, role: Role, name?: string): StoredArray {
  const [{ path, arrays }, array] = [file, findArray(file, role, name)];
  if (array?.holds) {
    const advice =
      array.cells && !array.cells[0].holds
        ? `Name one, such as ${array.cells[0].name}`
        : 'Save the matrices as an array of numbers';
    throw new InputError(`${sourceOf(file, array)} holds ${array.holds}. ${advice}.`);
  }
  if (array) return array;
  if (file.format === 'npy') throw new InputError(`${path} holds one array, without a name. Leave ${quote(name)} out.`);
  if (name === undefined && ['taps', 'delays'].every((own) => arrays.some((each) => each.name === own))) {
    throw new InputError(`${path} holds taps, and no H. Export it again with mimocell channels --response.`);
  }
  const all = arraysOf(file, () => true);
  if (all.length === 0) throw new InputError(`${path} holds no arrays.`);
  const list = all.slice(0, MOST_LISTED).map((each) => `${each.name} (${each.holds ?? shapeText(each.shape)})`);
  const [more, how] = [all.length > MOST_LISTED ? ', …' : '', role === 'channel' ? 'with --variable' : 'as FILE:NAME'];
  const lack = name ? `, and no ${name}` : '';
  throw new InputError(`${path} holds ${list.join(', ')}${more}${lack}. Name the ${role} ${how}.`);
}
