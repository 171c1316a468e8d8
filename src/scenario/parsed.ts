// A scenario as typed numbers in SI units, which is what the way to a `Setup` reads.
import { namedFiles } from './embedded.js';
import { SCENARIO_KEYS } from './keys.js';
import { emptySections, placeOf, type ParsedKeys } from './parsed-keys.js';
import type { AnyResolved } from './schema.js';
import { getKey } from './tree.js';
import { bandOf, inSiUnits, type Quantity } from './units.js';

export interface ParsedScenario extends ParsedKeys, ReturnType<typeof namedFiles> {
  /** In the user's own units, for messages. */
  written: AnyResolved;
}

export function toParsed(written: AnyResolved): ParsedScenario {
  const tree = emptySections();
  const band = bandOf(written.radio);
  for (const field of SCENARIO_KEYS) {
    const { key, dimension } = field;
    const value = getKey(written, key);
    if (value === undefined) continue;
    const { holder, parsedName } = placeOf(tree, field);
    holder[parsedName] = dimension ? inSiUnits(dimension, value as Quantity, band) : value;
  }
  return { ...(tree as unknown as ParsedKeys), ...namedFiles(written, written.files), written };
}
