// Which key of the scenario each newly opened file gets.
import { filesNamedBy, isRasterKey, type EmbeddedFiles, type FileKey } from '../../scenario/embedded.js';
import { getKey, withKey } from '../../scenario/keys.js';
import { modelKey } from '../../scenario/patterns.js';
import { attachFile } from '../../scenario/readers/attach.js';
import type { Contents } from '../../scenario/readers/contents.js';
import { baseName } from '../../scenario/readers/file-source.js';
import { readPatterns } from '../../scenario/readers/pattern-file.js';
import { modelsAt } from '../../scenario/readers/read.js';
import type { Scenario } from '../../scenario/schema.js';
import { withoutDisplaced } from '../state/edits.js';
import { fileAmong, isUnder, RASTER_KEYS } from '../state/opened-files.js';
import { attempt } from '../state/use-reading.js';

export interface DataFile {
  name: string;
  bytes: Uint8Array | Blob;
  contents: Contents;
  /** A `part` goes with a shapefile or an ASCII grid. `heights` and `cover` are rasters. */
  kind: 'sites' | 'pattern' | 'part' | 'heights' | 'cover';
}

/** The antenna model of a list that a pattern file is named after, outside or inside. */
function modelFor({ name, contents }: DataFile, list?: EmbeddedFiles[string]): string | undefined {
  const models = modelsAt(list && 'sites' in list ? list.sites : []);
  const names = [
    baseName(name).replace(/\.\w+$/, ''),
    ...readPatterns(contents, name, []).map((own) => own.name ?? ''),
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
  let scenario = own;

  // The list comes first, since it names the antenna models.
  const list = namedBy('network.sites')?.file ?? data.findLast(({ kind }) => kind === 'sites');
  if (list) {
    const path = namedBy('network.sites')?.path ?? list.name;
    // A list that cannot be read yet is named all the same, so that network.columns or network.where can mend it.
    files = { ...files, ...attempt(() => attachFile(own, path, list.contents)).value?.files };
    scenario = withKey(scenario, 'network.sites', path);
  }
  for (const file of data) {
    const [{ name, kind }, patterns] = [file, getKey(scenario, 'network.patterns')];
    const isNamed = typeof patterns === 'string' || named.some((use) => use.file === file);
    if (kind !== 'pattern' || isNamed || /\.el$/i.test(name)) continue;
    const model = modelFor(file, files[String(getKey(scenario, 'network.sites'))]);
    if (model) scenario = withKey(scenario, 'network.patterns', { ...Object(patterns), [model]: name });
    else if (!namedBy('bs.pattern')) scenario = withKey(scenario, 'bs.pattern', name);
  }
  for (const [kind, key] of Object.entries(RASTER_KEYS)) {
    const isNamed = ({ name }: DataFile): boolean =>
      filesNamedBy(own).some(
        ([other, path]) => isRasterKey(other) && (name === fileAmong(held, path) || isUnder(name, path)),
      );
    const names = data.filter((file) => file.kind === kind && !isNamed(file)).map(({ name }) => name);
    if (names.length === 0 || namedBy(key) || (kind === 'cover' && !getKey(scenario, 'terrain.elevation'))) continue;
    scenario = withKey(scenario, key, kind === 'heights' && names.length > 1 ? names : names.at(-1));
  }
  return withoutDisplaced(own, scenario, files);
}
