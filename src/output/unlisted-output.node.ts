// Knows mimocell's own files in a folder that does not list them, as release 0.1 left its folders. Such a file lies
// beside a record of its result, is no newer than the rest, and has the marks of its format.
import { readFile, stat } from 'node:fs/promises';
import { basename, extname, join } from 'node:path';
import { LIMITS } from '../scenario/limits.js';
import { migrateResult } from '../studies/migrations.js';

const RECORD = /^(result|map|calibration)\.json$/;

/** The files of one folder were written together. One that is later than the rest by this much was edited. */
const TOGETHER_MILLISECONDS = 60_000;

/** What the headings of each table hold. Those of a title and of swept keys come before. */
const HEADINGS: Record<string, RegExp> = {
  'capacity.csv': /csit,metric,outage,mean,half_width/,
  'users.csv': /csit,metric,mean,half_width/,
  'feedback.csv': /(^|,)bits$/,
  'regions.csv': /region,positions,csit,metric/,
  'distributions.csv': /quantity,(csit,)?probability,value/,
  'map.csv': /quantity,csit,x_m,y_m,positions,value/,
  'serving.csv': /sector,site,x_m,y_m,boresight_deg,share/,
  'candidates.csv': /cost,place,mean,half_width/,
  'system.csv': /metric,mean,half_width,required/,
  'usage.csv': /quantity,value,share/,
  'sectors.csv': /sector,name,users,mbps,mbps_half_width/,
};
const MAP_HEADINGS = /^index,name,site,azimuth_deg,.*,area_km2,capacity_mbps,capacity_half_width/;

const MARKS: Record<string, RegExp> = {
  '.html': /<footer>mimocell \d|<title>mimocell explorer<\/title>/,
  '.svg': /^<svg [^>]*font-family="Arimo, Arial/,
  '.pdf': /^%PDF[^]*\(PDFKit\)/,
  '.png': /^.PNG/,
  '.tif': /^II\*/,
  '.kmz': /^PK[^]*doc\.kml/,
  '.tex': /^\\begin\{table\}[^]*95 \\% intervals/,
  '.geojson': /"properties":\{"index":\d+,"name":/,
};

async function textOf(path: string): Promise<string> {
  const status = await stat(path).catch(() => undefined);
  return status?.isFile() && status.size <= LIMITS.resultBytes ? readFile(path, 'latin1') : '';
}

async function kindOfRecord(path: string): Promise<string | undefined> {
  try {
    const stored = JSON.parse(await textOf(path));
    const isResult = stored.format && stored.version && (stored.kernel || stored.parts || stored.grid);
    return isResult ? migrateResult(stored).kind : undefined;
  } catch {
    return undefined;
  }
}

/** Whether the file is the whole result of a folder, and of this kind. */
export const isRecordOf = async (path: string, kind: string): Promise<boolean> =>
  RECORD.test(basename(path)) && (await kindOfRecord(path)) === kind;

async function hasMarks(folder: string, name: string, kind: string): Promise<boolean> {
  // The name of an asset holds a hash of its content.
  if (kind === 'explorer' && name.startsWith('assets/')) return true;
  const extension = extname(name);
  const text = await textOf(join(folder, name));
  if (extension === '.csv') {
    const headings = kind === 'map' ? MAP_HEADINGS : HEADINGS[kind === 'claims' ? 'capacity.csv' : name];
    return headings?.test(text.split(/\r?\n/, 1)[0]) ?? false;
  }
  // These have no marks of their own, but each is drawn from what its SVG shows.
  if (['.png', '.pdf', '.tif'].includes(extension) && !(await hasMarks(folder, name.replace(/\w+$/, 'svg'), kind)))
    return false;
  return MARKS[extension]?.test(text) ?? ['claims', 'explorer'].includes(kind);
}

/** The files that show a folder to be of this kind, and that were written with the one of this name. */
async function witnessesOf(folder: string, name: string, kind: string): Promise<string[]> {
  const report = join(folder, 'report.html');
  if (kind === 'explorer') return (await hasMarks(folder, 'index.html', kind)) ? [join(folder, 'index.html')] : [];
  if (kind === 'claims' && name.startsWith('sweeps/')) {
    const sweep = join(folder, name.replace(/\w+$/, 'json'));
    return (await kindOfRecord(sweep)) === 'capacity-sweep' ? [sweep] : [];
  }
  if (kind === 'claims') {
    // A study that was stopped has no report, and only a study has figures of these names.
    if (name !== 'report.html') return [join(folder, name.replace(/\w+$/, 'svg')), report];
    return (await textOf(report)).includes('study of wideband MIMO cellular capacity, run again') ? [report] : [];
  }
  const record = join(folder, kind === 'map' || kind === 'calibration' ? `${kind}.json` : 'result.json');
  if (!(await isRecordOf(record, kind))) return [];
  // A report may have been drawn again long after its result was written.
  return name === 'report.html' || (await hasMarks(folder, 'report.html', kind)) ? [record, report] : [record];
}

const modifiedAt = async (path: string): Promise<number> =>
  (await stat(path).catch(() => undefined))?.mtimeMs ?? -Infinity;

export async function isUnlistedOutput(folder: string, name: string, kind: string): Promise<boolean> {
  const path = join(folder, name);
  if (RECORD.test(name)) return isRecordOf(path, kind);
  if (!(await hasMarks(folder, name, kind))) return false;
  const times = await Promise.all((await witnessesOf(folder, name, kind)).map(modifiedAt));
  return (await modifiedAt(path)) <= Math.max(...times) + TOGETHER_MILLISECONDS;
}
