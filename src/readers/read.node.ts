// Reads the files that a scenario's keys name, in its sweep too.
import { resolve } from 'node:path';
import { InputError } from '../errors.js';
import { getKey, isTree } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import type { Scenario } from '../scenario/schema.js';
import { axisEntries, axisSettings, type SweepAxes } from '../scenario/sweep.js';
import { FILE_KEYS, namesFile, type FileKey } from '../scenario/embedded.js';

/** The files that the scenario or the axes name, and that the scenario does not hold yet. */
export function unreadFiles(scenario: Scenario = {}, axes?: SweepAxes): [key: FileKey, name: string][] {
  if (!isTree(scenario) || !isTree(scenario.files ?? {})) return [];
  const swept = new Map([...axisEntries(scenario.sweep ?? {}), ...axisEntries(axes)]);
  const fixed = FILE_KEYS.filter((key) => !swept.has(key)).map((key) => [key, getKey(scenario, key)] as const);
  return [...fixed, ...[...swept].flatMap(axisSettings)].filter(
    ([key, name]) => namesFile(key, name) && !Object.hasOwn(scenario.files ?? {}, name),
  ) as [FileKey, string][];
}

/** The scenario with the files that it names under `files`. `folderOf` says where a relative path starts. */
export async function withFiles(
  scenario: Scenario = {},
  axes?: SweepAxes,
  folderOf: (key: FileKey, name: string) => string = () => '.',
): Promise<Scenario> {
  const unread = unreadFiles(scenario, axes);
  if (unread.length === 0) return scenario;
  const [{ parseFile }, { readStart }] = await Promise.all([import('./attach.js'), import('../scenario/file.node.js')]);
  const files = new Map(Object.entries(scenario.files ?? {}));
  for (const [key, name] of unread) {
    try {
      const bytes = await readStart(resolve(folderOf(key, name), name), LIMITS.tableBytes + 1);
      files.set(name, parseFile(key, bytes, name));
    } catch (error) {
      throw error instanceof InputError ? new InputError(`${key}: ${error.message}`, key) : error;
    }
  }
  return { ...scenario, files: Object.fromEntries(files) };
}
