// The spectral efficiencies that ITU-R M.2410 asks of a radio interface, beside its requirements and 3GPP's own results.
import { rounded } from '../../../math/numbers.js';
import type { SystemScenario } from '../../../scenario/schema.js';
import { judge, type Check, type Findings, type Product } from '../../calibration/check.js';
import { EFFICIENCIES } from '../output/metrics.js';
import { SYSTEM_PRESETS, type SystemPresetName } from '../presets/imt2020.js';
import { verdictOn } from '../results/verdict.js';
import { compareDrops } from './imt2020-drops.js';

const INDOOR_MISS =
  "Indoors the downlink is above TR 37.910's means. With Type I reports it is within their bounds, and the companies' own settings are not known.";

/**
 * The downlink's average and 5th percentile in b/s/Hz: means over companies in TR 37.910, tables 5.4.1.1.1-1(a),
 * 5.4.1.2.1-1(a) and 5.4.1.3.1-1(a), as HelloSYQ/NR_DL_SLS quotes them. They are for 10 MHz of FDD and channel model A.
 * `missed` has what mimocell gave when a miss was recorded.
 */
export const ITU_ENVIRONMENTS: { preset: SystemPresetName; published: number[]; missed?: number[] }[] = [
  { preset: 'imt2020-indoor', published: [10.95, 0.36], missed: [13.006, 0.527] },
  { preset: 'imt2020-dense-urban', published: [11.04, 0.37] },
  { preset: 'imt2020-rural-a', published: [5.92, 0.16] },
];

/** For the average and the 5th percentile. The spread among companies is not known; 15 % is about 1 dB of SINR. */
const TOLERANCES = [{ relative: 0.15 }, { relative: 0.25 }];

const DIRECTIONS = ['downlink', 'uplink'] as const;

function boundsText({ ours, reference, verdict }: Check, relative: number): string[] {
  const [least, most] = [-1, 1].map((side) => rounded(reference * (1 + side * relative), 3));
  const offset = Math.round(100 * (ours / reference - 1));
  const sign = offset < 0 ? '−' : '+';
  return [
    `${reference} (${least} to ${most})`,
    `${sign}${Math.abs(offset)} % (${verdict === 'pass' ? 'within' : 'outside'})`,
  ];
}

/** @param changes To every preset. */
export async function ituTable(product: Product, changes: Partial<Pick<SystemScenario, 'nr' | 'sampling'>> = {}) {
  const [checks, rows]: [Check[], NonNullable<Findings['table']>['rows']] = [[], []];
  for (const { preset, published, missed } of ITU_ENVIRONMENTS) {
    for (const direction of DIRECTIONS) {
      const { system } = await product.simulateSystem({ ...changes, preset, nr: { ...changes.nr, direction } });
      EFFICIENCIES.forEach(({ label, of, required }, index) => {
        const [value, least, { label: environment }] = [of(system)!, required!(system)!, SYSTEM_PRESETS[preset]];
        const check = judge({
          ...{ subject: `${environment}, downlink`, metric: `${label} (b/s/Hz)` },
          ...{ ours: value.mean, reference: published[index], tolerance: TOLERANCES[index] },
          knownMiss: missed && { name: INDOOR_MISS, pinned: missed[index] },
        });
        if (direction === 'downlink') checks.push(check);
        rows.push([
          ...[environment, direction, label],
          { mean: value.mean, halfWidth: value.halfWidth },
          `${least} (${verdictOn(value, least)})`,
          ...(direction === 'downlink' ? boundsText(check, TOLERANCES[index].relative) : ['', '']),
        ]);
      });
    }
  }
  const head = ['Environment', 'Direction', 'In b/s/Hz', 'mimocell', 'ITU requirement', 'TR 37.910', 'Difference'];
  return { checks, table: { head, rows } };
}

export async function calibrateImt2020(product: Product): Promise<Findings> {
  const [drops, { checks, table }] = [await compareDrops(product), await ituTable(product)];
  return { checks: [...drops.checks, ...checks], curves: drops.curves, table };
}
