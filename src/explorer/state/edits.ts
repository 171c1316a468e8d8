// What a control does to the scenario. None takes away a value without saying so.
import { absencesOf, contextOf, modelsOf } from '../../scenario/defaults.js';
import type { EmbeddedFiles } from '../../scenario/embedded.js';
import { getKey, withKey } from '../../scenario/keys.js';
import type { AnyResolved, Scenario } from '../../scenario/schema.js';
import { settingsOf, settingText } from '../settings.js';
import type { Source } from './state.js';
import { rewritten } from '../../scenario/yaml-text.js';

/** Without the defaults that were filled in and have not been changed since. */
export const withoutFilled = (given: Scenario, filled: Source['filled']): Scenario =>
  Object.entries(filled)
    .filter(([key, value]) => JSON.stringify(getKey(given, key)) === JSON.stringify(value))
    .reduce((scenario, [key]) => withKey(scenario, key, undefined), given);

export function withDefaultsFilledIn(
  { text, filled }: Source,
  given: Scenario,
  resolved: AnyResolved,
): Partial<Source> {
  const added = settingsOf(resolved).filter(([key]) => getKey(given, key) === undefined);
  const whole = added.reduce((scenario, [key, value]) => withKey(scenario, key, value), given);
  return { text: rewritten(text, whole), filled: { ...filled, ...Object.fromEntries(added) } };
}

/** The keys that a scenario sets and has no place for, whatever their values. */
function placelessKeys(scenario: Scenario, files?: EmbeddedFiles): string[] {
  const model = getKey(scenario, 'channel.model');
  try {
    const { environment } = contextOf(withKey(scenario, 'channel.model', undefined));
    if (model !== undefined && !modelsOf(environment).some((own) => own === String(model))) return ['channel.model'];
    const absences = absencesOf({ ...scenario, files });
    return settingsOf(scenario).flatMap(([key]) => (absences.has(key) ? [key] : []));
  } catch {
    // Its own mistake is shown beside its control.
    return [];
  }
}

const USUAL_TDD = 'DDDSU';

/** Sounding needs TDD. If a choice asks for it and the visitor has set no duplex, the scenario gets a pattern, with a note. */
export function withNeededDuplex(before: Scenario, after: Scenario, shown: AnyResolved) {
  const isSounding = (scenario: Scenario): boolean => getKey(scenario, 'nr.csi') === 'srs';
  const isFddByDefault = getKey(shown, 'nr.duplex') === 'fdd' && getKey(after, 'nr.duplex') === undefined;
  if (isSounding(before) || !isSounding(after) || !isFddByDefault) return { scenario: after };
  const note = `Sounding needs TDD, so nr.duplex is now ${USUAL_TDD}. It stays so until you change it.`;
  return { scenario: withKey(after, 'nr.duplex', USUAL_TDD), note };
}

/** `after`, without the keys that had a place in `before` and have none now, and a note that names them. */
export function withoutDisplaced(before: Scenario, after: Scenario, files?: EmbeddedFiles) {
  const stay = placelessKeys(before, files);
  const isDisplaced = (key: string): boolean => !stay.includes(key) && getKey(before, key) === getKey(after, key);
  let [scenario, gone] = [after, [] as string[]];
  for (let keys; (keys = placelessKeys(scenario, files).filter(isDisplaced)).length > 0; gone = [...gone, ...keys])
    scenario = keys.reduce((fewer, key) => withKey(fewer, key, undefined), scenario);
  const listed = gone.map((key) => `${key}: ${settingText(key, getKey(after, key))}`).join(', ');
  const note = `The scenario now has no place for ${listed}, so that was left out. Undo brings it back.`;
  return { scenario, note: gone.length > 0 ? note : undefined };
}
