// Whether a scenario is this study's.
import type { AnyResolved, ResolvedSystemScenario } from '../../scenario/schema.js';
import { NR_KEYS } from './keys/study-keys.js';

export const SYSTEM_ENVIRONMENT = NR_KEYS.environment;

export const isSystemScenario = (scenario: AnyResolved): scenario is ResolvedSystemScenario => 'nr' in scenario;
