// What a table of places is for, where no key or flag says so.
// Only its name and its header count, so a bad row changes nothing.
import type { Contents } from './contents.js';
import { WEIGHT_HEADINGS } from './demand-file.js';
import { MEASURE_HEADINGS } from './drive-test.js';
import { baseName } from './file-source.js';
import { POINT_HEADINGS } from './points.js';
import { hasPlaces } from './site-sheets.js';
import { findHeader } from './table.js';

const HEADINGS = {
  ...POINT_HEADINGS,
  ...MEASURE_HEADINGS,
  weight: WEIGHT_HEADINGS,
  aim: [/azimut|^azi?$|tilt/],
  site: [/^site/],
};

export const isNamedAsDemand = (path: string): boolean =>
  /homes|household|demand|customers|addresses|people|population|worldpop|(^|[\W_])(pop|ppp)[\W_]/i.test(baseName(path));

/** Undefined if it has no known headings of places. */
export function tableKindOf({ sheets }: Contents, path: string) {
  for (const sheet of sheets()) {
    const columns = findHeader<keyof typeof HEADINGS>(sheet, { headings: HEADINGS, suffice: hasPlaces })?.columns;
    if (!columns) continue;
    if (/candidate|roofs/i.test(baseName(path))) return 'candidates';
    if (columns.aim) return 'sites';
    if (columns.rsrp || columns.loss) return 'drive';
    return !columns.site && (columns.weight || isNamedAsDemand(path)) ? 'demand' : 'sites';
  }
  return undefined;
}
