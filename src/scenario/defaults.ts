// The defaults that follow other keys, and the keys that a scenario lacks.
import { MACRO_HEIGHTS, SCM_ENVIRONMENTS, type ScmEnvironment } from '../model/scm.js';
import { TR38901_ELEMENT, TR38901_ENVIRONMENTS, type Tr38901Environment } from '../model/tr38901.js';
import { SLANTS_DEG, type End } from './array-keys.js';
import { DELIVERY_RULES, hasUsers } from './delivery-rules.js';
import { listedSitesOf, patternFileOf, type EmbeddedFiles } from './embedded.js';
import { findKey, getKey, numberAt, refuse, SCENARIO_KEYS, withKey, type Tree } from './keys.js';
import type { ResolvedScenario } from './schema.js';
import { tidy } from './units.js';

type Environment = ResolvedScenario['environment'];
type Model = ResolvedScenario['channel']['model'];

export const isTr38901 = (environment: Environment): environment is Tr38901Environment =>
  environment in TR38901_ENVIRONMENTS;

/** The channel models of an environment. The first is its default. */
export const modelsOf = (environment: Environment): Model[] =>
  isTr38901(environment) ? ['38.901'] : ['scm', 'kronecker', 'rayleigh', 'scme'];

export const hasRays = ({ channel }: ResolvedScenario): boolean => !['kronecker', 'rayleigh'].includes(channel.model);

export const hasOutage = (level: number, draws: number): boolean => tidy(level * draws) >= 1;

/** A key's rule sees the final values of the keys whose rules come before it. */
export interface Rule {
  /** Why this scenario does not have the key, if it does not. */
  lacks?: (scenario: ResolvedScenario) => string | false;
  /** Undefined for the schema's own default. */
  default?: (scenario: ResolvedScenario) => unknown;
}

const standard = ({ environment }: ResolvedScenario) =>
  isTr38901(environment) ? TR38901_ENVIRONMENTS[environment] : undefined;

const onlyIn =
  (...names: string[]) =>
  ({ environment }: ResolvedScenario): string | false =>
    !names.includes(environment) && `The environment ${environment} has no such key`;

const tr25996Only = onlyIn(...Object.keys(SCM_ENVIRONMENTS));
const tr38901Only = onlyIn(...Object.keys(TR38901_ENVIRONMENTS));
const urban38901Only = onlyIn('38.901-uma', '38.901-umi');
const gridOnly = ({ network }: ResolvedScenario) => typeof network.sites === 'string' && 'The file places the sites';
const sectorPatternOnly = ({ bs }: ResolvedScenario) =>
  bs.pattern !== 'sector' && `It shapes the sector pattern, and bs.pattern is ${bs.pattern}`;

/** TR 25.996, 4.5.1. */
const THREE_SECTORS = { gainDbi: 14, beamwidthDeg: 70, floorDb: 20 };
const SIX_SECTORS = { gainDbi: 17, beamwidthDeg: 35, floorDb: 23 };

const elementOf = (scenario: ResolvedScenario) =>
  standard(scenario) ? TR38901_ELEMENT : scenario.network.sectors === 6 ? SIX_SECTORS : THREE_SECTORS;

function peakGainDbi(scenario: ResolvedScenario): number {
  if (scenario.bs.pattern !== 'sector') return patternFileOf(scenario)?.gainDbi ?? 0;
  return scenario.preset === 'thesis' ? 0 : elementOf(scenario).gainDbi;
}

/** The length that a port's elements take up, where it has several in that direction. */
function subarraySpan(scenario: ResolvedScenario, end: End, side: 'subarrayRows' | 'subarrayColumns') {
  const count = (end === 'bs' && scenario.bs[side]) || 1;
  return count > 1 ? tidy(count * numberAt(scenario, 'bs.subarraySpacing')) : undefined;
}

/** The most rows that leave a full panel at least as wide as it is high. */
function squarestRows(positions: number): number {
  let rows = Math.max(1, Math.floor(Math.sqrt(positions)));
  while (rows > 1 && positions % rows !== 0) rows--;
  return rows;
}

function arrayRules(end: End): Record<string, Rule> {
  const slants = (s: ResolvedScenario): number => SLANTS_DEG[s[end].polarisation].length;
  const shapeOnly = (shape: string) => (s: ResolvedScenario) =>
    s[end].array !== shape && `It is for a ${shape} array, and ${end}.array is ${s[end].array}`;
  const planarOnly = (s: ResolvedScenario) => tr38901Only(s) || shapeOnly('planar')(s);
  return {
    [`${end}.array`]: { default: (s) => (s[end].positions ? 'listed' : s[end].rows ? 'planar' : undefined) },
    [`${end}.positions`]: { lacks: shapeOnly('listed') },
    [`${end}.antennas`]: { default: (s) => s[end].positions && s[end].positions.length * slants(s) },
    [`${end}.spacing`]: {
      default: (s) => (s[end].positions ? 1 : standard(s) && (subarraySpan(s, end, 'subarrayColumns') ?? 0.5)),
    },
    [`${end}.rows`]: { lacks: planarOnly, default: (s) => squarestRows(s[end].antennas / slants(s)) },
    [`${end}.rowSpacing`]: {
      lacks: planarOnly,
      default: (s) => subarraySpan(s, end, 'subarrayRows') ?? s[end].spacing,
    },
    [`${end}.tilt`]: { lacks: tr38901Only },
    [`${end}.height`]: {
      lacks: onlyIn('suburban-macro', 'urban-macro', ...Object.keys(TR38901_ENVIRONMENTS)),
      default: (s) => `${(end === 'bs' && standard(s)?.bsHeight) || MACRO_HEIGHTS[`${end}Metres`]} m`,
    },
  };
}

const RULES: Record<string, Rule> = {
  preset: { lacks: tr25996Only },
  'channel.model': { default: (s) => modelsOf(s.environment)[0] },
  'channel.paths': { lacks: tr25996Only },
  'channel.aodRange': { lacks: onlyIn('urban-micro') },
  'channel.angleSpread': { lacks: onlyIn('urban-macro') },
  'channel.lineOfSight': {
    lacks: (s) => onlyIn('urban-micro')(s) || (!hasRays(s) && `The model ${s.channel.model} has no such key`),
  },
  'channel.release': { lacks: urban38901Only },
  'channel.fastFading': { lacks: tr38901Only },
  'network.sites': { default: (s) => standard(s) && 19 },
  'network.sectors': {
    lacks: (s) => !!listedSitesOf(s)?.every((site) => site.sectors) && 'The file gives every site its sectors',
  },
  'network.wrapAround': { lacks: gridOnly, default: (s) => standard(s) && s.network.sites !== 1 },
  'network.siteDistance': { lacks: gridOnly, default: (s) => standard(s) && `${standard(s)!.siteDistance} m` },
  'network.minDistance': { default: (s) => standard(s) && `${standard(s)!.minDistance} m` },
  'network.shadowingCorrelation': {
    lacks: tr25996Only,
    default: (s) =>
      s.preset === 'tr25996' ? 0.5 : SCM_ENVIRONMENTS[s.environment as ScmEnvironment].shadowingCorrelation,
  },
  'radio.carrier': { default: (s) => (standard(s) ? '3.5 GHz' : s.channel.model === 'scme' ? '2 GHz' : undefined) },
  'radio.bandwidth': { default: (s) => standard(s) && '20 MHz' },
  'bs.power': {
    lacks: (s) =>
      !!listedSitesOf(s)?.every(
        ({ powerDbm, sectors }) => powerDbm !== undefined || sectors?.every((own) => own.powerDbm !== undefined),
      ) && 'The file gives every sector its power',
    default: (s) => standard(s) && (s.environment === '38.901-umi' ? '44 dBm' : '49 dBm'),
  },
  'bs.pattern': {
    default: (s) =>
      s.network.sectors === 1 && !listedSitesOf(s)?.some((site) => site.sectors) ? 'isotropic' : undefined,
  },
  'bs.gain': { default: (s) => `${peakGainDbi(s)} dBi` },
  'bs.beamwidth': { lacks: sectorPatternOnly, default: (s) => elementOf(s).beamwidthDeg },
  'bs.verticalBeamwidth': { lacks: (s) => tr38901Only(s) || sectorPatternOnly(s) },
  'bs.floor': { lacks: sectorPatternOnly, default: (s) => `${elementOf(s).floorDb} dB` },
  'bs.subarrayRows': { lacks: tr38901Only },
  'bs.subarrayColumns': { lacks: tr38901Only },
  'bs.subarraySpacing': { lacks: tr38901Only },
  'bs.electricalTilt': {
    lacks: (s) => tr38901Only(s) || (s.bs.subarrayRows === 1 && 'It needs bs.subarrayRows of 2 or more'),
  },
  ...arrayRules('bs'),
  ...arrayRules('ms'),
  'ms.indoorShare': { lacks: tr38901Only, default: (s) => standard(s)?.indoorShare },
  'ms.highLossShare': { lacks: urban38901Only },
  ...DELIVERY_RULES,
  outage: { default: (s) => s.outage.filter((level) => hasOutage(level, s.sampling.draws)) },
};

/** Why a scenario does not have a key, as a sentence without its full stop. Undefined if it has the key. */
export const absenceOf = (scenario: ResolvedScenario, key: string): string | undefined =>
  RULES[key]?.lacks?.(scenario) || undefined;

/** In the schema's order, with lists as lists and names as text. */
function inOrder(valueOf: (key: string) => unknown, files?: EmbeddedFiles): ResolvedScenario {
  const scenario = SCENARIO_KEYS.reduce((tree, { key, kind, choices }) => {
    const value = valueOf(key);
    if (kind === 'choices' || kind === 'numbers') return withKey(tree, key, [value].flat());
    if (kind === 'points') return withKey(tree, key, structuredClone(value));
    return withKey(tree, key, choices?.find((name) => name === String(value)) ?? value);
  }, {} as ResolvedScenario);
  if (!hasUsers(scenario)) delete scenario.users;
  return files ? { ...scenario, files } : scenario;
}

export function fillDefaults(given: Tree, files?: EmbeddedFiles): ResolvedScenario {
  let scenario = inOrder(
    (key) => getKey(given, key) ?? (findKey(key).addedLater ? undefined : findKey(key).default),
    files,
  );
  for (const [key, rule] of Object.entries(RULES)) {
    const [isGiven, absence] = [getKey(given, key) !== undefined, absenceOf(scenario, key)];
    if (isGiven && absence) throw refuse(given, key, `${absence}. Leave it out.`);
    if (isGiven) continue;
    scenario = withKey(scenario, key, absence ? undefined : (rule.default?.(scenario) ?? getKey(scenario, key)));
  }
  return inOrder((key) => getKey(scenario, key), files);
}
