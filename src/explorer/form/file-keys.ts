// Which key of the scenario each newly opened file gets.
import { filesNamedBy, isRasterKey, type EmbeddedFiles, type FileKey } from '../../scenario/embedded.js';
import { getKey, withKey } from '../../scenario/keys.js';
import { modelKey } from '../../scenario/patterns.js';
import { attachFile } from '../../scenario/readers/attach.js';
import { baseName } from '../../scenario/readers/file-source.js';
import { readPatterns } from '../../scenario/readers/pattern-file.js';
import { modelsAt } from '../../scenario/readers/read.js';
import type { Scenario } from '../../scenario/schema.js';
import { withoutDisplaced } from '../state/edits.js';
import { FIELD_ROLES, fileAmong, isUnder, pathTo, ROLE_KEYS } from '../state/opened-files.js';
import type { Source } from '../state/state.js';
import { attempt } from '../state/use-reading.js';
import type { DataFile } from './data-files.js';

/** The antenna model of a list that a pattern file is named after, outside or inside. */
function modelFor({ name, contents }: DataFile, list?: EmbeddedFiles[string]): string | undefined {
  const models = modelsAt(list && 'sites' in list ? list.sites : []);
  const names = [
    baseName(name).replace(/\.\w+$/, ''),
    ...(attempt(() => readPatterns(contents, name, [])).value ?? []).map((own) => own.name ?? ''),
  ];
  return models.find((model) => names.some((own) => modelKey(own) === modelKey(model)));
}

/**
 * The scenario with a key for each new file, but for the keys that name another of the new files already.
 * @param held The names of all the files that the page holds, the new ones last.
 * @param files What was read of the files that the scenario named before.
 */
export function withDataFiles(own: Scenario, data: DataFile[], held: string[], files: EmbeddedFiles = {}) {
  const named = filesNamedBy(own).flatMap(([key, path]) => {
    const file = data.find(({ name }) => name === fileAmong(held, path));
    return file ? { key, path, file } : [];
  });
  const namedBy = (key: FileKey) => named.find((use) => use.key === key);
  const unnamed = data.filter((file) => !named.some((use) => use.file === file));
  let scenario = own;

  // The list comes first, since it names the antenna models.
  const list = namedBy('network.sites')?.file ?? unnamed.findLast(({ role }) => role === 'sites');
  if (list) {
    const path = namedBy('network.sites')?.path ?? list.name;
    // A list that cannot be read yet is named all the same, so that network.columns or network.where can mend it.
    files = { ...files, ...attempt(() => attachFile(own, path, list.contents)).value?.files };
    scenario = withKey(scenario, 'network.sites', path);
  }
  for (const file of unnamed) {
    const [{ name, role }, patterns] = [file, getKey(scenario, 'network.patterns')];
    if (role !== 'pattern' || typeof patterns === 'string' || /\.el$/i.test(name)) continue;
    const model = modelFor(file, files[String(getKey(scenario, 'network.sites'))]);
    if (model) scenario = withKey(scenario, 'network.patterns', { ...Object(patterns), [model]: name });
    else if (!namedBy('bs.pattern')) scenario = withKey(scenario, 'bs.pattern', name);
  }
  const isTile = ({ name }: DataFile): boolean =>
    filesNamedBy(own).some(([key, path]) => isRasterKey(key) && isUnder(name, path));
  for (const role of ['heights', 'cover', 'demand', 'area'] as const) {
    const key = ROLE_KEYS[role];
    const names = unnamed.filter((file) => file.role === role && !isTile(file)).map(({ name }) => name);
    if (names.length === 0 || namedBy(key) || (role === 'cover' && !getKey(scenario, 'terrain.elevation'))) continue;
    scenario = withKey(scenario, key, role === 'heights' && names.length > 1 ? names : names.at(-1));
  }
  return withoutDisplaced(own, scenario, files);
}

/** The map's fields that name a new drive test or a new list of candidates. A file that a key names is neither. */
export function mapFieldsFor(data: DataFile[], opened: Source['opened'], scenario: Scenario = {}) {
  const named = filesNamedBy(scenario).map(([, path]) => fileAmong(Object.keys(opened), path));
  const fields: Record<string, string> = {};
  for (const { name, role } of data) {
    if (FIELD_ROLES.some((own) => own === role) && !named.includes(name))
      fields[role!] = pathTo(name, opened, scenario);
  }
  return fields;
}
