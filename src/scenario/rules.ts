// Checks each key of a filled scenario against its limits, the environment's ranges and its declared `fault`.
import type { ValidRange } from '../radio/model/channel-model.js';
import { isPlanned, type Context } from './context.js';
import { numberAt, SCENARIO_KEYS, type ScenarioKey } from './keys.js';
import type { AnyResolved } from './schema.js';
import { getKey, refuse } from './tree.js';
import { formatMeasure } from './units.js';

function checkRange(
  scenario: AnyResolved,
  { key, dimension }: ScenarioKey,
  range: ValidRange,
  where = '',
  advice = '',
): void {
  const [value, [least, most, reason]] = [numberAt(scenario, key), range];
  if (value >= least && value <= most) return;
  const shown = (bound: number): string => (dimension ? formatMeasure(dimension, bound) : String(bound));
  throw refuse(
    scenario,
    key,
    `It must be from ${shown(least)} to ${shown(most)}${where}${reason ? `, ${reason}` : ''}.${advice}`,
  );
}

/** TR 25.996 is of the bands round 2 GHz, and its environments are the default. */
const otherEnvironments = ({ environment }: AnyResolved, { key }: ScenarioKey): string =>
  key === 'radio.carrier' && !environment.startsWith('38.901')
    ? ' The environments of TR 38.901, such as 38.901-umi, go from 500 MHz to 100 GHz.'
    : '';

export function checkRules(scenario: AnyResolved, context: Context): void {
  const present = SCENARIO_KEYS.filter(({ key }) => getKey(scenario, key) !== undefined);
  // A default may follow a key that is at fault, so the keys that were given are checked first.
  const inOrder = [true, false].flatMap((isGiven) => present.filter(({ key }) => context.isGiven(key) === isGiven));
  for (const field of inOrder) {
    const choices = context.profile.choices[field.key];
    if (choices && !choices.some((choice) => choice === getKey(scenario, field.key)))
      throw refuse(scenario, field.key, `In ${scenario.environment} it must be ${choices.join(' or ')}.`);
    const range = context.profile.ranges[field.key];
    // A real mast runs at any height, with a remark.
    if (range && !(field.key === 'bs.height' && isPlanned(context)))
      checkRange(
        scenario,
        field,
        range,
        ` in ${scenario.environment} with the model ${scenario.channel.model}`,
        otherEnvironments(scenario, field),
      );
    if (field.dimension) checkRange(scenario, field, field.bounds!);
  }
  for (const { key, fault } of inOrder) {
    const advice = context.study.faults[key]?.(context, key) || fault?.(context, key);
    if (advice) throw refuse(scenario, key, advice);
  }
}
