// From a file's bytes to what a scenario keeps of it. It needs no file system.
import type { EmbeddedFiles } from '../embedded.js';
import { withKey } from '../keys.js';
import type { Scenario } from '../schema.js';
import { openText, type Contents } from './contents.js';
import { crsNamed } from './crs.js';
import { isMsi } from './msi-pattern.js';
import { isNsma } from './nsma-pattern.js';
import { parsePattern, readPatterns } from './pattern-file.js';
import { isListOfSites } from './site-columns.js';
import { findList, sitesOfTable } from './sites-file.js';
import { likeliestHeader } from './table.js';
import { useOf, type ListOptions } from './use.js';

/** The bytes of a text file, or any file after `openContents`. */
type File = Uint8Array | Contents;

const opened = (file: File, name: string): Contents => ('sheets' in file ? file : openText(file, name));

export function parseFile(
  key: 'bs.pattern' | 'network.sites',
  file: File,
  name: string,
  options: ListOptions = {},
): EmbeddedFiles[string] {
  const contents = opened(file, name);
  if (key === 'bs.pattern') return parsePattern(contents, name, options.carrierHz ? [options.carrierHz] : []);
  const { table, crsName } = findList(contents, name, options);
  return sitesOfTable(table, crsName === undefined ? undefined : crsNamed(crsName, name), name, options);
}

/** Whether it is a table of places, as far as can be told without knowing its headings. */
function hasRowsOfPlaces({ text = '', sheets }: Contents): boolean {
  const headings = likeliestHeader(sheets());
  const ofPattern = headings.length > 3 ? /^(angle|theta|phi)\b/i : /angle|theta|phi|gain|atten|db|deg/i;
  if (isMsi(text) || isNsma(text) || headings.length < 2 || headings.some((own) => ofPattern.test(own))) return false;
  const hasPair = ({ cells }: { cells: string[] }) => cells.filter((cell) => /^[-−+]?\d/.test(cell)).length > 1;
  return [...sheets()].some(({ head }) => head.some(hasPair));
}

/** A table of places whose headings are not known is a list of sites too. A file that is neither kind is refused. */
export function kindOf(contents: Contents, name: string, { columns }: ListOptions = {}): 'sites' | 'pattern' {
  if (isListOfSites(contents, name, columns)) return 'sites';
  try {
    readPatterns(contents, name, []);
    return 'pattern';
  } catch (error) {
    if (hasRowsOfPlaces(contents)) return 'sites';
    throw error;
  }
}

/** A copy of the scenario that uses an antenna pattern or a list of sites, whichever the file is. */
export function attachFile(scenario: Scenario, name: string, file: File): Scenario {
  const [contents, options] = [opened(file, name), useOf(scenario)?.options];
  const key = kindOf(contents, name, options) === 'sites' ? 'network.sites' : 'bs.pattern';
  return {
    ...withKey(scenario, key, name),
    files: { ...scenario.files, [name]: parseFile(key, contents, name, options) },
  };
}
