import { InputError } from '../../errors.js';
import type { Setup } from '../../radio/model/setup.js';
import { buildNetwork } from '../../scenario/built-network.js';
import { toParsed } from '../../scenario/parsed.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { toRadio } from '../../scenario/sections/radio.js';
import { linksOf, toSetup } from '../../scenario/setup.js';
import { isSystemScenario } from '../nr/scenario.js';

/** One mobile with the whole band. A scenario that is only for a map, or is system-level, gets Shannon's bounds. */
export function loneMobileSetup(resolved: AnyResolved): Setup {
  try {
    if (!isSystemScenario(resolved)) return { ...toSetup(resolved), users: undefined };
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
  }
  const scenario = toParsed(resolved);
  const { load = 1, reuse } = scenario.network;
  return {
    ...linksOf(scenario, buildNetwork(scenario)),
    radio: toRadio(scenario.radio, reuse),
    modes: ['none', 'full'],
    interferers: { load, bandShare: 1 / reuse },
  };
}
