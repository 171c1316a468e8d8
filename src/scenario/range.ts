import * as z from 'zod';
import { InputError } from '../errors.js';
import { log10, pow10 } from '../math/portable-math.js';
import { LIMITS } from './limits.js';
import { splitQuantity, type Quantity } from './units.js';

/** Values from `from` to `to`: every `step` (1 by default), or `count` of them on a linear or logarithmic scale. */
export interface Range {
  from: Quantity;
  to: Quantity;
  step?: Quantity;
  count?: number;
  scale?: 'linear' | 'log';
}

const quantity = z.union([z.number(), z.string()]);

export const rangeSchema = z.strictObject({
  from: quantity,
  to: quantity,
  step: quantity.optional(),
  count: z.int().min(2).optional(),
  scale: z.enum(['linear', 'log']).optional(),
});

/** Reads `1..4`, `0..1:0.25` (a step), `0..1:lin5` or `0.1..10:log5` (a count). Undefined for any other text. */
export function parseRange(text: string): Range | undefined {
  const match = /^([^:,]+?)\.\.([^:,.][^:,]*)(?::\s*(lin|log)?([^:,]+))?$/.exec(text.slice(0, 300).trim());
  if (!match) return undefined;
  const [, from, to, scale, last] = match;
  return scale
    ? { from, to, count: Number(last), scale: scale === 'log' ? 'log' : 'linear' }
    : { from, to, step: last };
}

export function expandRange(key: string, range: unknown): Quantity[] {
  const fault = (advice: string) => new InputError(`The range of ${key} ${advice}.`, `sweep.${key}`);
  const parsed = rangeSchema.safeParse(range).data;
  if (!parsed) throw fault('takes from, to, and either a step or a count of 2 or more with a scale (linear or log)');
  const parts = [parsed.from, parsed.to, parsed.step ?? 1].map((end) => {
    const part = splitQuantity(end);
    if (!part || !Number.isFinite(part.value)) throw fault(`has ${JSON.stringify(end)} where a number should be`);
    return part;
  });
  const [from, to, stride] = parts.map(({ value }) => value);
  const unit = parts[1].unit || parts[0].unit || (parts[2].unit === 'dB' ? '' : parts[2].unit);
  const isStepInDb = parts[2].unit === 'dB' && unit.startsWith('dB');
  if (parts.slice(0, isStepInDb ? 2 : 3).some((part) => part.unit && part.unit !== unit)) {
    throw fault('must be in one unit throughout');
  }
  if (parsed.step !== undefined && parsed.count !== undefined) throw fault('takes a step or a count, not both');
  const isLog = parsed.scale === 'log';
  if (isLog && !(parsed.count && from > 0 && to > 0))
    throw fault('is logarithmic, so it needs a count and ends above 0');
  if (stride === 0 || (stride < 0 && to > from)) throw fault('has a step that never reaches its end');

  const step = parsed.count ? (to - from) / (parsed.count - 1) : Math.sign(to - from) * Math.abs(stride);
  const count = parsed.count ?? Math.floor(Math.abs((to - from) / stride) + 1e-9) + 1;
  if (count > LIMITS.sweepPoints) throw fault(`has ${count} values. A sweep has at most ${LIMITS.sweepPoints} points`);
  return Array.from({ length: count }, (_, index) => {
    const exact = isLog ? from * pow10((log10(to / from) * index) / (count - 1)) : from + index * step;
    const value = !isLog && Math.abs(exact) < 1e-12 * Math.abs(step) ? 0 : Number(exact.toPrecision(12));
    return unit && unit !== 'λ' ? `${value} ${unit}` : value;
  });
}
