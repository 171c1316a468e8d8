// Writes a scenario's file anew with some sections changed. It keeps its comments, and its paths still lead to their files.
import { dirname, isAbsolute, relative, resolve, sep } from 'node:path';
import { checkWritable, writeFileAtomic } from '../runtime/storage/files.node.js';
import { filesNamedBy, namesFile, type FileKey } from '../scenario/embedded.js';
import { decoded, readScenarioText, readStart } from '../scenario/file.node.js';
import { LIMITS } from '../scenario/limits.js';
import type { Scenario } from '../scenario/schema.js';
import { applySettings } from '../scenario/text.js';
import { getKey, isTree, withKey } from '../scenario/tree.js';
import { rewritten } from '../scenario/yaml-text.js';
import { checkNotOverwritten, type Input } from './inputs.js';
import { folderFinder, type ScenarioFlags } from './scenario-input.js';

export const namesScenario = (out: string): boolean => /\.ya?ml$/i.test(out);

/** A file that the scenario holds under `files` is found there by its name, which therefore stays. */
function withPathsFrom(folder: string, scenario: Scenario, folderOf: (key: string, name: string) => string): Scenario {
  function moved(key: FileKey, value: unknown): unknown {
    if (Array.isArray(value)) return value.map((own) => moved(key, own));
    if (isTree(value)) return Object.fromEntries(Object.entries(value).map(([name, own]) => [name, moved(key, own)]));
    if (!namesFile(key, value) || isAbsolute(value) || Object.hasOwn(scenario.files ?? {}, value)) return value;
    return relative(folder, resolve(folderOf(key, value), value)).replaceAll(sep, '/') || '.';
  }
  const keys = [...new Set(filesNamedBy(scenario).map(([key]) => key))];
  return keys.reduce((own, key) => withKey(own, key, moved(key, getKey(own, key))), scenario);
}

/** Checks `out` before any work. The scenario is that of the file at `path`, with the flags' settings. */
export async function scenarioWriter(out: string, path: string, flags: ScenarioFlags, inputs: Input[]) {
  await checkNotOverwritten('--out', out, inputs);
  await checkWritable(out);
  const { text } = await decoded(await readStart(path, LIMITS.scenarioBytes));
  const given = applySettings((await readScenarioText(path)).scenario, flags.set ?? []);
  const scenario = withPathsFrom(dirname(out), given, folderFinder(path, flags));
  return async (sections: Scenario): Promise<void> => {
    await writeFileAtomic(out, rewritten(/^\s*\{/.test(text) ? '' : text, { ...scenario, ...sections }));
    console.error(`Wrote ${out}`);
  };
}
