// The formats that are numbers alone: Radio Mobile's .ant, and SPLAT's .az with its .el.
import { InputError } from '../../errors.js';
import { log10 } from '../../math/portable-math.js';
import type { OnePattern } from '../embedded.js';
import { parseNumeral } from './numerals.js';
import { evenCut, verticalCut, type Sample } from './pattern-cut.js';
import { faultAt } from './sheet.js';

/** The lines that are not empty or comments, each as its numbers. A word is NaN. */
const numberLines = (text: string, separator: RegExp) =>
  text.split('\n').flatMap((whole, index) => {
    const content = whole
      .slice(0, 200)
      .replace(/(#|\/\/).*|"/g, '')
      .replace(/^[\s;]+|[\s;,]+$/g, '');
    return content
      ? [{ line: index + 1, numbers: content.split(separator).map((cell) => parseNumeral(cell)?.value ?? NaN) }]
      : [];
  });

/** A file of one number a line. A comma there is a decimal mark, unless what stands before it counts up as angles do. */
export function isAnt(text: string): boolean {
  const lines = text
    .trim()
    .split('\n')
    .map((line) => line.trim())
    .filter(Boolean);
  const isPairs =
    lines.every((line) => line.includes(',')) &&
    new Set(lines.map((line) => line.split(',')[0])).size >= lines.length - 1;
  return (
    lines.length >= 100 &&
    !isPairs &&
    lines.filter((line) => /^"?[-+]?\d*[.,]?\d+(e[-+]?\d+)?"?[;,]*$/i.test(line)).length > 0.9 * lines.length
  );
}

/** 360 gains clockwise from the boresight. Any more run from the zenith down the front: half the circle, or all of it. */
export function parseAnt(text: string, source: string): OnePattern {
  const lines = numberLines(text, /\s+/);
  const stray = lines.find(({ numbers }) => numbers.length !== 1 || Number.isNaN(numbers[0]));
  if (stray) throw faultAt(source, stray, 'it must be one number, a gain in dB.');
  if (![360, 540, 541, 720].includes(lines.length))
    throw new InputError(`${source} has ${lines.length} gains. An .ant file has 720, 541, 540 or 360.`);
  const above = lines.find(({ numbers: [gain] }) => gain > 0.5);
  if (above)
    throw faultAt(
      source,
      above,
      `${above.numbers[0]} is positive. The gains of an .ant file are relative to its peak.`,
    );
  const samples = lines.map(({ line, numbers: [gain] }, at) => ({
    line,
    angleDeg: at < 360 ? at : at - 450,
    lossDb: 0 - gain,
  }));
  return {
    horizontalDb: evenCut(samples.slice(0, 360), source),
    verticalDb: samples.length > 360 ? verticalCut(samples.slice(360), source) : undefined,
  };
}

/** Under a first line that says how the antenna is mounted, each row is an angle and a field from 0 to 1. */
function splatCut(text: string, source: string, notes: string[]): Sample[] {
  const [mounting, ...rows] = numberLines(text.replace(/;.*/g, ''), /\s+/);
  if (mounting?.numbers[0])
    notes.push(
      `The first line of ${source} turns or tilts the antenna, and is not used: each sector has its own azimuth and tilt.`,
    );
  return rows.map(({ line, numbers: [angleDeg, field] }) => {
    if (!(Math.abs(angleDeg) <= 360 && field >= 0 && field <= 1.06))
      throw faultAt(source, { line }, 'it must be an angle in degrees and a field from 0 to 1.');
    return { line, angleDeg, lossDb: 0 - 20 * log10(Math.max(field, 1e-15)) };
  });
}

/** Azimuths run clockwise, and elevations downwards. */
export function parseSplat(
  azimuths: string,
  elevations: string | undefined,
  stem: string,
  notes: string[],
): OnePattern {
  return {
    horizontalDb: evenCut(splatCut(azimuths, `${stem}.az`, notes), `${stem}.az`),
    verticalDb:
      elevations === undefined ? undefined : verticalCut(splatCut(elevations, `${stem}.el`, notes), `${stem}.el`),
  };
}
