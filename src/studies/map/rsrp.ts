// From a sector's power over its whole band to that of one resource element, which is what a phone reports as RSRP.
import { toDecibels } from '../../math/portable-math.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { leastSpacingHz, prbsOf } from '../nr/keys/rules.js';
import { SUBCARRIERS_PER_PRB } from '../nr/mac/transport-block.js';
import { isSystemScenario } from '../nr/scenario.js';

const [WIDEST_LTE_HZ, LTE_SPACING_HZ] = [20e6, 15e3];
/** LTE has five PRBs for each MHz, but six in its narrowest band (TS 36.101, table 5.6-1). */
const ltePrbs = (bandwidthHz: number): number => (bandwidthHz === 1.4e6 ? 6 : (5 * bandwidthHz) / 1e6);

/** Without `nr`, a band of up to 20 MHz is LTE's. A wider one has the spacing that `nr` would give it, and is 95 % full if NR has no such band. */
function wholeCarrier(scenario: ParsedScenario): { prbs: number; spacingHz: number } {
  const { radio, nr, written } = scenario;
  if (isSystemScenario(written)) return { prbs: prbsOf(scenario)!, spacingHz: nr.subcarrierSpacingHz };
  if (radio.bandwidthHz <= WIDEST_LTE_HZ) return { prbs: ltePrbs(radio.bandwidthHz), spacingHz: LTE_SPACING_HZ };
  const spacingHz = leastSpacingHz(radio) ?? (radio.carrierHz > 24e9 ? 120e3 : 30e3);
  const prbs = prbsOf({ radio, nr: { subcarrierSpacingHz: spacingHz } });
  return { prbs: prbs ?? (0.95 * radio.bandwidthHz) / (SUBCARRIERS_PER_PRB * spacingHz), spacingHz };
}

/** A sector's PRBs, and their subcarrier spacing. */
export function carrierOf(scenario: ParsedScenario): { prbs: number; spacingHz: number } {
  const { prbs, spacingHz } = wholeCarrier(scenario);
  return { prbs: prbs / scenario.network.reuse, spacingHz };
}

/** What is added to the layer `power`. */
export const rsrpOffsetDb = (scenario: ParsedScenario): number =>
  (scenario.bs.ssbGainDb ?? 0) - toDecibels(Math.max(SUBCARRIERS_PER_PRB * carrierOf(scenario).prbs, 1));
