import type { Scenario } from '../../scenario/schema.js';
import { toText } from '../../scenario/yaml-text.js';
import type { Downloads } from '../views/take-away.js';

/** A scenario that a shown command names, with what was read of its files. */
export const scenarioDownload = (name: string, scenario: Scenario): Downloads<unknown> => ({
  [name]: async () => [name, toText(scenario) || '{}\n'],
});
