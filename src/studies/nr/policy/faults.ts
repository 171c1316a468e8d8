// How a policy's mistakes are found and told.
import { InputError } from '../../../errors.js';
import { quote } from '../../../scenario/tree.js';
import type { Moment, Tensor } from './contract.js';

/** Its message goes on from "the policy". */
export class PolicyFault extends Error {}

/** @param fault It goes on from "the policy". */
export const policyError = ({ name }: { name: string }, { drop, slot, sector }: Moment, fault: string): InputError =>
  new InputError(`In slot ${slot} of drop ${drop}, at sector ${sector}, the policy ${name} ${fault}`, 'policy');

/** Has `take` act on what a policy returned, and names the moment of any fault. */
export function takeAnswer(policy: { name: string }, moment: Moment, take: () => void): void {
  try {
    take();
  } catch (error) {
    throw error instanceof PolicyFault ? policyError(policy, moment, error.message) : error;
  }
}

export const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || ArrayBuffer.isView(value);

/** A value of any type, in a few words. */
export function shown(value: unknown): string {
  if (value === undefined || value === null) return 'nothing';
  if (isList(value)) return `a list of ${value.length}`;
  if (typeof value === 'string') return quote(value);
  return typeof value === 'object' || typeof value === 'function' ? `one ${typeof value}` : String(value);
}

/** @param what It goes on from "the policy", such as `gave user 3 a grant`. */
export function checkFields(value: object, fields: readonly string[], what: string): void {
  const unknown = Object.keys(value).find((field) => !fields.includes(field));
  if (unknown !== undefined)
    throw new PolicyFault(`${what} with the unknown field ${quote(unknown)}. Its fields are ${fields.join(', ')}.`);
}

/** A tensor's axes, with each one's length. A name in place of a length stands for any. */
export interface WantedShape {
  axes: string;
  lengths: (number | string)[];
}

/** It gives doubles, so that the loops over them stay fast. `what` is as for `checkFields`, and `hint` may explain a NaN. */
export function checkedTensor(value: unknown, { axes, lengths }: WantedShape, what: string, hint = ''): Tensor {
  const { shape: given, data } = (value ?? {}) as Partial<Tensor<unknown>>;
  if (!isList(given) || !isList(data))
    throw new PolicyFault(`${what} that is not a tensor. A tensor is { shape, data }.`);
  const shape = Array.from(given);
  const fits = (length: number | string, axis: number): boolean =>
    typeof length === 'string' ? Number.isInteger(shape[axis]) : shape[axis] === length;
  if (shape.length !== lengths.length || !lengths.every(fits)) {
    const wanted = `It must be (${axes}), which here is [${lengths.join(', ')}].`;
    throw new PolicyFault(`${what} of the shape [${shape.join(', ')}]. ${wanted}`);
  }
  const length = shape.reduce((product, own) => product * own, 2);
  if (data.length !== length) {
    const wanted = `Its shape needs ${length}, with real and imaginary parts interleaved.`;
    throw new PolicyFault(`${what} with ${data.length} numbers. ${wanted}`);
  }
  for (let index = 0; index < length; index++) {
    if (Number.isFinite(data[index])) continue;
    const place = `${axes.split(',')[0]} ${Math.floor((index * shape[0]) / length)}`;
    throw new PolicyFault(`${what} that holds ${shown(data[index])} on ${place}.${hint}`);
  }
  return { shape, data: data instanceof Float64Array ? data : new Float64Array(data as ArrayLike<number>) };
}
