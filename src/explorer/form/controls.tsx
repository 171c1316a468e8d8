import type { InputError } from '../../errors.js';
import { absenceOf, modelsOf } from '../../scenario/defaults.js';
import { getKey, numberAt, SCENARIO_KEYS, withKey, type ScenarioKey } from '../../scenario/keys.js';
import type { ResolvedScenario, Scenario } from '../../scenario/schema.js';
import { Control } from './control.js';
import { resolveForPage, withoutSystemPresets } from '../resolve.js';

export interface FormProps {
  /** As given, even while it is at fault. */
  scenario: Scenario;
  /** The last one that was right. */
  resolved: ResolvedScenario;
  error?: InputError;
  change(scenario: Scenario): void;
}

const SECTION_NAMES: Record<string, string> = { bs: 'Base station', ms: 'Mobile', '': 'General' };

const sectionOf = ({ key }: ScenarioKey): string => (key.includes('.') ? key.split('.')[0] : '');

/** Sets a key. A new choice, such as an environment, also drops the keys that it has no place for. */
function withValue(scenario: Scenario, { key, choices }: ScenarioKey, value: unknown): Scenario {
  const changed = withKey(scenario, key, value);
  for (let fewer = changed; choices;) {
    try {
      resolveForPage(fewer);
      return fewer;
    } catch (error) {
      const other = (error as InputError).key;
      if (!other || other === key || getKey(fewer, other) === undefined) break;
      fewer = withKey(fewer, other, undefined);
    }
  }
  return changed;
}

/** The few keys that matter first, and the rest folded away by section. */
export function Controls({ scenario, resolved, error, change }: FormProps) {
  const isSet = ({ key }: ScenarioKey): boolean => getKey(scenario, key) !== undefined;
  const isAtFault = ({ key }: ScenarioKey): boolean => error?.key === key;
  const shown = SCENARIO_KEYS.filter((field) => isSet(field) || isAtFault(field) || !absenceOf(resolved, field.key));
  const folded = shown.filter(({ primary }) => !primary);
  const sections = [...new Set([...folded.map(sectionOf).filter(Boolean), ''])];
  const control = (field: ScenarioKey) => (
    <Control
      key={field.key}
      field={
        field.key === 'channel.model'
          ? { ...field, choices: modelsOf(resolved.environment) }
          : withoutSystemPresets(field)
      }
      value={getKey(scenario, field.key) ?? getKey(resolved, field.key) ?? field.default}
      number={numberAt(resolved, field.key)}
      error={isAtFault(field) ? error?.message : undefined}
      set={(value) => change(withValue(scenario, field, value))}
    />
  );
  return (
    <>
      {shown.filter(({ primary }) => primary).map(control)}
      {sections.map((section) => {
        const fields = folded.filter((field) => sectionOf(field) === section);
        const changed = fields.filter(isSet).length;
        return (
          <details key={section} ref={(element) => void (element && fields.some(isAtFault) && (element.open = true))}>
            <summary>
              {SECTION_NAMES[section] ?? section[0].toUpperCase() + section.slice(1)}
              {changed > 0 && <span class="badge">{changed} set</span>}
            </summary>
            {fields.map(control)}
          </details>
        );
      })}
    </>
  );
}
