// What a place must have to be served, and the link budget of a map's draws.
import { rounded } from '../../math/numbers.js';
import { fromDecibels } from '../../math/portable-math.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { toRadio } from '../../scenario/sections/radio.js';
import { refuse } from '../../scenario/tree.js';
import { toLinkOptions } from '../capacity/keys/link.js';
import { downlinkShare, ergodicRate } from './link-rate.js';
import { leastThat, loneRates } from './lone-user.js';
import type { LinkBudget } from './received.js';
import type { CoverageMap, TargetName } from './result.js';
import { rsrpOffsetDb } from './rsrp.js';

/** In the order of their bits in the layer `targets`, and of the counts that the draws give. */
export const TARGET_NAMES: readonly TargetName[] = ['rsrp', 'downlink', 'uplink', 'coverage'];
const USUAL_PROBABILITY = 0.9;

export const targetBit = (name: TargetName): number => 1 << TARGET_NAMES.indexOf(name);

export const hasTargetsOrDemand = ({ scenario }: Pick<CoverageMap, 'scenario'>): boolean =>
  Boolean(scenario.targets || scenario.demand);

/** A scenario that sets none has the map's rule of coverage as its one target. */
export function targetsOf({ targets }: Pick<ParsedScenario, 'targets'>) {
  const values = [targets.rsrpDbm, targets.downlinkBitsPerSecond, targets.uplinkBitsPerSecond];
  const given = TARGET_NAMES.filter((_, at) => values[at] !== undefined);
  const names: TargetName[] = given.length > 0 ? given : ['coverage'];
  return { names, probability: targets.probability ?? USUAL_PROBABILITY };
}

export type Targets = ReturnType<typeof targetsOf>;

/** Rates are looked for between these decibels of an SINR, or of a coupling gain. */
const SPANS_DB = { downlink: [-100, 100], uplink: [-250, 0] };

/** The least SINR and the least coupling gain that meet the targets on rates. One that no place can meet is refused. */
export function leastLevels(scenario: ParsedScenario, rates = loneRates(scenario)) {
  function least(direction: 'downlink' | 'uplink'): number {
    const mbps = (scenario.targets[`${direction}BitsPerSecond`] ?? 0) / 1e6;
    if (mbps === 0) return 0;
    const [low, high] = SPANS_DB[direction];
    const mostMbps = rates[direction](fromDecibels(high));
    if (mbps > mostMbps) {
      const advice = `No place can meet it: with this bandwidth, duplex and these antennas a user gets at most ${rounded(mostMbps, 3)} Mb/s.`;
      throw refuse(scenario.written, `targets.${direction}`, advice);
    }
    return fromDecibels(leastThat((levelDb) => rates[direction](fromDecibels(levelDb)) >= mbps, low, high));
  }
  return { downlinkSinr: least('downlink'), uplinkGain: least('uplink') };
}

export function linkBudgetOf(
  scenario: ParsedScenario,
  mobileLosses: Float64Array,
  thresholds: CoverageMap['thresholds'],
): LinkBudget {
  const { network, bs, ms, link, targets } = scenario;
  const [radio, lone] = [toRadio(scenario.radio, network.reuse), loneRates(scenario)];
  const rateAt = ergodicRate(bs.antennas, ms.antennas, toLinkOptions(link, radio.subbands).efficiency);
  const timeShare = downlinkShare(scenario.written);
  const powerOf = (dbm?: number): number => (dbm === undefined ? 0 : fromDecibels(dbm));
  return {
    noiseDbm: radio.noiseDbm,
    load: network.interference ? (network.load ?? 1) : 0,
    bands: network.reuse,
    mobileLosses,
    rateMbps: (sinr) => (rateAt(sinr) * radio.bandwidthHz * timeShare) / 1e6,
    lone,
    least: {
      ...leastLevels(scenario, lone),
      rsrpPower: powerOf(targets.rsrpDbm) / fromDecibels(rsrpOffsetDb(scenario)),
      coverageSinr: fromDecibels(thresholds.sinrDb),
      coveragePower: powerOf(thresholds.powerDbm),
    },
  };
}
