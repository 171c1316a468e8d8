// Whether a scenario is this study's.
import type { AnyResolved, ResolvedSystemScenario } from '../../scenario/schema.js';
import { NR_KEYS } from './keys/study-keys.js';

export const SYSTEM_ENVIRONMENT = NR_KEYS.environment;

/** Of a scenario as it was given. */
export const asksForSystem = (given: object): boolean => NR_KEYS.askingKey(given) !== undefined;

export const isSystemScenario = (scenario: AnyResolved): scenario is ResolvedSystemScenario => 'nr' in scenario;
