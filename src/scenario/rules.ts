// The rules that involve more than one key.
import { MAX_MACRO_SHADOWING_CORRELATION, SCM_ENVIRONMENTS, SCME_CARRIER_RANGE_HZ } from '../model/scm.js';
import { TR38901_ENVIRONMENTS } from '../model/tr38901.js';
import { ENDS, SLANTS_DEG, type End } from './array-keys.js';
import { hasOutage, hasRays, isTr38901, modelsOf } from './defaults.js';
import { checkDelivery } from './delivery-rules.js';
import { getKey, numberAt, refuse, SCENARIO_KEYS, findKey } from './keys.js';
import { LIMITS, type Bounds } from './limits.js';
import { toGround } from './network.js';
import type { ResolvedScenario } from './schema.js';
import { formatMeasure, tidy } from './units.js';

const HATA: Record<string, Bounds> = { 'bs.height': [30, 200], 'ms.height': [1, 10] };
const URBAN: Record<string, Bounds> = { 'ms.height': [1.5, 22.5], 'network.minDistance': [10, 5000] };

/** Where each environment's path loss holds, besides the carrier. A UMa mast stands above every roof that it draws. */
const RANGES: Record<ResolvedScenario['environment'], Record<string, Bounds>> = {
  'urban-micro': {},
  'suburban-macro': HATA,
  'urban-macro': HATA,
  '38.901-uma': { ...URBAN, 'bs.height': [22.5, 150] },
  '38.901-umi': { ...URBAN, 'bs.height': [3, 25] },
  '38.901-rma': { 'bs.height': [10, 150], 'ms.height': [1, 10], 'network.minDistance': [10, 5000] },
};

const SCME_MAX_BANDWIDTH_HZ = 100e6;

function checkBounds(scenario: ResolvedScenario, key: string, bounds: Bounds, where = ''): void {
  const value = numberAt(scenario, key);
  if (value >= bounds[0] && value <= bounds[1]) return;
  const [least, most] = bounds.map((bound) => formatMeasure(findKey(key).dimension!, bound));
  throw refuse(scenario, key, `It must be from ${least} to ${most}${where}.`);
}

function checkModel(scenario: ResolvedScenario): void {
  const { environment, channel, network } = scenario;
  if (!modelsOf(environment).includes(channel.model)) {
    const others = isTr38901(environment) ? SCM_ENVIRONMENTS : TR38901_ENVIRONMENTS;
    const advice = `In ${environment} it must be ${modelsOf(environment).join(', ')}. It needs one of the environments ${Object.keys(others).join(', ')}.`;
    throw refuse(scenario, 'channel.model', advice);
  }
  const where = `, where the path loss of ${environment} holds`;
  if (channel.model === 'scme') {
    checkBounds(scenario, 'radio.carrier', SCME_CARRIER_RANGE_HZ, ', where the path loss of scme holds');
    checkBounds(scenario, 'radio.bandwidth', [LIMITS.bandwidthHz[0], SCME_MAX_BANDWIDTH_HZ], ' in scme');
  } else {
    const { carrierRangeHz } = { ...SCM_ENVIRONMENTS, ...TR38901_ENVIRONMENTS }[environment];
    checkBounds(scenario, 'radio.carrier', carrierRangeHz, isTr38901(environment) ? ` in ${environment}` : where);
  }
  for (const [key, bounds] of Object.entries(RANGES[environment])) checkBounds(scenario, key, bounds, where);
  const isMacro = !isTr38901(environment) && SCM_ENVIRONMENTS[environment].spreads.kind === 'macro';
  if (isMacro && network.shadowingCorrelation! > MAX_MACRO_SHADOWING_CORRELATION) {
    const advice = `In ${environment} it must be at most ${MAX_MACRO_SHADOWING_CORRELATION}, since shadowing is also tied to the delay and angle spreads.`;
    throw refuse(scenario, 'network.shadowingCorrelation', advice);
  }
}

function checkArray(scenario: ResolvedScenario, end: End): void {
  const { environment, channel } = scenario;
  const { antennas, array, polarisation, rows = 1, positions } = scenario[end];
  const check = (name: string, holds: unknown, advice: string): void => {
    if (!holds) throw refuse(scenario, `${end}.${name}`, advice);
  };
  const [slants, spacing] = [SLANTS_DEG[polarisation].length, numberAt(scenario, `${end}.spacing`)];
  if (!hasRays(scenario)) {
    check('array', array === 'linear', `The model ${channel.model} has only linear arrays. Use scm.`);
    check('polarisation', slants === 1, `The model ${channel.model} has no polarisation. Use scm.`);
    const isShort = channel.model !== 'kronecker' || spacing * (antennas - 1) <= LIMITS.kroneckerAperture;
    check('spacing', isShort, `In kronecker an array is at most ${LIMITS.kroneckerAperture} wavelengths long.`);
  }
  if (!isTr38901(environment)) {
    const advice = `${environment} has no elevation, so an array must be level. Use a 38.901 environment.`;
    check('array', array !== 'planar', advice);
    check('positions', !positions?.some(([, , up = 0]) => up !== (positions[0][2] ?? 0)), advice);
  }
  check('antennas', antennas % slants === 0, `It must be even: ${polarisation} polarisation has two ports a position.`);
  check('rows', (antennas / slants) % rows === 0, `It must divide the array's ${antennas / slants} positions evenly.`);
  check('array', array !== 'listed' || positions, `It needs ${end}.positions.`);
  if (!positions) return;
  const [ports, most] = [positions.length * slants, LIMITS[`${end}Antennas`][1]];
  check('positions', ports <= most, `That makes ${ports} ports, and the limit is ${most}.`);
  check('antennas', antennas === ports, `${end}.positions makes ${ports} ports. Leave it out.`);
  const reach = LIMITS.spacingWavelengths[1];
  const isNear = positions.flat().every((coordinate) => Math.abs(coordinate) * Math.max(spacing, 1e-6) <= reach);
  check('positions', isNear, `Each must lie within ${reach} wavelengths.`);
}

export function checkRules(scenario: ResolvedScenario): void {
  const { outage, sampling } = scenario;
  checkModel(scenario);
  for (const { key, dimension, bounds } of SCENARIO_KEYS) {
    if (dimension && bounds && getKey(scenario, key) !== undefined) checkBounds(scenario, key, bounds);
  }
  for (const end of ENDS) checkArray(scenario, end);
  checkDelivery(scenario);
  toGround(scenario);
  const rarest = Math.min(...outage, 1);
  if (!hasOutage(rarest, sampling.draws)) {
    const advice = `The level ${rarest} needs sampling.draws of at least ${Math.ceil(tidy(1 / rarest))}, not ${sampling.draws}.`;
    throw refuse(scenario, 'outage', advice);
  }
}
