// The keys of the section `network` that choose a list's rows, give its antennas their patterns, and change its sectors.
import * as z from 'zod';
import type { Rule } from '../context.js';
import { choice, filePath, flag, number, quantity, section, table, text, textOrCode } from '../fields.js';
import { LIMITS } from '../limits.js';

/** What a column of a list can be. */
export const COLUMN_NAMES = [
  'site',
  'sector',
  'pci',
  'latitude',
  'longitude',
  'x',
  'y',
  'azimuth',
  'height',
  'tilt',
  'electricalTilt',
  'antenna',
  'gain',
  'beamwidth',
  'verticalBeamwidth',
  'power',
  'band',
  'frequency',
  'operator',
  'study',
] as const;
export type ColumnName = (typeof COLUMN_NAMES)[number];

/** Other names for them in `network.columns`. */
export const COLUMN_ALIASES = { name: 'site', mechanicalTilt: 'tilt', model: 'antenna' } as const;

const about = (label: string) => ({ label, description: label });

/** What a change may say of a sector or a site. */
export const changeKeys = {
  off: flag(about('Switched off')),
  add: flag(about('Added')),
  azimuth: quantity('angle', [-360, 360], about('Azimuth')),
  tilt: quantity('angle', LIMITS.tiltDeg, about('Tilt')),
  electricalTilt: quantity('angle', LIMITS.tiltDeg, about('Electrical tilt')),
  height: quantity('length', LIMITS.mastMetres, about('Height')),
  power: quantity('power', LIMITS.powerDbm, about('Power')),
  gain: quantity('gain', LIMITS.gainDbi, about('Peak gain')),
  antenna: text(LIMITS.titleCharacters, about('Antenna')),
  latitude: number([-90, 90], about('Latitude')),
  longitude: number([-360, 360], about('Longitude')),
  x: quantity('length', [-1e9, 1e9], about('x')),
  y: quantity('length', [-1e9, 1e9], about('y')),
  sectors: choice([1, 3, 6], about('Sectors')),
};

const azimuths = z.array(changeKeys.azimuth).min(1).max(36);
const changeSchema = section({
  ...changeKeys,
  azimuth: z.union([changeKeys.azimuth, azimuths], {
    error: 'It must be a compass bearing, or for a new site a list of them.',
  }),
});
export type Change = z.output<typeof changeSchema>;

const withoutList: Rule = ({ listedSites }) => !listedSites && 'It needs a list of sites in network.sites';

export function tableOf<Entry extends z.ZodType>(entry: Entry, example: string) {
  const error = `It must be a section, such as ${example}.`;
  return z.record(z.string(), entry, { error });
}

const cell = z.union([z.string(), z.number(), z.boolean()]);
const heading = z.union([z.string(), z.number(), z.literal(false)], {
  error: 'It must be one of the list’s headings, or false to leave that column out.',
});
const columnNames = [...COLUMN_NAMES, ...(Object.keys(COLUMN_ALIASES) as (keyof typeof COLUMN_ALIASES)[])];

/** A system's WKT is far longer than a title. */
export const CRS_CHARACTERS = 4000;

export const planningKeys = {
  encoding: textOrCode(LIMITS.titleCharacters, {
    label: 'Encoding',
    description: 'Of the list’s text, such as windows-1250 or gbk. Without it, the encoding is detected.',
    aliases: ['charset', 'codepage'],
    absent: withoutList,
  }),
  crs: textOrCode(CRS_CHARACTERS, {
    label: 'Coordinate system',
    description: 'Of the list’s places: a code such as EPSG:32633, a PROJ string, WKT, GCJ-02 or BD-09.',
    aliases: ['epsg', 'srid', 'projection', 'utm'],
    absent: withoutList,
  }),
  columns: table(
    section(
      Object.fromEntries(columnNames.map((name) => [name, heading])) as Record<
        (typeof columnNames)[number],
        typeof heading
      >,
    ),
    {
      label: 'Columns',
      description: 'Which heading of the list is which, such as { azimuth: TX_ANT_AZIM }.',
      absent: withoutList,
    },
  ),
  where: table(
    tableOf(
      z.union([cell, z.array(cell).min(1)], { error: 'It must be a value, or a list of values.' }),
      '{ band: L1900 }',
    ),
    {
      label: 'Rows',
      description: 'Keeps the rows of the list that match, such as { band: L1900 }.',
      aliases: ['filter'],
      absent: withoutList,
    },
  ),
  patterns: table(
    z.union([filePath, tableOf(filePath, '{ EX-65: ex-65.msi }')], {
      error: 'It must be the path of a folder, or a file for each antenna model, such as { EX-65: ex-65.msi }.',
    }),
    {
      label: 'Antenna patterns',
      description: 'A file for each antenna model that the list names, or a folder of them.',
    },
  ),
  changes: table(tableOf(changeSchema, '{ S0/30: { tilt: 4 }, S3: { off: true } }'), {
    label: 'Changes',
    description: 'To sites and sectors by name, such as { S0/30: { tilt: 4 }, S3: { off: true } }.',
  }),
};
