// The MSI (Planet) format: header lines, then HORIZONTAL and VERTICAL blocks of angles and attenuations.
import { InputError } from '../../errors.js';
import { tidy } from '../../math/numbers.js';
import type { OnePattern } from '../embedded.js';
import { quote } from '../keys.js';
import { DIPOLE_GAIN_DBI } from '../units.js';
import { megahertzOf } from './bands.js';
import { parseDegrees, parseNumeral, scaled } from './numerals.js';
import { bandAt, evenCut, statedTilt, verticalCut, type Sample } from './pattern-cut.js';
import { faultAt } from './sheet.js';

const BLOCK = /^(horizontal|vertical)[\s:=;,]*(\d+([.,]0+)?)?$/i;
const GAIN = /^gain(?![a-z_])[\s:=;,]*(?:[([]?(db[id]?)[)\]]?)?[\s:=;,]*(.*)$/i;
/** Attenuations may dip this far below zero by rounding. */
const ROUNDING_DB = 0.5;

interface Block {
  line: number;
  announced?: number;
  samples: Sample[];
}

/** Without the quotes and empty cells that a spreadsheet adds. */
const linesOf = (text: string): string[] =>
  text.split('\n').map((line) =>
    line
      .slice(0, 300)
      .replaceAll('"', '')
      .replace(/^[\s;,]+|[\s;,]+$/g, ''),
  );

export const isMsi = (text: string): boolean => linesOf(text).some((line) => BLOCK.test(line));

function readGain(match: string[], line: number, source: string, notes: string[]): number | undefined {
  const text = match[2].replace(/[\s;,([]+(?=db)|[)\]]$/gi, ' ').trim();
  if (text === '') return undefined;
  const numeral = parseNumeral(text);
  const unit = numeral?.unit || match[1]?.toLowerCase() || 'db';
  if (!numeral || !['db', 'dbi', 'dbd'].includes(unit)) {
    throw faultAt(source, { line }, `GAIN is ${quote(text)}. It must be a number with dBi or dBd.`);
  }
  const gainDbi = tidy(numeral.value + (unit === 'dbi' ? 0 : DIPOLE_GAIN_DBI));
  if (unit === 'db')
    notes.push(`GAIN ${text} names no reference, so it is read as dBd, the format's own: ${gainDbi} dBi.`);
  return gainDbi;
}

function readSample(text: string, line: number, source: string): Sample {
  const spaced = text.split(/\s*;\s*|,?\s+/);
  const cells = spaced.length === 1 ? text.split(',') : spaced;
  const [angleDeg, lossDb] = [parseDegrees(cells[0]), scaled(cells[1] ?? '', { '': 1, db: 1 })];
  if (cells.length === 2 && Math.abs(angleDeg) <= 360 && Number.isFinite(lossDb)) return { line, angleDeg, lossDb };
  throw faultAt(source, { line }, `${quote(text)} must be an angle in degrees and an attenuation in dB.`);
}

function cutOf(name: string, { line, announced, samples }: Block, source: string, notes: string[]): number[] {
  const closesCircle = samples.length - 1 === announced && samples.at(-1)!.angleDeg - samples[0].angleDeg === 360;
  if (announced !== undefined && samples.length !== announced && !closesCircle) {
    throw faultAt(source, { line }, `${name} announces ${announced} rows, but has ${samples.length}.`);
  }
  const negative = samples.find(({ lossDb }) => lossDb < -ROUNDING_DB);
  const toCut = name === 'VERTICAL' ? verticalCut : evenCut;
  if (!negative) return toCut(samples, source);
  if (samples.some(({ lossDb }) => lossDb > ROUNDING_DB)) {
    throw faultAt(
      source,
      negative,
      `${negative.lossDb} is negative. Rows must be attenuation below the peak, not gain.`,
    );
  }
  notes.push(`The ${name} rows are negative, so they are read as gain relative to the peak.`);
  return toCut(
    samples.map((sample) => ({ ...sample, lossDb: -sample.lossDb })),
    source,
  );
}

/** The model, the frequencies and the electrical tilt, where the header gives them. */
function describedBy(lines: string[]): Pick<OnePattern, 'name' | 'frequenciesMHz' | 'tiltDeg'> {
  const value = (key: string) =>
    lines.map((line) => new RegExp(`^(?:${key})[\\s:=;,]+(.+)`, 'i').exec(line)?.[1]).find(Boolean);
  const numbers = (key: string): string[] => value(key)?.match(/\d+([.,]\d+)?/g) ?? [];
  const megahertz = numbers('frequency').map((number) => megahertzOf(number, 'frequency'));
  const [tilt] = numbers('(?:electrical[_ ]?)?tilt');
  return {
    name: value('name'),
    ...bandAt(Math.min(...megahertz), Math.max(...megahertz)),
    ...statedTilt(tilt ? parseDegrees(tilt) : undefined),
  };
}

export function parseMsi(text: string, source: string, notes: string[]): OnePattern {
  const blocks = new Map<string, Block>();
  let block: Block | undefined;
  let gainDbi: number | undefined;
  for (const [index, content] of linesOf(text).entries()) {
    const [line, heading, gain] = [index + 1, BLOCK.exec(content), GAIN.exec(content)];
    if (heading) {
      const name = heading[1].toUpperCase();
      if (blocks.has(name)) throw faultAt(source, { line }, `${name} comes twice. Keep one pattern in a file.`);
      block = { line, announced: heading[2] ? parseInt(heading[2]) : undefined, samples: [] };
      blocks.set(name, block);
    } else if (gain) {
      if (gainDbi !== undefined) throw faultAt(source, { line }, 'GAIN comes twice. Keep one.');
      gainDbi = readGain(gain, line, source, notes);
    } else if (block && /^[-+]?\.?\d/.test(content)) {
      block.samples.push(readSample(content, line, source));
    }
  }
  if (!blocks.has('HORIZONTAL')) throw new InputError(`${source} has no HORIZONTAL block.`);
  const [horizontalDb, verticalDb] = ['HORIZONTAL', 'VERTICAL'].map((name) => {
    const own = blocks.get(name);
    return own && (own.announced !== 0 || name === 'HORIZONTAL') ? cutOf(name, own, source, notes) : undefined;
  });
  return {
    gainDbi,
    horizontalDb: horizontalDb!,
    verticalDb,
    ...describedBy(linesOf(text).filter((line) => /^[a-z]/i.test(line))),
  };
}
