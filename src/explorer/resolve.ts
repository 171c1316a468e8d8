// The page has only the snapshot engine.
import { systemPresetNamed } from '../scenario/presets.js';
import type { ScenarioKey } from '../scenario/keys.js';
import { checkNotSystem, resolveSnapshots } from '../scenario/resolve.js';
import type { ResolvedScenario, Scenario } from '../scenario/schema.js';
import type { SweepAxes } from '../scenario/sweep.js';
import { withKey } from '../scenario/tree.js';

const ADVICE = 'The explorer does not run those. Use "mimocell run" or "mimocell sweep".';

export const resolveForPage = (scenario?: Scenario): ResolvedScenario => resolveSnapshots(scenario, ADVICE);

/** The axis of a curve, unless one of its values would make the scenario a system-level one. */
export function axisForPage([key, values]: [string, SweepAxes[string]]): SweepAxes {
  for (const value of [values].flat()) checkNotSystem(withKey({}, key, value), ADVICE);
  return { [key]: values };
}

export const withoutSystemPresets = (field: ScenarioKey): ScenarioKey =>
  field.key === 'preset' ? { ...field, choices: field.choices!.filter((name) => !systemPresetNamed(name)) } : field;
