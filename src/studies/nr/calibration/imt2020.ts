// The presets' spectral efficiencies, beside the requirements of ITU-R M.2410 and the results of 3GPP's companies.
import { rounded } from '../../../math/numbers.js';
import type { SystemScenario } from '../../../scenario/schema.js';
import { judge, type Check, type Deviation, type Findings, type Product } from '../../calibration/check.js';
import type { Direction } from '../frame.js';
import { EFFICIENCIES } from '../output/metrics.js';
import { SYSTEM_PRESETS, type SystemPresetName } from '../presets/registry.js';
import { verdictOn } from '../results/verdict.js';
import { compareDrops } from './imt2020-drops.js';

type Span = readonly [lowest: number, highest: number];

export interface PublishedRow {
  preset: SystemPresetName;
  direction: Direction;
  /** In b/s/Hz, of the average and of the 5th percentile. */
  spans: readonly [Span, Span];
  /** In step with `spans`. */
  misses?: readonly (Deviation | undefined)[];
}

// docs/reference/calibration.md has the paired runs behind these two.
const INDOOR_EDGE: Deviation = {
  name: 'In the indoor downlink the 5th percentile is a fifth above the published ones. The weakest users gain from enhanced Type II reports.',
  pinned: 0.457,
};
const RURAL_C_EDGE: Deviation = {
  name: 'In Rural C’s uplink the 5th percentile is half the published one. The weakest mobiles are at full power, under interference that is 13 dB above the noise.',
  pinned: 0.0369,
};

/**
 * The lowest and the highest published figure for each preset, in 10 MHz of FDD: the means over companies in TR 37.910, 5.4.1, for
 * channel models A and B, and Huawei's and Ericsson's own runs in 3GPP's workbooks for ITU-R (5D/26).
 */
// prettier-ignore
export const PUBLISHED_ROWS: PublishedRow[] = [
  { preset: 'imt2020-indoor', direction: 'downlink', spans: [[9.19, 11.31], [0.323, 0.38]], misses: [undefined, INDOOR_EDGE] },
  { preset: 'imt2020-indoor-36', direction: 'downlink', spans: [[12.24, 13.5], [0.319, 0.36]] },
  { preset: 'imt2020-dense-urban', direction: 'downlink', spans: [[10.18, 11.84], [0.37, 0.39]] },
  { preset: 'imt2020-rural-a', direction: 'downlink', spans: [[5.17, 6.54], [0.13, 0.18]] },
  { preset: 'imt2020-rural-b', direction: 'downlink', spans: [[12.17, 13.53], [0.345, 0.44]] },
  { preset: 'imt2020-rural-c', direction: 'downlink', spans: [[5.56, 8.15], [0.177, 0.21]] },
  { preset: 'imt2020-indoor', direction: 'uplink', spans: [[8.75, 8.87], [0.52, 0.554]] },
  { preset: 'imt2020-dense-urban', direction: 'uplink', spans: [[7.26, 8.12], [0.32, 0.388]] },
  { preset: 'imt2020-rural-a', direction: 'uplink', spans: [[3.61, 4.35], [0.128, 0.14]] },
  { preset: 'imt2020-rural-b', direction: 'uplink', spans: [[4.27, 4.36], [0.14, 0.167]] },
  { preset: 'imt2020-rural-c', direction: 'uplink', spans: [[4.1, 4.22], [0.075, 0.14]], misses: [undefined, RURAL_C_EDGE] },
];

/** A result agrees if it lies within its span, widened at each end by this share. The uplink's spans hold fewer companies. */
const SLACKS: Record<Direction, readonly number[]> = { downlink: [0.05, 0.2], uplink: [0.12, 0.3] };

function agreementOf(ours: number, [lowest, highest]: Span, { verdict }: Check): string {
  const offset = Math.round(100 * (ours / Math.min(Math.max(ours, lowest), highest) - 1));
  const place = ours >= lowest && ours <= highest ? 'within' : `${offset < 0 ? '−' : '+'}${Math.abs(offset)} %`;
  return `${place} (${verdict === 'pass' ? 'agrees' : 'misses'})`;
}

/** @param changes To every preset. */
export async function publishedTable(
  product: Product,
  rows = PUBLISHED_ROWS,
  changes: Partial<Pick<SystemScenario, 'network' | 'nr' | 'sampling'>> = {},
) {
  const checks: Check[] = [];
  const head = ['Environment', 'Direction', 'In b/s/Hz', 'mimocell', 'ITU requirement', 'Published', 'Against that'];
  const table: NonNullable<Findings['table']> = { head, rows: [] };
  for (const { preset, direction, spans, misses } of rows) {
    const { system } = await product.simulateSystem({ ...changes, preset, nr: { ...changes.nr, direction } });
    const environment = SYSTEM_PRESETS[preset].label;
    EFFICIENCIES.forEach(({ label, of, required }, index) => {
      const value = of(system)!;
      const least = required!(system);
      const [lowest, highest] = spans[index];
      const bottom = lowest * (1 - SLACKS[direction][index]);
      const top = highest * (1 + SLACKS[direction][index]);
      const check = judge({
        subject: `${environment}, ${direction}`,
        metric: `${label} (b/s/Hz)`,
        ours: value.mean,
        reference: rounded((bottom + top) / 2, 6),
        tolerance: { absolute: rounded((top - bottom) / 2, 6) },
        knownMiss: misses?.[index],
      });
      checks.push(check);
      table.rows.push([
        ...[environment, direction, label],
        { mean: value.mean, halfWidth: value.halfWidth },
        least === undefined ? '' : `${least} (${verdictOn(value, least)})`,
        `${lowest} to ${highest}`,
        agreementOf(value.mean, spans[index], check),
      ]);
    });
  }
  return { checks, table };
}

export async function calibrateImt2020(product: Product): Promise<Findings> {
  const drops = await compareDrops(product);
  const { checks, table } = await publishedTable(product);
  return { checks: [...drops.checks, ...checks], curves: drops.curves, table };
}
