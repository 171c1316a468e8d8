// The names and types that keys have once they are parsed. They follow from the declarations in sections/.
import type { linkKeys, nrKeys, userKeys } from '../studies/keys.js';
import type { Parsed } from './fields.js';
import { SECTIONS, type ScenarioKey } from './keys.js';
import type { ResolvedScenario } from './schema.js';
import type { bsKeys, msKeys } from './sections/arrays.js';
import type { channelKeys } from './sections/channel.js';
import type { targetKeys } from './sections/demand.js';
import type { terrainKeys, tuningKeys } from './sections/land.js';
import type { networkKeys } from './sections/network.js';
import type { radioKeys } from './sections/radio.js';
import type { samplingKeys } from './sections/sampling.js';
import { pathOf, type Tree } from './tree.js';
import { UNIT_SUFFIXES } from './units.js';

/** The keys of another study than the scenario's are missing, whatever their types say. */
export interface ParsedKeys extends Pick<ResolvedScenario, 'title' | 'environment' | 'preset' | 'csit' | 'outage'> {
  channel: Parsed<typeof channelKeys>;
  network: Parsed<typeof networkKeys>;
  terrain: Parsed<typeof terrainKeys>;
  tuning: Parsed<typeof tuningKeys>;
  targets: Parsed<typeof targetKeys>;
  radio: Parsed<typeof radioKeys>;
  bs: Parsed<typeof bsKeys>;
  ms: Parsed<typeof msKeys>;
  link: Parsed<typeof linkKeys>;
  users: Parsed<typeof userKeys>;
  nr: Parsed<typeof nrKeys>;
  sampling: Parsed<typeof samplingKeys>;
}

export const emptySections = (): Tree =>
  Object.fromEntries(SECTIONS.filter((name) => !name.includes('.')).map((name) => [name, {}]));

/** The object of `tree` that holds a key, the key's name there, and that name with its unit. It adds the sections that are missing. */
export function placeOf(tree: Tree, { key, dimension }: ScenarioKey) {
  const path = pathOf(key);
  const name = path.at(-1)!;
  return {
    holder: path.slice(0, -1).reduce((holder, section) => (holder[section] ??= {}) as Tree, tree),
    name,
    parsedName: name + (dimension ? UNIT_SUFFIXES[dimension] : ''),
  };
}
