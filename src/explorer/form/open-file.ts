// What a dropped or chosen file does to the scenario.
import { InputError } from '../../errors.js';
import { LIMITS } from '../../scenario/limits.js';
import type { Scenario } from '../../scenario/schema.js';
import { decodeText } from '../../scenario/text.js';
import { withoutDefaults } from '../settings.js';
import { readScenarioText } from './yaml-editor.js';

export async function openFile(_: Scenario, file: File): Promise<Scenario> {
  if (file.size > LIMITS.scenarioBytes) {
    throw new InputError(`${file.name} is too long: the limit is ${LIMITS.scenarioBytes} bytes.`);
  }
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  return withoutDefaults(readScenarioText(text, file.name));
}
