// From a file's bytes to what a scenario keeps of it. It needs no file system.
import { InputError } from '../errors.js';
import { withKey } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import type { Scenario } from '../scenario/schema.js';
import { decodeText } from '../scenario/text.js';
import type { EmbeddedFiles, FileKey } from '../scenario/embedded.js';
import { parsePattern } from './pattern-file.js';
import { findSitesTable, parseSites } from './sites-file.js';

const PARSERS = { 'bs.pattern': parsePattern, 'network.sites': parseSites };

function textOf(bytes: Uint8Array, name: string): string {
  if (bytes.length > LIMITS.tableBytes) {
    throw new InputError(`${name} is too long: the limit is ${LIMITS.tableBytes} bytes.`);
  }
  const text = decodeText(bytes).replace(/\0+$/, '');
  if (!text.includes('\0')) return text;
  throw new InputError(`${name} is not text. Unpack an archive, or save a workbook as CSV.`);
}

export const parseFile = (key: FileKey, bytes: Uint8Array, name: string): EmbeddedFiles[string] =>
  PARSERS[key](textOf(bytes, name), name);

/** A copy of the scenario that uses an antenna pattern or a list of sites, whichever the file is. */
export function attachFile(scenario: Scenario, name: string, bytes: Uint8Array): Scenario {
  const key = findSitesTable(textOf(bytes, name), name) ? 'network.sites' : 'bs.pattern';
  return { ...withKey(scenario, key, name), files: { ...scenario.files, [name]: parseFile(key, bytes, name) } };
}
