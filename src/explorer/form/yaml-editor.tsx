import { useState } from 'preact/hooks';
import { stringify } from 'yaml';
import type { InputError } from '../../errors.js';
import type { Scenario } from '../../scenario/schema.js';
import { parseScenario, type ScenarioText } from '../../scenario/text.js';
import { download } from '../download.js';
import { filesOf, settingsOf } from '../settings.js';
import type { FormProps } from './controls.js';
import { resolveForPage } from '../resolve.js';

/** A checked scenario, which may name any of `files`. An error names the line of the key at fault. */
export function readScenarioText(text: string, source: string, files?: Scenario['files']): Scenario {
  const file: ScenarioText = parseScenario(text, source);
  try {
    const scenario = { ...filesOf({ ...file.scenario, files }), ...file.scenario };
    resolveForPage(scenario);
    return scenario;
  } catch (error) {
    const { key, message } = error as InputError;
    const line = key && file.lineOf(key);
    throw new Error(`${source}${line ? `, line ${line}` : ''}: ${message}`, { cause: error });
  }
}

export function YamlEditor({ scenario, resolved, change }: FormProps) {
  // The visitor's own text, comments and all, stands until the scenario is changed from elsewhere.
  const [typed, setTyped] = useState<{ text: string; scenario: Scenario; fault?: string }>();
  const draft = typed?.scenario === scenario ? typed : undefined;
  function edit(text: string): void {
    try {
      const next = readScenarioText(text, 'YAML', scenario.files);
      setTyped({ text, scenario: next });
      change(next);
    } catch (error) {
      setTyped({ text, scenario, fault: (error as Error).message });
    }
  }
  return (
    <>
      <textarea
        aria-label="Scenario as YAML"
        aria-describedby="yaml-about"
        aria-invalid={Boolean(draft?.fault)}
        spellcheck={false}
        autocapitalize="off"
        placeholder="bs: { antennas: 4 }"
        value={draft?.text ?? (settingsOf(scenario).length > 0 ? stringify({ ...scenario, files: undefined }) : '')}
        onInput={({ currentTarget }) => edit(currentTarget.value)}
      />
      <p id="yaml-about" class={draft?.fault ? 'fault' : 'about'}>
        {draft?.fault ?? 'The same keys as in a scenario file. Those left out take their defaults.'}
      </p>
      <div class="actions">
        <button onClick={() => change(resolved)}>Fill in defaults</button>
        <button onClick={() => download('scenario.yaml', stringify(resolved))}>Save</button>
      </div>
    </>
  );
}
