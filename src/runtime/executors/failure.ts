// An error as it crosses from a thread, a Web Worker or a queue's worker, which do not keep its class.
import { InputError } from '../../errors.js';

export interface Failure {
  name?: string;
  message: string;
  key?: string;
}

export const toFailure = ({ name, message, key }: Failure): Failure => ({ name, message, key });

/** Bad input would fail anywhere, so it reaches the caller as it was thrown, without a word on where. */
export const asInputError = ({ name, message, key }: Failure): InputError | undefined =>
  name === 'InputError' ? new InputError(message, key) : undefined;
