// From a file's bytes to what a scenario keeps of it. It needs no file system.
import type { EmbeddedFiles } from '../scenario/embedded.js';
import { withKey } from '../scenario/keys.js';
import type { Scenario } from '../scenario/schema.js';
import { openText, type Contents } from './contents.js';
import { parsePattern } from './pattern-file.js';
import { isListOfSites } from './site-columns.js';
import { parseSites } from './sites-file.js';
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
  return key === 'network.sites'
    ? parseSites(contents, name, options)
    : parsePattern(contents, name, options.carrierHz ? [options.carrierHz] : []);
}

/** A copy of the scenario that uses an antenna pattern or a list of sites, whichever the file is. */
export function attachFile(scenario: Scenario, name: string, file: File): Scenario {
  const [contents, options] = [opened(file, name), useOf(scenario)?.options];
  const key = isListOfSites(contents, name, options?.columns) ? 'network.sites' : 'bs.pattern';
  return {
    ...withKey(scenario, key, name),
    files: { ...scenario.files, [name]: parseFile(key, contents, name, options) },
  };
}
