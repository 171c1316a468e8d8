import type * as z from 'zod';
import { MimocellError } from '../../errors.js';

export function checked<Value>(schema: z.ZodType<Value>, value: unknown, what: string): Value {
  const { data, error } = schema.safeParse(value);
  if (!error) return data;
  throw new MimocellError(`${what} is malformed at ${error.issues[0].path.join('.') || 'its top'}.`);
}
