// An antenna pattern as a table: one cut, both cuts, or a field solver's sphere, at one frequency or several.
import { greatest, group } from 'd3-array';
import { InputError } from '../../errors.js';
import { tidy } from '../../math/numbers.js';
import type { OnePattern } from '../embedded.js';
import { quote } from '../keys.js';
import { peakDeg } from '../patterns.js';
import { DIPOLE_GAIN_DBI } from '../units.js';
import { megahertzOf } from './bands.js';
import { sheetsInUse, type Contents } from './contents.js';
import { ANGLE_UNITS, checkHeading, inEnglish, splitHeading, type Column } from './heading.js';
import { parseDegrees, parseNumeral } from './numerals.js';
import { bandAt, evenCut, verticalCut } from './pattern-cut.js';
import { faultAt, sheetsOfText, type Row } from './sheet.js';
import { bareRows, findTable, likeliestHeader, listed, unusedHeadings, type Search, type Table } from './table.js';

const [LEVEL, LOSS] = ['gain|pattern|level|cut|plane', 'attenuation|atten|att|loss'];
const [ACROSS, UP] = ['h|hor|horiz|horizontal|az|azimuth', 'v|vert|vertical|el|elev|elevation'];

const HEADINGS = {
  verticalGain: [new RegExp(`^((${UP})(${LEVEL})+|(${LEVEL})(${UP}))(db[id]?)?$|^(v|vertical|elevation)db[id]?$`)],
  verticalLoss: [new RegExp(`^((${UP})(${LOSS})|(${LOSS})(${UP}))(db)?$`)],
  gain: [
    /^((relative|normali[sz]ed|horizontal|total|antenna) ?)?gain$/,
    new RegExp(`^((${ACROSS})(${LEVEL})+|(${LEVEL})(${ACROSS}))(db[id]?)?$|^(h|horizontal|azimuth)db[id]?$`),
    /^(db)?(realized|realised)?(gain|dir|directivity)(total)?$/,
    /^(db[id]?|level|amplitude|magnitude|pattern)$/,
  ],
  loss: [/^(attenuation|atten|att|loss)$/, new RegExp(`^((${ACROSS})(${LOSS})|(${LOSS})(${ACROSS}))(db)?$`)],
  /** From the zenith, as a field solver has it. */
  theta: [/^(theta|θ|thetaθ|zenith(angle)?)$/],
  verticalAngle: [new RegExp(`^(${UP})angle$|^angle(${UP})$|^(el|elev|elevation|tilt)$`)],
  angle: [/^((horizontal|azimuth) ?)?angle$|^(azimuth?|az|phi|φ|ϕ|phiφ|bearing|hangle)$/, /^(deg|degrees)$/],
  /** Without a unit, these hold levels only beside a column of angles. */
  horizontal: [/^(h|horizontal)$/],
  vertical: [/^(v|vertical)$/],
  plane: [/^(plane|cut)$/],
  frequency: [/^(f|freq|frequency)([kmg]?hz)?$/],
};
type PatternTable = Pick<Table<keyof typeof HEADINGS>, 'columns' | 'rows' | 'header'>;

/** A table whose best value is this near to 0 dB is relative to its peak. */
const RELATIVE_DB = 0.5;
const NAME_THE_COLUMN = 'Head its columns "angle" and one of "gain (dBi)", "gain (dBd)" and "attenuation (dB)".';

/** CST pads the brackets of its headings with spaces, and names the whole gain like its parts. */
const withPlainHeadings = (text: string): string =>
  text.replace(/^.*\bAbs\(.*$/m, (line) =>
    line
      .replace(/Abs\((Dir|Gain|Grlz|Realized Gain)[. ]*\)/, 'Gain')
      .replace(/[ .]+(?=[\])])/g, '')
      .replace(/(?<=[\w.]) (?=[A-Z]\w*[[(])/g, '_'),
  );

const SEARCH: Search<keyof typeof HEADINGS> = {
  headings: HEADINGS,
  suffice: (own) =>
    (own.angle || own.theta || own.verticalAngle) &&
    (own.gain || own.loss || own.horizontal || own.verticalGain || own.verticalLoss),
};

/** Two sheets of one cut each, as one table with a column for the plane. */
function bothCuts(across: PatternTable, up: PatternTable): PatternTable | undefined {
  const cutOf = ({ columns }: PatternTable) => ({
    angle: columns.angle ?? columns.verticalAngle,
    level: columns.gain ?? columns.verticalGain ?? columns.loss ?? columns.verticalLoss,
    isLoss: Boolean(columns.loss ?? columns.verticalLoss),
  });
  const [first, second] = [across, up].map(cutOf);
  const areAlike = first.level?.unit === second.level?.unit && first.angle?.unit === second.angle?.unit;
  const areCuts = [across, up].every(({ columns }) => Object.keys(columns).length === 2);
  if (![first, second].every(({ angle, level }) => angle && level)) return undefined;
  if (!areAlike || !areCuts || first.isLoss !== second.isLoss) return undefined;
  const rowsOf = (table: PatternTable, plane: string): Row[] => {
    const { angle, level } = cutOf(table);
    return table.rows.map((row) => ({ ...row, cells: [row.cells[angle!.index], row.cells[level!.index], plane] }));
  };
  return {
    columns: {
      angle: { ...first.angle!, index: 0 },
      [first.isLoss ? 'loss' : 'gain']: { ...first.level!, index: 1 },
      plane: { index: 2, heading: 'plane', unit: '', remarks: [] },
    },
    rows: [...rowsOf(across, 'horizontal'), ...rowsOf(up, 'vertical')],
    header: [],
  };
}

/** A workbook's one table, or its two if their sheets are named after the two cuts. */
function tableOfWorkbook(contents: Contents, source: string): PatternTable | undefined {
  const tables = [...sheetsInUse(contents)].flatMap((sheet) => findTable([sheet], source, SEARCH) ?? []);
  if (tables.length < 2) return tables.at(0);
  const [across, up] = [ACROSS, UP].map((plane) =>
    tables.find(({ sheet }) => new RegExp(`^(${plane})\\b`).test(inEnglish(sheet.name ?? ''))),
  );
  const whole = tables.length === 2 && across && up && bothCuts(across, up);
  if (whole) return whole;
  const names = tables.map(({ sheet }) => sheet.name!);
  throw new InputError(
    `${source} has a pattern in each of ${listed(names)}. Name one after the path, as in ${quote(`${source}#${names[0]}`)}.`,
  );
}

function tableOf(contents: Contents, source: string): PatternTable {
  const { text, sheets } = contents;
  const table =
    text === undefined
      ? tableOfWorkbook(contents, source)
      : findTable(sheetsOfText(withPlainHeadings(text)), source, SEARCH);
  if (table) return { ...table, rows: table.rows.filter(({ cells }) => !/^-{4,}$/.test(cells.join(''))) };
  const { rows, above } = bareRows(text ?? '', 2);
  if (rows.length === 0) {
    const headings = likeliestHeader(sheets());
    const found = headings.length > 1 ? ` Its headings are ${listed(headings)}.` : '';
    throw new InputError(
      `${source} is neither an MSI, NSMA, Atoll, .pafx or .ant file, nor a table of angles and gains.${found} ${NAME_THE_COLUMN}`,
    );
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
  const isLoss = /atten|loss/.test(inEnglish(gain.heading));
  return { columns: isLoss ? { angle, loss: gain } : { angle, gain }, rows, header: [] };
}

interface Point {
  line: number;
  /** Clockwise, or downwards. */
  angleDeg: number;
  value: number;
}

/** A cut's rows as gains in dB. `isAbsolute` says that they are in dBi. */
interface Levels {
  points: Point[];
  peak: number;
  isAbsolute: boolean;
}

function degreesIn(row: Row, angle: Column, source: string): number {
  const angleDeg = parseDegrees(row.cells[angle.index] ?? '', angle.unit);
  if (Math.abs(angleDeg) <= 360.001) return angleDeg;
  throw faultAt(
    source,
    row,
    `${angle.heading} is ${quote(row.cells[angle.index] || null)}. It must be in degrees, from -360 to 360.`,
  );
}

function readLevels(
  rows: Row[],
  angleOf: (row: Row) => number,
  level: Column,
  isLoss: boolean,
  source: string,
  notes: string[],
): Levels {
  checkHeading(
    source,
    level,
    /^db[id]?$/,
    /^(relative|normali[sz]ed|horizontal|vertical|h|v|total|co|pol|[gm]hz|gain|dir|reali[sz]ed)$/,
    NAME_THE_COLUMN,
  );
  const units = new Set([
    level.unit ||
      (/^db[id]$/i.test(level.heading)
        ? level.heading.toLowerCase()
        : /^db\(.*total/i.test(level.heading)
          ? 'dbi'
          : ''),
  ]);
  const points = rows.map((row) => {
    const [angleDeg, numeral] = [angleOf(row), parseNumeral(row.cells[level.index] ?? '')];
    if (!numeral || !/^(db[id]?)?$/.test(numeral.unit || level.unit)) {
      throw faultAt(
        source,
        row,
        `${level.heading} is ${quote(row.cells[level.index] || null)}. It must be a number in dBi, dBd or dB.`,
      );
    }
    units.add(numeral.unit);
    return { line: row.line, angleDeg, value: numeral.value };
  });
  if (units.has('dbi') && units.has('dbd')) throw new InputError(`${source} mixes dBi and dBd. Use one.`);
  const values = points.map(({ value }) => value).sort((a, b) => a - b);
  const [least, most] = [values[0] ?? 0, values.at(-1) ?? 0];
  const hasReference = !isLoss && (units.has('dbi') || units.has('dbd'));
  if (!isLoss && !hasReference && least >= 0 && most > RELATIVE_DB) {
    const advice = 'so it could hold attenuations, gains in dB or power ratios';
    throw new InputError(`${source} has no unit and no negative value, ${advice}. ${NAME_THE_COLUMN}`);
  }
  const sign = !isLoss || most <= 0 ? 1 : -1;
  const peak = Math.max(sign * least, sign * most);
  const isAbsolute = hasReference || (!isLoss && Math.abs(peak) > RELATIVE_DB);
  if (isAbsolute && !hasReference)
    notes.push(`The gains name no reference, so they are read as dBi: ${peak} at the peak.`);
  const offset = units.has('dbd') ? DIPOLE_GAIN_DBI : 0;
  return {
    points: points.map((point) => ({ ...point, value: sign * point.value + offset })),
    peak: peak + offset,
    isAbsolute,
  };
}

function toPattern(horizontal: Levels, vertical: Levels | undefined, source: string): OnePattern {
  const absolute = [horizontal, vertical].flatMap((cut) => (cut?.isAbsolute ? [cut.peak] : []));
  const gainDbi = absolute.length > 0 ? Math.max(...absolute) : undefined;
  const samples = ({ points, peak, isAbsolute }: Levels) =>
    points.map((point) => ({ ...point, lossDb: (isAbsolute ? gainDbi! : peak) - point.value }));
  return {
    gainDbi: gainDbi === undefined ? undefined : tidy(gainDbi),
    horizontalDb: evenCut(samples(horizontal), source),
    verticalDb: vertical && verticalCut(samples(vertical), source),
  };
}

/** Of a table with a row for each direction, the two cuts through its peak. */
function cutsOfSphere(levels: Levels, downDeg: number[]): [Levels, Levels | undefined] {
  // A direction past a pole is on the other side.
  const directions = levels.points.map((point, at) => {
    const wrappedDeg = downDeg[at] > 180 ? downDeg[at] - 360 : downDeg[at];
    const isOver = Math.abs(wrappedDeg) > 90;
    return {
      ...point,
      angleDeg: (point.angleDeg + (isOver ? 900 : 720)) % 360,
      downDeg: isOver ? Math.sign(wrappedDeg) * 180 - wrappedDeg : wrappedDeg,
    };
  });
  const peak = greatest(directions, (a, b) => a.value - b.value || Math.abs(b.downDeg) - Math.abs(a.downDeg))!;
  const upright = directions
    .filter(({ angleDeg }) => Math.abs(angleDeg - peak.angleDeg) < 1e-6)
    .map((point) => ({ ...point, angleDeg: point.downDeg }));
  const level = directions.filter((point) => Math.abs(point.downDeg - peak.downDeg) < 1e-6);
  return [
    { ...levels, points: level },
    new Set(upright.map(({ angleDeg }) => angleDeg)).size > 2 ? { ...levels, points: upright } : undefined,
  ];
}

function readPattern({ columns }: PatternTable, rows: Row[], source: string, notes: string[]): OnePattern {
  const { angle, theta, plane } = columns;
  const [across, up] = [
    columns.gain ?? columns.loss ?? columns.horizontal,
    columns.verticalGain ?? columns.verticalLoss ?? columns.vertical,
  ];
  const tilt = theta ?? columns.verticalAngle;
  const isOnlyVertical =
    !angle ||
    !across ||
    /elev|vertical|zenith|tilt/.test(inEnglish(angle.heading)) ||
    new Set(rows.map(({ cells }) => cells[angle.index])).size === 1;
  if (isOnlyVertical && rows.length > 0) {
    const reason = theta ? ', since θ runs from the zenith' : '';
    throw new InputError(
      `${source} holds a vertical cut alone${reason}. A table needs the horizontal one too, in a column "horizontal gain (dBi)" or by φ.`,
    );
  }
  if (!angle || !across) throw new InputError(`${source} has no rows of an angle and a gain.`);
  checkHeading(
    source,
    angle,
    ANGLE_UNITS,
    /^((counter|anti)?(clockwise)?|c?cw|from|boresight|azimuth)$/,
    'Angles are in degrees or radians, clockwise or counter-clockwise.',
  );
  const isSolvers = /^(phi|φ|ϕ)/i.test(angle.heading) && !/clockwise|\bcw\b/i.test(angle.heading);
  const turn = isSolvers || /counter|anti|ccw/i.test(angle.heading) ? -1 : 1;
  const clockwise = (row: Row): number => turn * degreesIn(row, angle, source) + 0;
  const downwards = (row: Row): number => degreesIn(row, tilt ?? angle, source) - (theta ? 90 : 0);
  const read = (own: Row[], angleOf: typeof clockwise, level: Column) =>
    readLevels(own, angleOf, level, level === columns.loss || level === columns.verticalLoss, source, notes);
  const filled = ({ index }: Column): Row[] => rows.filter(({ cells }) => cells[index]);

  if (up)
    return toPattern(
      read(filled(across), clockwise, across),
      filled(up).length > 0 ? read(filled(up), downwards, up) : undefined,
      source,
    );
  if (tilt) return toPattern(...cutsOfSphere(read(rows, clockwise, across), rows.map(downwards)), source);
  const upright = plane ? rows.filter(({ cells }) => /^(v|el)/.test(inEnglish(cells[plane.index] ?? ''))) : [];
  const isUpright = new Set(upright);
  return toPattern(
    read(
      rows.filter((row) => !isUpright.has(row)),
      clockwise,
      across,
    ),
    upright.length > 0 ? read(upright, downwards, across) : undefined,
    source,
  );
}

/** Tables differ in which way their angles run, so this lets the user see that they were read as meant. */
function peakNote({ horizontalDb, verticalDb }: OnePattern): string {
  const side = (degrees: number, plus: string, minus: string, zero: string) =>
    degrees === 0 ? zero : `${tidy(Math.abs(degrees))}° ${degrees > 0 ? plus : minus}`;
  const across = side(peakDeg(horizontalDb, 180), 'to the right', 'to the left', 'straight ahead');
  return `Its peak is read as ${across}${verticalDb ? `, and ${side(peakDeg(verticalDb, 90), 'down', 'up', 'level')}` : ''}.`;
}

/** A pattern for each frequency of the table. */
export function parseTable(contents: Contents, source: string, notes: string[]): OnePattern[] {
  const table = tableOf(contents, source);
  const { frequency, theta, angle } = table.columns;
  const byFrequency = group(table.rows, ({ cells }) =>
    frequency ? megahertzOf(cells[frequency.index] ?? '', 'frequency') : NaN,
  );
  const patterns = [...(byFrequency.size > 0 ? byFrequency : new Map([[NaN, []]]))].map(([megahertz, rows]) => ({
    ...readPattern(table, rows, source, notes),
    ...bandAt(megahertz),
  }));
  const unused = unusedHeadings(table);
  if (unused.length > 0) notes.push(`These columns are not used: ${listed(unused)}.`);
  if (
    patterns[0].verticalDb ||
    theta ||
    /^(phi|φ|ϕ)/i.test(angle!.heading) ||
    peakDeg(patterns[0].horizontalDb, 180) !== 0
  )
    notes.push(peakNote(patterns[0]));
  return patterns;
}
