// What a dropped or chosen file does to the scenario.
import { InputError } from '../../errors.js';
import { LIMITS } from '../../scenario/limits.js';
import type { Scenario } from '../../scenario/schema.js';
import { decodeText } from '../../scenario/text.js';
import { withoutDefaults } from '../settings.js';
import { readScenarioText } from './yaml-editor.js';

export const isScenarioFile = ({ name }: File): boolean => /\.(ya?ml|json)$/i.test(name);

export async function openFile(scenario: Scenario, file: File): Promise<Scenario> {
  if (!isScenarioFile(file)) {
    const bytes = new Uint8Array(await file.slice(0, LIMITS.tableBytes + 1).arrayBuffer());
    const [{ attachFile }, { openContents }] = await Promise.all([
      import('../../readers/attach.js'),
      import('../../readers/contents.js'),
    ]);
    return attachFile(scenario, file.name, await openContents(bytes, file.name));
  }
  if (file.size > LIMITS.scenarioBytes) {
    throw new InputError(`${file.name} is too long: the limit is ${LIMITS.scenarioBytes} bytes.`);
  }
  const text = decodeText(new Uint8Array(await file.arrayBuffer()));
  return withoutDefaults(readScenarioText(text, file.name, scenario.files));
}
