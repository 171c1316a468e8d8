// The files that were opened, as the source from which the library reads those that a scenario names.
import { InputError } from '../../errors.js';
import { baseName, type FileSource } from '../../readers/file-source.js';
import { decidesFiles, withFilesFrom } from '../../readers/read.js';
import { filesNamedBy, type EmbeddedFiles } from '../../scenario/embedded.js';
import { wellFormedKeys } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import { getKey, isTree } from '../../scenario/tree.js';
import { settingsOf } from '../settings.js';
import { keptBytes } from './file-store.js';
import type { Source } from './state.js';

/** A browser does not tell where a file lay, so a path means the file of its last name. */
export function nameAmong(names: string[], path: string): string | undefined {
  const isSame = (name: string): boolean => baseName(name).toLowerCase() === baseName(path).toLowerCase();
  return names.find((name) => `/${path}`.endsWith(`/${name}`)) ?? names.find(isSame);
}

/** Every file that the page holds, with its kind. */
export const filesAtHand = ({ opened, embedded }: Source): string[][] => [
  ...Object.entries(opened).map(([name, { kind }]) => [name, kind]),
  ...Object.entries(embedded).map(([name, file]) => [name, 'sites' in Object(file) ? 'sites' : 'pattern']),
];

function sourceOf(opened: Source['opened']): FileSource {
  const names = Object.keys(opened);
  return {
    has: (path) => nameAmong(names, path) !== undefined,
    async bytesAt(path) {
      const name = nameAmong(names, path);
      const bytes = name && (await keptBytes(opened[name].id));
      if (bytes) return bytes;
      throw new InputError(`${path} is ${name ? 'no longer in this browser' : 'not open'}. Drop it on the page.`);
    },
    /** Patterns that were not dropped as a folder stand for any folder. */
    async filesIn(path) {
      const patterns = names.filter((name) => opened[name].kind === 'pattern');
      if (nameAmong(names, path) || patterns.length === 0) return undefined;
      const within = patterns.filter((name) => `/${name}`.includes(`/${baseName(path)}/`));
      return (within.length > 0 ? within : patterns).map((name) => ({ path: name, name: baseName(name) }));
    },
  };
}

/** A text that changes whenever the files would be read otherwise. Undefined if the scenario can name none. */
export function filesRequest(scenario: Scenario, { opened, embedded }: Source): string | undefined {
  if (filesNamedBy(scenario).length === 0 && !/pattern|sites/.test(JSON.stringify(scenario.sweep ?? '')))
    return undefined;
  const changes = getKey(scenario, 'network.changes');
  return JSON.stringify([
    settingsOf(scenario).filter(([key]) => decidesFiles(key)),
    Object.values(isTree(changes) ? changes : {}).flatMap((change) => Object(change).antenna ?? []),
    Boolean(wellFormedKeys(scenario)),
    [scenario.sweep, scenario.files, opened, embedded],
  ]);
}

/** What the command would read of the files that the scenario and its sweep name. */
export async function readFiles(scenario: Scenario, { opened, embedded }: Source): Promise<EmbeddedFiles> {
  const holding = { ...scenario, files: { ...embedded, ...scenario.files } };
  return (await withFilesFrom(sourceOf(opened), holding, undefined, { pathOf: (_, name) => name })).files!;
}
