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

/** By their dotted names. */
type Keys = Record<string, unknown>;

/** Gives the text of the scenario at `path`, with the flags' settings and some more keys, for a file in `folder`. */
export async function scenarioRewriter(folder: string, path: string, flags: ScenarioFlags) {
  const { text } = await decoded(await readStart(path, LIMITS.scenarioBytes));
  const given = applySettings((await readScenarioText(path)).scenario, flags.set ?? []);
  const scenario = withPathsFrom(folder, given, folderFinder(path, flags));
  return (keys: Keys): string =>
    rewritten(
      /^\s*\{/.test(text) ? '' : text,
      Object.entries(keys).reduce((own, [key, value]) => withKey(own, key, value), scenario),
    );
}

/** Checks `out` before any work. */
export async function scenarioWriter(out: string, path: string, flags: ScenarioFlags, inputs: Input[]) {
  await checkNotOverwritten('--out', out, inputs);
  await checkWritable(out);
  const textOf = await scenarioRewriter(dirname(out), path, flags);
  return async (keys: Keys): Promise<void> => {
    await writeFileAtomic(out, textOf(keys));
    console.error(`Wrote ${out}`);
  };
}
