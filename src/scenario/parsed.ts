// A scenario as typed numbers in SI units. Its type follows from the declarations in sections/.
import { namedFiles } from './embedded.js';
import type { Parsed } from './fields.js';
import { SCENARIO_KEYS, SECTIONS, type ScenarioKey } from './keys.js';
import type { ResolvedScenario } from './schema.js';
import type { bsKeys, msKeys } from './sections/arrays.js';
import type { channelKeys } from './sections/channel.js';
import type { linkKeys } from './sections/link.js';
import type { networkKeys } from './sections/network.js';
import type { radioKeys } from './sections/radio.js';
import type { samplingKeys } from './sections/sampling.js';
import type { userKeys } from './sections/users.js';
import { getKey, type Tree } from './tree.js';
import { bandOf, inSiUnits, UNIT_SUFFIXES, type Quantity } from './units.js';

export interface ParsedKeys extends Pick<ResolvedScenario, 'title' | 'environment' | 'preset' | 'csit' | 'outage'> {
  channel: Parsed<typeof channelKeys>;
  network: Parsed<typeof networkKeys>;
  radio: Parsed<typeof radioKeys>;
  bs: Parsed<typeof bsKeys>;
  ms: Parsed<typeof msKeys>;
  link: Parsed<typeof linkKeys>;
  users: Parsed<typeof userKeys>;
  sampling: Parsed<typeof samplingKeys>;
}

export interface ParsedScenario extends ParsedKeys, ReturnType<typeof namedFiles> {
  /** In the user's own units, for messages. */
  written: ResolvedScenario;
}

export const emptySections = (): Tree => Object.fromEntries(SECTIONS.map((name) => [name, {}]));

/** The object of `tree` that holds a key, the key's name there, and that name with its unit. */
export function placeOf(tree: Tree, { key, dimension }: ScenarioKey) {
  const [first, second] = key.split('.');
  const name = second ?? first;
  return {
    holder: second ? (tree[first] as Tree) : tree,
    name,
    parsedName: name + (dimension ? UNIT_SUFFIXES[dimension] : ''),
  };
}

export function toParsed(written: ResolvedScenario): ParsedScenario {
  const [tree, band] = [emptySections(), bandOf(written.radio)];
  for (const field of SCENARIO_KEYS) {
    const [value, { holder, parsedName }] = [getKey(written, field.key), placeOf(tree, field)];
    if (value !== undefined)
      holder[parsedName] = field.dimension ? inSiUnits(field.dimension, value as Quantity, band) : value;
  }
  return { ...(tree as unknown as ParsedKeys), ...namedFiles(written, written.files), written };
}
