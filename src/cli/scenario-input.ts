import type { Command } from 'commander';
import { InputError } from '../errors.js';
import { readScenarioText } from '../scenario/file.node.js';
import type { Scenario } from '../scenario/schema.js';
import { applySettings, parseSetting } from '../scenario/text.js';

export interface ScenarioFlags {
  set?: string[];
}

export const collect = (item: string, earlier: string[] = []): string[] => [...earlier, item];

export function addScenarioInput(command: Command): Command {
  return command
    .argument('[scenario]', 'a YAML or JSON file (default: the base case)')
    .option('--set <KEY=VALUE>', 'change a key; the value is read as YAML; repeats', collect);
}

export const keysSetBy = ({ set = [] }: ScenarioFlags): string[] => set.flatMap(parseSetting).map(([key]) => key);

/**
 * Hands the file's scenario, with `--set` applied, to `use`. An error about a key in the file gains the file's name and
 * the line, unless the key is one of `overridden`.
 */
export async function withScenario<Outcome>(
  path: string | undefined,
  flags: ScenarioFlags,
  use: (scenario: Scenario) => Promise<Outcome>,
  overridden: string[] = [],
): Promise<Outcome> {
  const file = path === undefined ? undefined : await readScenarioText(path);
  const scenario = applySettings(file?.scenario ?? {}, flags.set ?? []);
  try {
    return await use(scenario);
  } catch (error) {
    if (!(error instanceof InputError && error.key)) throw error;
    const { key, message } = error;
    const isFromFlag = [...keysSetBy(flags), ...overridden].includes(key.replace(/^sweep\./, ''));
    const line = isFromFlag ? undefined : (file?.lineOf(`sweep.${key}`) ?? file?.lineOf(key));
    throw line === undefined ? error : new InputError(`${path}, line ${line}: ${message}`, key);
  }
}
