// An antenna file of any format, as the patterns that a scenario keeps. Its content tells the format, not its name.
import { group } from 'd3-array';
import { InputError } from '../../errors.js';
import type { OnePattern, PatternFile } from '../embedded.js';
import { quote } from '../keys.js';
import { LIMITS } from '../limits.js';
import { modelKey, nearestInFrequency, ownTiltDeg } from '../patterns.js';
import { findAtollTable, parseAtoll } from './atoll-pattern.js';
import { isAnt, parseAnt } from './bare-patterns.js';
import type { Contents } from './contents.js';
import { isMsi, parseMsi } from './msi-pattern.js';
import { isNsma, parseNsma } from './nsma-pattern.js';
import { parseTable } from './table-pattern.js';
import { listed } from './table.js';

/**
 * Every pattern of a file.
 * @param wanted Spares the reading of other models, in a format that can hold thousands.
 */
export function readPatterns(
  contents: Contents,
  source: string,
  notes: string[],
  wanted: (name: string) => boolean = () => true,
): OnePattern[] {
  const { text, patterns } = contents;
  if (patterns) return patterns;
  if (text !== undefined && isNsma(text)) return parseNsma(text, source, notes);
  const atoll = findAtollTable(contents, source);
  if (atoll) return parseAtoll(atoll, source, wanted);
  if (text !== undefined && isMsi(text)) return [parseMsi(text, source, notes)];
  return text !== undefined && isAnt(text) ? [parseAnt(text, source)] : parseTable(contents, source, notes);
}

/** The remarks on how a file of patterns was opened. */
export const notesOf = ({ notes = [], guess }: Contents): string[] => [
  ...notes,
  ...(guess ? [`${guess} If its names look wrong, save it as UTF-8.`] : []),
];

const shapeOf = ({ gainDbi, horizontalDb, verticalDb }: OnePattern): string =>
  JSON.stringify([gainDbi, horizontalDb, verticalDb]);

/** Of one model's patterns, those that a sector can come to use: one for each tilt, at the frequency nearest each carrier. */
export function usablePatterns(patterns: OnePattern[], carriersHz: number[], warnings: string[]): OnePattern[] {
  if (patterns.length === 1) return patterns;
  const near = new Set(
    (carriersHz.length > 0 ? carriersHz : [NaN]).flatMap((carrierHz) => nearestInFrequency(patterns, carrierHz)),
  );
  const rivals = [...group(near, (pattern) => `${pattern.frequenciesMHz} ${ownTiltDeg(pattern)}`).values()];
  const differing = rivals.find((same) => new Set(same.map(shapeOf)).size > 1);
  if (differing) {
    const [{ name, gainDbi }] = differing;
    const gains =
      gainDbi === undefined ? '' : ` Their peak gains are ${differing.map((own) => own.gainDbi).join(', ')} dBi.`;
    warnings.push(
      `${differing.length} patterns${name ? ` of ${quote(name)}` : ''} have the same frequency and tilt, but differ.${gains} The first of them is used. To use another, give it a name or a file of its own.`,
    );
  }
  return rivals.map(([first]) => first);
}

export function toPatternFile(
  patterns: OnePattern[],
  source: string,
  { notes, warnings }: { notes: string[]; warnings: string[] },
  missing: string[] = [],
): PatternFile {
  const [first, ...others] = patterns.map((pattern) => {
    const { gainDbi = 0 } = pattern;
    if (!(gainDbi >= LIMITS.gainDbi[0] && gainDbi <= LIMITS.gainDbi[1])) {
      throw new InputError(
        `${source} has a peak gain of ${gainDbi} dBi. It must be from ${LIMITS.gainDbi.join(' to ')}.`,
      );
    }
    return Object.fromEntries(Object.entries(pattern).filter(([, value]) => value !== undefined)) as OnePattern;
  });
  const gainless = patterns.some(({ gainDbi }) => gainDbi === undefined)
    ? ['It gives no peak gain, so that is bs.gain: 0 dBi by default where bs.pattern is a file.']
    : [];
  const remarks = [...new Set([...notes, ...gainless])];
  return {
    ...first,
    ...(others.length > 0 && { others }),
    ...(missing.length > 0 && { missing }),
    ...(remarks.length > 0 && { notes: remarks }),
    ...(warnings.length > 0 && { warnings }),
  };
}

/** The patterns of a file's one antenna, or of the one that is named. */
export function patternsOfAntenna(contents: Contents, source: string, notes: string[], model?: string): OnePattern[] {
  const names = new Set<string>();
  const isWanted = (name = '') => (
    names.add(name),
    model === undefined ? names.size === 1 : modelKey(name) === modelKey(model)
  );
  const patterns = readPatterns(contents, source, notes, isWanted);
  if (names.size === 0 || (names.size === 1 && patterns.length > 0)) return patterns;
  if (names.size === 1) return readPatterns(contents, source, notes);
  // Names such as A-1.5 and A-15 differ only in what a match passes over.
  const exact = patterns.filter(({ name }) => name === model);
  if (model !== undefined && patterns.length > 0) return exact.length > 0 ? exact : patterns;
  const advice =
    model === undefined
      ? `Name one after the path, as in ${quote(`${source}#${[...names][0]}`)}, or give the file to network.patterns.`
      : `None is ${quote(model)}.`;
  throw new InputError(
    `${source} holds the antennas ${listed([...names].slice(0, 30))}${names.size > 30 ? ' and more' : ''}. ${advice}`,
  );
}

/** The patterns of a file as `bs.pattern` takes them. `source` names the file in messages. */
export function parsePattern(
  contents: Contents,
  source: string,
  carriersHz: number[] = [],
  model?: string,
): PatternFile {
  const notes = notesOf(contents);
  const warnings: string[] = [];
  const all = patternsOfAntenna(contents, source, notes, model);
  const usable = usablePatterns(all, carriersHz, warnings);
  if (new Set(all.map((pattern) => `${pattern.frequenciesMHz} ${ownTiltDeg(pattern)}`)).size > 1)
    notes.push(
      `Of its ${all.length} patterns, a sector takes the one nearest to the carrier and to its electrical tilt.`,
    );
  const unnamed = usable.map((pattern) => ({ ...pattern, name: undefined }));
  return toPatternFile(unnamed, source, { notes, warnings });
}
