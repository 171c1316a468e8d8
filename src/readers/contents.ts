// Opens a file of any kind that the readers take. Its content tells the kind, and each library loads only when it is needed.
import { InputError } from '../errors.js';
import type { OnePattern } from '../scenario/embedded.js';
import { LIMITS } from '../scenario/limits.js';
import { decodeText } from '../scenario/text.js';
import { sheetOfGeoJson } from './features.js';
import { cleanText, sheetsOfText, type Sheet } from './sheet.js';

export interface Contents {
  /** Of a file that is plain text. */
  text?: string;
  /** The ways to read it as a table. */
  sheets(): Iterable<Sheet>;
  /** Of an archive of antenna patterns. */
  patterns?: OnePattern[];
  /** Remarks on how those were read. */
  notes?: string[];
}

const startsWith = (bytes: Uint8Array, start: number[]): boolean => start.every((byte, at) => bytes[at] === byte);
const [ZIP, OLD_OFFICE] = [
  [0x50, 0x4b, 3, 4],
  [0xd0, 0xcf, 0x11, 0xe0],
];

/** The fences of a README, and the comment lines that editors allow in JSON. */
const NOT_JSON = /^[ \t]*(```|\/\/).*/gm;

const ofSheets = (sheets: Sheet[]): Contents => ({ sheets: () => sheets });

function checkLength(bytes: Uint8Array, source: string): void {
  if (bytes.length > LIMITS.tableBytes)
    throw new InputError(`${source} is too long: the limit is ${LIMITS.tableBytes} bytes.`);
}

/** A file that is text, and needs no library. */
export function openText(bytes: Uint8Array, source: string): Contents {
  checkLength(bytes, source);
  if (startsWith(bytes, OLD_OFFICE))
    throw new InputError(`${source} is an .xls workbook, or has a password. Save it as .xlsx or CSV.`);
  const decoded = decodeText(bytes);
  const end = decoded.indexOf('\0');
  if (end >= 0 && /[^\0]/.test(decoded.slice(end))) {
    throw new InputError(
      `${source} is not text, a workbook (.xlsx), a KMZ or a .pafx file. Unpack it, or save it as CSV.`,
    );
  }
  const raw = end < 0 ? decoded : decoded.slice(0, end);
  const isJson = /^\s*(\[\s*)?\{\s*"/.test(raw.slice(0, 1000).replace(NOT_JSON, ''));
  if (isJson) return ofSheets([sheetOfGeoJson(raw.replace(NOT_JSON, '').trim(), source)]);
  const text = cleanText(raw);
  return { text, sheets: () => sheetsOfText(text) };
}

async function openArchive(bytes: Uint8Array, source: string): Promise<Contents> {
  const entries = (await import('./archive.js')).unzip(bytes, source);
  const named = (form: RegExp): string[] =>
    Object.keys(entries).filter((name) => form.test(name) && !name.startsWith('__MACOSX'));
  if (named(/^xl\/workbook\.xml$/).length > 0)
    return ofSheets(await (await import('./workbook.js')).readSheets(entries, source));
  const [kmls, [index]] = [named(/\.kml$/i), named(/\.paf$/i)];
  if (kmls.length > 0)
    return ofSheets([
      (await import('./kml.js')).sheetOfKml(
        kmls.map((name) => decodeText(entries[name])),
        source,
      ),
    ]);
  if (index)
    return { ...ofSheets([]), patterns: (await import('./pafx-pattern.js')).parsePafx(entries, index, source) };
  throw new InputError(
    `${source} is an archive, but not a workbook (.xlsx), a KMZ or a .pafx file. Unpack it, or save it as one of those.`,
  );
}

export async function openContents(bytes: Uint8Array, source: string): Promise<Contents> {
  checkLength(bytes, source);
  if (startsWith(bytes, ZIP)) return openArchive(bytes, source);
  const contents = openText(bytes, source);
  const isKml =
    contents.text !== undefined &&
    /^\s*<[^]*<(\w+:)?(kml|Document|Placemark)\b|^\s*<kml\b/.test(contents.text.slice(0, 5000));
  if (isKml) return ofSheets([(await import('./kml.js')).sheetOfKml([decodeText(bytes)], source)]);
  if (/^\s*(<\?xml[^>]*>\s*)?<(svg|html|!doctype (svg|html))\b/i.test(contents.text ?? ''))
    throw new InputError(`${source} is a picture or a web page, not a list of sites or an antenna pattern.`);
  return contents;
}
