// What a study says of its results, so that the command, Python, the library and the page can show and store them.
import type { ZodType } from 'zod';
import { InputError } from '../errors.js';
import type { Spec } from '../runtime/study.js';
import { getKey, withKey } from '../scenario/tree.js';
import type { CsvReader } from './csv.js';
import type { Figure, Pixels } from './figures/figure.js';
import type { Drawn } from './figures/html.js';

/** Of one kind of result. */
export interface Presentation<Result> {
  kind: string;
  /** The newest format of a stored result that this release reads. */
  format: number;
  /** What a stored result must hold. It may hold more, as one of a later release does. */
  schema(): ZodType;
  /** For the terminal. */
  text(result: Result): string;
  /** As CSV, by name. The first is the main one. */
  tables: Record<string, (result: Result, reader?: CsvReader) => string>;
  /** Those that a folder gets only if they have rows. */
  optionalTables?: string[];
  latex?(result: Result): string;
  /** What to know of a stored result today, which may be more than its release knew. By default, its own warnings. */
  warnings?(result: Result): string[];
  /** Of its figures, so that a folder can be checked before any work. A sweep over many keys adds numbers to them. */
  figureNames: string[];
  /** It is loaded only when it is needed, since figures take a heavy library. */
  drawing(): Promise<Drawing<Result>>;
  /** For a result with layers of pixels, which are too large for its JSON. */
  layers?: Layers<Result>;
}

interface Layers<Result> {
  /** The dotted keys at which a result may hold typed arrays by name. */
  keys: string[];
  /** Every file that its folder may get. The first is the JSON. A new result removes those that it lacks. */
  files: string[];
  /** Gives a stored result its layers again. */
  restore(stored: Result, run: <Own>(spec: Spec<Own>) => Promise<Own>): Promise<Result>;
}

/** How a platform makes PNG files. */
export interface PngEncoders {
  ofPixels(picture: Pixels): Uint8Array | Promise<Uint8Array>;
  ofSvg(svg: string): Promise<Uint8Array>;
}

/** The figures and the report of one kind of result. */
export interface Drawing<Result> {
  figures(result: Result): Figure[];
  /** What stands before and after a figure's title where it is seen alone, in a file. */
  context?(result: Result): { subject?: string; scope?: string };
  /** A running estimate as it should be drawn, if its early intervals cannot be trusted. */
  cautious?(result: Result): Result;
  /** As one HTML page. */
  report(result: Result, figures: Drawn[]): string;
  /** Those that its folder gets beside the data, the tables, the figures and the report. */
  otherFiles?(result: Result, encoders: PngEncoders): Promise<Record<string, FileContent>>;
}

/** Content that may be long is given as a function, and is then held only while it is written. */
export type FileContent = string | Uint8Array | (() => string | Uint8Array | Uint8Array[]);

export const mainTable = ({ tables }: Pick<Presentation<never>, 'tables'>): string => Object.keys(tables)[0];

/** @param name It has not been checked. */
export function csvOf<Result>(own: Presentation<Result>, result: Result, name = mainTable(own), reader?: CsvReader) {
  if (Object.hasOwn(own.tables, name)) return own.tables[name](result, reader);
  throw new InputError(`There is no table "${name}". The tables are ${Object.keys(own.tables).join(', ')}.`, 'table');
}

export const withoutLayers = <Result extends object>({ layers }: Presentation<Result>, result: Result): Result =>
  (layers?.keys ?? []).reduce((own, key) => (getKey(own, key) ? withKey(own, key, undefined) : own), result);

/** A result of many points or sectors is long, so it has no indents by default. */
export function jsonOf<Result extends object>(
  own: Presentation<Result>,
  result: Result,
  indent = 'axes' in result || own.layers ? 0 : 2,
): string {
  return `${JSON.stringify(withoutLayers(own, result), null, indent)}\n`;
}

export function titledFigures<Result>({ figures, context }: Drawing<Result>, result: Result): Figure[] {
  const { subject, scope } = context?.(result) ?? {};
  return figures(result).map((figure) => ({
    ...figure,
    title: `${subject ? `${subject} — ` : ''}${figure.title}${scope ? ` (${scope})` : ''}`,
  }));
}

/** The name of the JSON file in a result's folder. */
export const recordName = ({ layers }: { layers?: { files: string[] } }): string => layers?.files[0] ?? 'result.json';

const FIGURE_FILE = /^(.+?)(-\d+)?\.(svg|png|pdf)$/;

/** Whether a result's folder may get a file of this name. */
export function isFileOfReport<Result>(own: Presentation<Result>, name: string): boolean {
  if (own.layers) return own.layers.files.includes(name);
  const tables = [...Object.keys(own.tables).map((table) => `${table}.csv`), own.latex && `${mainTable(own)}.tex`];
  return (
    ['result.json', 'report.html', ...tables].includes(name) ||
    own.figureNames.includes(FIGURE_FILE.exec(name)?.[1] ?? '')
  );
}
