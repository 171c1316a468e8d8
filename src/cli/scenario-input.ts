import type { Command } from 'commander';
import { existsSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../errors.js';
import { alternativeTo } from '../scenario/alternatives.js';
import { readScenarioText } from '../scenario/file.node.js';
import { splitPath } from '../scenario/readers/file-source.js';
import { withFiles } from '../scenario/readers/read.node.js';
import type { Scenario } from '../scenario/schema.js';
import { axisEntries, axisSettings, type SweepAxes } from '../scenario/sweep.js';
import { applySettings, parseAxis, parseSetting } from '../scenario/text.js';
import { heldFiles, inputIfAny, type Input } from './inputs.js';
import { warnOnce } from './print.js';

export interface ScenarioFlags {
  set?: string[];
  policy?: string[];
}

export const collect = (item: string, earlier: string[] = []): string[] => [...earlier, item];

export const addSetFlag = (command: Command): Command =>
  command.option('--set <KEY=VALUE>', 'change a key; the value is read as YAML; repeats', collect);

export const addScenarioInput = (command: Command): Command =>
  addSetFlag(command.argument('[scenario]', 'a YAML or JSON file (default: the base case)'));

const keysSetBy = ({ set = [] }: ScenarioFlags): string[] => set.flatMap(parseSetting).map(([key]) => key);

/** From the values of `--over`. */
export function axesOf(over: string[] = []): SweepAxes {
  const axes = over.map(parseAxis);
  const repeated = axes.map(([key]) => key).find((key, index, keys) => keys.indexOf(key) < index);
  if (repeated) throw new InputError(`--over names ${repeated} twice. Give all its values in one list.`);
  return Object.fromEntries(axes);
}

export function checkNotSwept(flags: ScenarioFlags, scenario: Scenario, axes: SweepAxes): void {
  const inFile = axisEntries(scenario.sweep).flatMap((axis) => [axis, ...axisSettings(axis)].map(([key]) => key));
  const lost = keysSetBy(flags).find((key) => key in axes || inFile.includes(key));
  if (lost) throw new InputError(`${lost} is swept, so --set cannot change it. Use --over ${lost}=… instead.`);
  const replaced = keysSetBy(flags).find((key) => [...Object.keys(axes), ...inFile].includes(alternativeTo(key)!));
  if (replaced) {
    throw new InputError(
      `${alternativeTo(replaced)} is swept, and takes the place of ${replaced}. Use --over for one of them.`,
    );
  }
}

/** Where a key's path starts. One that is typed on the command line starts from where it was typed, if such a file is there. */
export function folderFinder(path: string | undefined, flags: ScenarioFlags, axes: SweepAxes = {}) {
  const flagged = [...keysSetBy(flags), ...Object.keys(axes)];
  return (key: string, name: string): string =>
    flagged.some((own) => `${own}.`.startsWith(`${key}.`)) && existsSync(splitPath(name, existsSync).file)
      ? '.'
      : dirname(path ?? '.');
}

/**
 * Hands the file's scenario, with `--set` applied and the files that it names read, to `use`, with the list of all
 * those files. An error about a key in
 * the file gains the file's name and the line, unless a flag sets the key or `axes` sweep it.
 */
export async function withScenario<Outcome>(
  path: string | undefined,
  flags: ScenarioFlags,
  use: (scenario: Scenario, inputs: Input[]) => Promise<Outcome>,
  axes: SweepAxes = {},
): Promise<Outcome> {
  const file = path === undefined ? undefined : await readScenarioText(path);
  if (file && Object.keys(file.scenario).length === 0) console.error(`${path} has no keys, so it is the base case.`);
  if (file?.guess) console.error(`${path}: ${file.guess} If its text looks wrong, save it as UTF-8.`);
  if (file?.hadPolicy && !flags.policy)
    console.error(`${path} was made with a policy. Without --policy, its scenario runs with the built-in rule.`);
  const scenario = applySettings(file?.scenario ?? {}, flags.set ?? []);
  const flagged = [...keysSetBy(flags), ...Object.keys(axes)];
  const folderOf = folderFinder(path, flags, axes);
  try {
    const read: Input[] = [];
    const onRead = (key: string, path: string) => read.push({ role: `${key} file`, path });
    const complete = await withFiles(scenario, axes, { folderOf, onRead });
    for (const [name, held] of Object.entries(complete === scenario ? {} : complete.files!)) {
      if (held !== scenario.files?.[name]) for (const note of held.notes ?? []) warnOnce(`${name}: ${note}`);
    }
    return await use(complete, [...inputIfAny('scenario', path), ...read, ...heldFiles([scenario], path)]);
  } catch (error) {
    if (!(error instanceof InputError && error.key)) throw error;
    const { key, message } = error;
    const isFromFlag = flagged.includes(key.replace(/^sweep\./, ''));
    const line = isFromFlag ? undefined : (file?.lineOf(`sweep.${key}`) ?? file?.lineOf(key));
    throw line === undefined ? error : new InputError(`${path}, line ${line}: ${message}`, key);
  }
}
