// Finished runs that are kept for comparison. All tabs share them, and only their removal is a step of the history.
import { useEffect, useState } from 'preact/hooks';
import * as z from 'zod';
import { hashOf } from '../../radio/model/sectors.js';
import type { Scenario } from '../../scenario/schema.js';
import { getKey, isTree } from '../../scenario/tree.js';
import type { Result } from '../../studies/capacity/result.js';
import { migrateResult } from '../../studies/migrations.js';
import type { SystemResult } from '../../studies/nr/results/result.js';
import { settingsOf, settingText } from '../settings.js';
import { sourceSchema, type Source } from './state.js';
import { localRecord } from './storage.js';

export type Pinnable = Result | SystemResult;

export const pinSchema = z.object({
  id: z.number(),
  source: sourceSchema,
  /** The keys that the visitor set. */
  keys: z.array(z.string()),
  result: z
    .custom<Pinnable>((result) => isTree(result) && isTree(result.scenario) && isTree(result.distributions))
    .transform(migrateResult),
});
export type Pin = z.infer<typeof pinSchema>;
export type NamedPin<Outcome = Pinnable> = Omit<Pin, 'result'> & { name: string; result: Outcome };

/** What figures call the run that is not pinned. */
export const PRESENT_NAME = 'Now';

const record = localRecord('pins', z.array(pinSchema));

export const pinId = ({ scenario, kernel }: Pinnable): number => hashOf(JSON.stringify([scenario, kernel.numerics]));

export function toPin({ text, filled, opened, embedded }: Source, own: Scenario, result: Pinnable): Pin {
  const keys = settingsOf(own).flatMap(([key]) => (key === 'title' ? [] : [key]));
  // The source finds the files again, and a browser has little room.
  const lean = { ...result, scenario: { ...result.scenario, files: undefined } } as Pinnable;
  return { id: pinId(result), source: { text, filled, opened, embedded }, keys, result: lean };
}

/** A name is the title and what tells the pin from others of that title. Without a title, it is all that was set. */
function named(pins: Pin[]): NamedPin[] {
  const taken = new Set([PRESENT_NAME]);
  const textOf = ({ result }: Pin, key: string) => settingText(key, getKey(result.scenario, key) ?? 'unset');
  return pins.map((pin) => {
    const { title } = pin.result.scenario;
    const namesakes = pins.filter(({ result }) => result.scenario.title === title);
    const differs = (key: string): boolean => namesakes.some((other) => textOf(other, key) !== textOf(pin, key));
    const keys = title ? [...new Set(namesakes.flatMap((own) => own.keys))].filter(differs) : pin.keys;
    const words = keys.map((key) => `${key} ${textOf(pin, key).slice(0, 40)}`).join(', ');
    const first = [title, words].filter(Boolean).join(': ') || 'Base case';
    let name = first;
    for (let count = 2; taken.has(name); count++) name = `${first} (${count})`;
    taken.add(name);
    return { ...pin, name };
  });
}

/** `setPins` is false if they last only until the page is left. */
export function usePins(): [pins: Pin[], setPins: (pins: Pin[]) => boolean] {
  const [pins, setPins] = useState(() => record.read() ?? []);
  useEffect(() => record.watch(() => setPins(record.read() ?? [])), []);
  return [pins, (next) => (setPins(next), record.write(next))];
}

/** Those of one kind of result, which a view can set beside its own. */
export const pinsOf = <Kind extends Pinnable['kind']>(kind: Kind, pins: Pin[]) =>
  named(pins.filter(({ result }) => result.kind === kind)) as NamedPin<Extract<Pinnable, { kind: Kind }>>[];
