// An antenna file: MSI, or a table of angles and gains. Its content tells which, not its name.
import { InputError } from '../errors.js';
import { quote } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import { DIPOLE_GAIN_DBI, tidy } from '../scenario/units.js';
import type { PatternFile } from '../scenario/embedded.js';
import { isMsi, parseMsi } from './msi-pattern.js';
import { parseDegrees, parseNumeral } from './numerals.js';
import { evenCut } from './pattern-cut.js';
import {
  ANGLE_UNITS,
  bareRows,
  checkHeading,
  cleanText,
  faultAt,
  findTable,
  splitHeading,
  type Column,
  type Table,
} from './table.js';

const HEADINGS = {
  angle: [/^((horizontal|azimuth) ?)?angle$|^(azimuth?|az|phi|bearing)$/, /^(theta|deg|degrees)$/],
  gain: [
    /^((relative|normali[sz]ed|horizontal|total|antenna) ?)?gain$/,
    /^(db[id]?|level|amplitude|magnitude|pattern)$/,
  ],
  loss: [/^(attenuation|atten|att|loss)$/],
};

/** A table whose best value is this near to 0 dB is relative to its peak. */
const RELATIVE_DB = 0.5;
const NAME_THE_COLUMN = 'Head its columns "angle" and one of "gain (dBi)", "gain (dBd)" and "attenuation (dB)".';

function tableOf(text: string, source: string): Pick<Table<keyof typeof HEADINGS>, 'columns' | 'rows'> {
  const table = findTable(text, source, HEADINGS, ({ angle, gain, loss }) => angle && (gain || loss));
  if (table) return table;
  const { rows, above } = bareRows(text, 2);
  if (rows.length === 0) {
    throw new InputError(`${source} is neither an MSI file with a HORIZONTAL block, nor a table. ${NAME_THE_COLUMN}`);
  }
  const index = rows[0].cells.findIndex(Boolean);
  // A heading that is not recognised may still name its unit.
  const filled = above?.cells.filter(Boolean);
  const headings = filled?.length === 2 ? filled : ['the angle', 'the gain'];
  const [angle, gain] = headings.map((heading, at): Column => ({
    index: index + at,
    heading,
    ...splitHeading(heading),
  }));
  return { columns: { angle, gain }, rows };
}

function parseTable(text: string, source: string): PatternFile {
  const { columns, rows } = tableOf(text, source);
  const [angle, level] = [columns.angle!, (columns.gain ?? columns.loss)!];
  if (/elev|vertical|zenith/i.test(angle.heading + level.heading)) {
    throw new InputError(
      `${source} holds a vertical cut. A table must hold the horizontal one; an MSI file takes both.`,
    );
  }
  checkHeading(
    source,
    angle,
    ANGLE_UNITS,
    /^((counter|anti)?(clockwise)?|c?cw|from|boresight|azimuth)$/,
    'Angles are in degrees or radians, clockwise or counter-clockwise.',
  );
  checkHeading(
    source,
    level,
    /^db[id]?$/,
    /^(relative|normali[sz]ed|horizontal|total|co|pol|[gm]hz)$/,
    NAME_THE_COLUMN,
  );
  const turn = /counter|anti|ccw/i.test(angle.heading) ? -1 : 1;
  const units = new Set([level.unit || (/^db[id]$/i.test(level.heading) ? level.heading.toLowerCase() : '')]);
  const samples = rows.map(({ line, cells }) => {
    const fault = ({ heading, index }: Column, what: string) =>
      faultAt(source, { line }, `${heading} is ${quote(cells[index] || null)}. It must be ${what}.`);
    const [angleDeg, numeral] = [
      parseDegrees(cells[angle.index] ?? '', angle.unit),
      parseNumeral(cells[level.index] ?? ''),
    ];
    if (!(Math.abs(angleDeg) <= 360.001)) throw fault(angle, 'in degrees, from -360 to 360');
    if (!numeral || !/^(db[id]?)?$/.test(numeral.unit || level.unit)) throw fault(level, 'a number in dBi, dBd or dB');
    units.add(numeral.unit);
    return { line, angleDeg: turn * angleDeg + 0, value: numeral.value };
  });
  if (units.has('dbi') && units.has('dbd')) throw new InputError(`${source} mixes dBi and dBd. Use one.`);
  const values = samples.map(({ value }) => value).sort((a, b) => a - b);
  const [least, most] = [values[0] ?? 0, values.at(-1) ?? 0];
  const isAbsolute = columns.gain && (units.has('dbi') || units.has('dbd'));
  if (columns.gain && !isAbsolute && least >= 0 && most > RELATIVE_DB) {
    const advice = 'so it could hold attenuations, gains in dB or power ratios';
    throw new InputError(`${source} has no unit and no negative value, ${advice}. ${NAME_THE_COLUMN}`);
  }
  const sign = columns.gain || most <= 0 ? 1 : -1;
  const peak = Math.max(sign * least, sign * most);
  const isRelative = !isAbsolute && (!columns.gain || Math.abs(peak) <= RELATIVE_DB);
  return {
    gainDbi: isRelative ? undefined : tidy(peak + (units.has('dbd') ? DIPOLE_GAIN_DBI : 0)),
    horizontalDb: evenCut(
      samples.map((sample) => ({ ...sample, lossDb: peak - sign * sample.value })),
      source,
    ),
    notes:
      isRelative || isAbsolute ? [] : [`The gains name no reference, so they are read as dBi: ${peak} at the peak.`],
  };
}

/** `source` names the file in messages. */
export function parsePattern(text: string, source: string): PatternFile {
  const clean = cleanText(text);
  const { gainDbi, horizontalDb, verticalDb, notes = [] } = (isMsi(clean) ? parseMsi : parseTable)(clean, source);
  if (gainDbi === undefined) notes.push('It gives no peak gain, so that is bs.gain: 0 dBi by default.');
  else if (!(gainDbi >= LIMITS.gainDbi[0] && gainDbi <= LIMITS.gainDbi[1])) {
    throw new InputError(
      `${source} has a peak gain of ${gainDbi} dBi. It must be from ${LIMITS.gainDbi.join(' to ')}.`,
    );
  }
  return {
    ...(gainDbi !== undefined && { gainDbi }),
    horizontalDb,
    ...(verticalDb && { verticalDb }),
    ...(notes.length > 0 && { notes }),
  };
}
