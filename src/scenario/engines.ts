// A scenario is for the system-level engine or for the snapshot engine, and some keys are only one engine's.
import { InputError } from '../errors.js';
import { systemPresetNamed } from '../studies/nr/presets/imt2020.js';
import type { AnyResolved, ResolvedSystemScenario } from './schema.js';
import { getKey } from './tree.js';

/** Where a system-level scenario names no environment and no preset. */
export const SYSTEM_ENVIRONMENT = '38.901-uma';

/** Whether a scenario, as it was given, has an `nr` section or an IMT-2020 preset. */
export const asksForSystem = (given: object): boolean =>
  getKey(given, 'nr') !== undefined || systemPresetNamed(getKey(given, 'preset')) !== undefined;

export const isSystemScenario = (scenario: AnyResolved): scenario is ResolvedSystemScenario => 'nr' in scenario;

/** By key or section, with what a system-level run has in its place. */
const SNAPSHOT_KEYS: Record<string, string | undefined> = {
  csit: 'nr.csi',
  outage: 'the 5th percentile of its users',
  users: 'nr.usersPerSector and nr.scheduler',
  link: 'nr.csi, nr.estimation and nr.rate',
  'network.load': 'nr.traffic and nr.offeredLoad',
  'network.interferers': 'neighbours that precode for their own users',
  'sampling.positions': 'sampling.drops',
  'sampling.draws': 'nr.slots',
  'sampling.method': 'users who are placed independently',
  'sampling.quantile': 'the 5th percentile of its users',
};

/** The same the other way round, where the snapshot engine has anything. */
const SYSTEM_KEYS: Record<string, string | undefined> = {
  nr: '',
  'bs.beams': '',
  'ms.speed': 'users.speed',
  'ms.carSpeed': 'users.speed',
  'sampling.drops': 'sampling.positions',
};

/** Why a key is not one of this engine's, as a sentence without its full stop. */
export function otherEngineFault(key: string, isSystem: boolean): string | undefined {
  const foreign = isSystem ? SNAPSHOT_KEYS : SYSTEM_KEYS;
  const instead = foreign[key] ?? foreign[key.split('.')[0]];
  if (instead === undefined) return undefined;
  if (isSystem) return `It does not go with nr: a system-level run has ${instead} in its place`;
  return `It is for a system-level run, which needs an nr section or an imt2020 preset${instead && `. Without those there is ${instead}`}`;
}

export function checkOneEngine(scenarios: readonly AnyResolved[]): void {
  if (scenarios.every(isSystemScenario) || !scenarios.some(isSystemScenario)) return;
  const advice = 'Give every point an nr section or an imt2020 preset, or none.';
  throw new InputError(
    `A sweep cannot mix system-level points with others, since they have different results. ${advice}`,
    'sweep',
  );
}
