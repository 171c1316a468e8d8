// What to say of a key that does not exist. A key is suggested only if it is likely to be the one that was meant.
import { distance } from 'fastest-levenshtein';
import { InputError } from '../errors.js';

interface KnownKey {
  key: string;
  aliases?: readonly string[];
}

const COMMAND_SECTIONS = ['sweep', 'optimize'];

/** Other words for the sections. */
const SECTION_ALIASES: Record<string, string[]> = {
  bs: ['basestation', 'gnb', 'enb', 'tx', 'transmitter'],
  ms: ['mobile', 'ue', 'ut', 'rx', 'handset'],
};

/** Quantities that users look for, and that follow from other keys. */
const DERIVED: [name: RegExp, advice: string][] = [
  [
    /^(si?ni?r|sir|ebn0)(db)?$/,
    'There is no key for it: it follows from bs.power, the path loss, and radio.noise or radio.noiseFigure. A map takes its least SINR from --min-sinr.',
  ],
  [/^(pathloss(exponent)?|shadowing|delayspread|kfactor)$/, 'There is no key for it: environment sets it.'],
  [/^(cell)?radius$/, 'The size of a cell follows from network.siteDistance, the distance between sites.'],
  [/^(wavelength|lambda)$/, 'There is no key for it: it follows from radio.carrier.'],
  [/^doppler/, 'There is no key for it: it follows from users.speed and radio.carrier.'],
];

/** A dotted name's section and last part, without case or separators. The section is `''` at the top. */
function partsOf(name: string): { section: string; leaf: string } {
  const parts = name
    .toLowerCase()
    .replace(/[\s_-]/g, '')
    .split('.');
  return { leaf: parts.pop()!, section: parts.join('.') };
}

/** The edits between two words, or Infinity if they are too many for a typo. Swapping two letters is one edit, and so is doubling the last of a short name. */
function typos(typed: string, word: string): number {
  const edits = distance(typed, word);
  if (typed === word + word.at(-1)) return 1;
  if (edits === 2 && [...typed].sort().join() === [...word].sort().join()) return 1;
  return edits <= Math.floor(Math.max(typed.length, word.length) / 4) ? edits : Infinity;
}

/** How unlike a known key the typed one is. An exact name is nearest, then an alias, a typo, and a name within a longer one. */
function mismatch(typed: string, { key, aliases = [] }: KnownKey): number {
  const [own, known] = [partsOf(typed), partsOf(key)];
  const sections = [known.section, ...(SECTION_ALIASES[known.section] ?? [])];
  const [shorter, longer] = [own.leaf, known.leaf].sort((a, b) => a.length - b.length);
  const inSection = sections.some((section) => typos(own.section, section) < Infinity);
  // A mobile's or a sector's name within another section's key means nothing, unless that key names the same end.
  const end = Object.entries(SECTION_ALIASES)
    .map(([name, more]) => [name, ...more])
    .find((names) => names.includes(own.section));
  const isAtEnd = !end || inSection || end.some((name) => known.leaf.startsWith(name));
  const isPart = isAtEnd && shorter.length >= 4 && (longer.startsWith(shorter) || longer.endsWith(shorter));
  const byLeaf = Math.min(
    typos(own.leaf, known.leaf),
    ...aliases.map((alias) => 0.5 + typos(own.leaf, alias.toLowerCase())),
    isPart ? 3 : Infinity,
  );
  const runTogether = Math.min(...sections.map((section) => typos(own.section + own.leaf, section + known.leaf)));
  return Math.min(byLeaf + (inSection ? 0 : 0.75), own.section ? Infinity : runTogether + 0.25);
}

function adviceOn(keys: readonly KnownKey[], sections: string[], typed: string): string {
  const { section, leaf } = partsOf(typed);
  if (/:\S/.test(typed)) return 'In YAML, a space must follow the colon.';
  const derived = DERIVED.find(([name]) => name.test(leaf));
  if (derived) return derived[1];
  const ends = Object.keys(SECTION_ALIASES);
  const end = ends.find((own) => [own, ...SECTION_ALIASES[own]].includes(section));
  // A key at the other end of the link would be accepted, and mean something else.
  const fitting = keys.filter(({ key }) => !end || !ends.some((other) => other !== end && key.startsWith(`${other}.`)));
  const candidates = [...(section ? [] : sections).map((key) => ({ key, aliases: SECTION_ALIASES[key] })), ...fitting];
  const mismatches = candidates.map((known) => mismatch(typed, known));
  const least = Math.min(...mismatches);
  const nearest = candidates.filter((_, at) => mismatches[at] === least).map(({ key }) => key);
  if (least < Infinity) return `The nearest is ${nearest.join(' or ')}.`;
  const names = keys.map(({ key }) => key);
  const home = end ?? section;
  const siblings = names.filter((key) => key.startsWith(`${home}.`)).map((key) => key.slice(home.length + 1));
  if (siblings.length > 0) return `The keys of ${home} are ${siblings.join(', ')}.`;
  return `A scenario has ${[...new Set([...names, ...sections].map((key) => key.split('.')[0]))].join(', ')}.`;
}

export const sectionsOf = (keys: readonly KnownKey[]): string[] => [
  ...new Set(keys.flatMap(({ key }) => Array.from(key.matchAll(/\./g), ({ index }) => key.slice(0, index)))),
];

export function unknownKeyAmong(keys: readonly KnownKey[], key: string): InputError {
  const sections = [...sectionsOf(keys), ...COMMAND_SECTIONS];
  if (sections.includes(key)) {
    const example = keys.find((known) => known.key.startsWith(`${key}.`))?.key ?? 'bs.antennas';
    return new InputError(`${key} is a section. Name a key that holds one value, such as ${example}.`, key);
  }
  const typed = key.slice(0, 80);
  const nested = key.split('.').reduceRight((inner, name) => `{ ${name}: ${inner} }`, '…');
  const isKnown = keys.some((known) => known.key === key);
  const advice = isKnown ? `Nest it: ${nested.slice(2, -2)}.` : adviceOn(keys, sections, typed);
  return new InputError(`Unknown key ${JSON.stringify(typed)}. ${advice}`, key);
}
