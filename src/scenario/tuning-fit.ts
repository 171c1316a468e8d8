// Whether a tuning was fitted to the loss that it is added to.
import type { ParsedScenario } from './parsed.js';
import { formatMeasure } from './units.js';

/** A band is this much wider than its middle, at most, and the next band is farther. */
export const BAND_SHARE = 0.1;

export const lossModelOf = ({ environment, terrain }: ParsedScenario): string =>
  terrain.elevation === undefined ? environment : 'P.1812';

/** A sentence, if the scenario has another model of the loss or another band than its tuning. */
export function tuningMismatch(scenario: ParsedScenario): string | undefined {
  const [ownModel, ownHz] = [lossModelOf(scenario), scenario.radio.carrierHz];
  const { model = ownModel, carrierHz = ownHz } = scenario.tuning;
  if (model === ownModel && Math.abs(carrierHz / ownHz - 1) <= BAND_SHARE) return undefined;
  const [fitted, own] = [carrierHz, ownHz].map((hertz) => formatMeasure('frequency', hertz));
  return `The tuning was fitted to ${model} at ${fitted}, and is added here to ${ownModel} at ${own}, where it may not hold.`;
}
