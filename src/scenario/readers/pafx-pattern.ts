// Planet's .pafx: an archive with an index (.paf) of patterns, and a file (.pap) of cuts for each. Both are XML.
// Its angles run as MSI's do, and its gains are relative to the boresight gain.
import type { Document, Element } from '@xmldom/xmldom';
import { InputError } from '../../errors.js';
import { tidy } from '../../math/numbers.js';
import type { OnePattern } from '../embedded.js';
import { quote } from '../keys.js';
import { DIPOLE_GAIN_DBI } from '../units.js';
import { decode } from './decode.js';
import { parseNumeral } from './numerals.js';
import { bandAt, evenCut, statedTilt, verticalCut, withStatedTilt, type Sample } from './pattern-cut.js';
import { parseXml } from './xml.js';

const all = (parent: Document | Element, tag: string): Element[] => [...parent.getElementsByTagName(tag)];
const textIn = (parent: Document | Element, tag: string): string => all(parent, tag)[0]?.textContent?.trim() ?? '';
const numberIn = (parent: Element, tag: string): number | undefined => parseNumeral(textIn(parent, tag))?.value;

/** A file may have cuts at several inclinations or orientations. The one nearest to 0° is taken. */
function samplesOf(document: Document, tag: string, source: string): Sample[] | undefined {
  const offDeg = (cut: Element): number => Math.abs(numberIn(cut, 'Inclination') ?? numberIn(cut, 'Orientation') ?? 0);
  const [cut] = all(document, tag).sort((a, b) => offDeg(a) - offDeg(b));
  if (!cut) return undefined;
  const [start = NaN, end = NaN, step = 1] = ['StartAngle', 'EndAngle', 'Step'].map((name) => numberIn(cut, name));
  const gains = textIn(cut, 'Gains')
    .replace(/;$/, '')
    .split(';')
    .map((text) => parseNumeral(text.trim())?.value ?? NaN);
  if (gains.some(Number.isNaN) || Math.round((end - start) / step) + 1 !== gains.length) {
    throw new InputError(
      `${source}: its ${tag} must have a gain for every ${step}° from ${start}° to ${end}°, and has ${gains.length} entries.`,
    );
  }
  return gains.map((gain, at) => ({ line: at + 1, noun: 'gain', angleDeg: start + at * step, lossDb: Math.abs(gain) }));
}

export function parsePafx(entries: Record<string, Uint8Array>, index: string, source: string): OnePattern[] {
  const document = parseXml(decode(entries[index]).text, source);
  const patterns = all(document, 'Pattern').filter((pattern) => textIn(pattern, 'AntennaPatternsEntryName'));
  if (patterns.length === 0) throw new InputError(`${source} lists no pattern in ${quote(index)}.`);
  return patterns.map((pattern) => {
    const file = textIn(pattern, 'AntennaPatternsEntryName');
    const entry = Object.keys(entries).find((name) => name === file || name.endsWith(`/${file}`));
    if (!entry) throw new InputError(`${source} lists ${quote(file)}, but does not hold it.`);
    const [cuts, within] = [parseXml(decode(entries[entry]).text, source), `${quote(file)} in ${source}`];
    const [horizontal, vertical] = ['HorizontalPattern', 'VerticalPattern'].map((tag) => samplesOf(cuts, tag, within));
    if (!horizontal) throw new InputError(`${within} has no HorizontalPattern.`);
    const [gain, tiltDeg, measuredMHz] = ['BoresightGain', 'ElectricalTiltDegrees', 'MeasurementFrequencyMHz'].map(
      (tag) => numberIn(pattern, tag),
    );
    return {
      name: textIn(document, 'Name') || undefined,
      gainDbi:
        gain === undefined
          ? undefined
          : tidy(gain + (/dbd/i.test(textIn(pattern, 'BoresightGainUnit')) ? DIPOLE_GAIN_DBI : 0)),
      horizontalDb: evenCut(horizontal, within),
      verticalDb: vertical && withStatedTilt(verticalCut(vertical, within), tiltDeg, []),
      ...(measuredMHz
        ? bandAt(measuredMHz)
        : bandAt(numberIn(pattern, 'MinimumFrequencyMHz'), numberIn(pattern, 'MaximumFrequencyMHz'))),
      ...statedTilt(tiltDeg),
    };
  });
}
