// Where in the scenario's text a mistake is.
import type { InputError } from '../../errors.js';
import { getKey, isTree } from '../../scenario/keys.js';
import type { Scenario } from '../../scenario/schema.js';
import { CASE, expandSweep } from '../../scenario/sweep.js';
import type { Page } from './use-page.js';
import { attempt } from './use-reading.js';

/** The first of a sweep's cases that has the mistake on its own. */
function caseAtFault(scenario: Scenario, { message }: InputError): string | undefined {
  const cases = getKey(scenario, `sweep.${CASE}`);
  return Object.entries(isTree(cases) ? cases : {}).find(([name, keys]) => {
    const alone = { ...scenario, sweep: { ...scenario.sweep, [CASE]: { [name]: keys } } } as Scenario;
    return attempt(() => expandSweep(alone)).error?.message === message;
  })?.[0];
}

/** The message after its line. A key that the `sweep` section sets counts there, since that value is the one in use. */
export function withLine({ reading, curve }: Page, error: InputError): string {
  const { key } = error;
  const isOfSweep = error !== reading.error && reading.own?.sweep !== undefined;
  const name = isOfSweep ? caseAtFault(curve.scenario ?? reading.own!, error) : undefined;
  const places = isOfSweep ? [`sweep.${key}`, `sweep.${CASE}.${name}.${key}`, key, key && 'sweep'] : [key];
  const line = places.map((place) => place && reading.lineOf?.(place)).find(Boolean);
  return line ? `YAML, line ${line}: ${error.message}` : error.message;
}
