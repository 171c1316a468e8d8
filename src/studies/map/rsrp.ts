// From a sector's power over its whole band to that of one resource element, which is what a phone reports as RSRP.
import { toDecibels } from '../../math/portable-math.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { prbsOf } from '../nr/keys/rules.js';
import { SUBCARRIERS_PER_PRB } from '../nr/mac/transport-block.js';
import { isSystemScenario } from '../nr/scenario.js';

const WIDEST_LTE_HZ = 20e6;
/** LTE has five PRBs for each MHz, but six in its narrowest band (TS 36.101, table 5.6-1). */
const lteSubcarriers = (bandwidthHz: number): number =>
  SUBCARRIERS_PER_PRB * (bandwidthHz === 1.4e6 ? 6 : (5 * bandwidthHz) / 1e6);

/** Without `nr`, a band of up to 20 MHz is LTE's. A wider one has NR's usual spacing, and fills 95 % of it if NR has no such band. */
function subcarriersOf(scenario: ParsedScenario): number {
  const { radio, written } = scenario;
  if (isSystemScenario(written)) return SUBCARRIERS_PER_PRB * prbsOf(scenario)!;
  if (radio.bandwidthHz <= WIDEST_LTE_HZ) return lteSubcarriers(radio.bandwidthHz);
  const subcarrierSpacingHz = radio.carrierHz > 24e9 ? 120e3 : 30e3;
  const prbs = prbsOf({ radio, nr: { subcarrierSpacingHz } });
  return prbs ? SUBCARRIERS_PER_PRB * prbs : (0.95 * radio.bandwidthHz) / subcarrierSpacingHz;
}

/** What is added to the layer `power`. */
export const rsrpOffsetDb = (scenario: ParsedScenario): number =>
  -toDecibels(Math.max(subcarriersOf(scenario) / scenario.network.reuse, 1));
