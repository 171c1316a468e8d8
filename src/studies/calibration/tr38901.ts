// The calibration set-ups of TR 38.901, 7.8.1 and 7.8.2.
import type { Scenario } from '../../scenario/schema.js';
import { judge, type Check, type Curve, type Findings, type Product } from './check.js';
import { LABELS, measureRun, measureSpreads, type Measured } from './measure.js';
import { CURVES, JUDGED_PERCENTILES, PERCENTILES, type Curves, type Metric, type SetUp } from './tr38901-curves.js';
import { deviationAt } from './tr38901-deviations.js';

const HANDSET = { antennas: 2, polarisation: 'vh', tilt: 90 } as const;

export const SET_UPS: Record<SetUp, { name: string; users: number; keys: Scenario }> = {
  largeScale: {
    name: 'large scale',
    users: 10_000,
    keys: {
      channel: { fastFading: false },
      bs: { antennas: 1, subarrayRows: 10, electricalTilt: 12 },
      ms: { antennas: 1 },
    },
  },
  fullConfig1: {
    name: 'configuration 1',
    users: 5000,
    keys: {
      bs: { antennas: 4, polarisation: 'cross', spacing: 2.5, subarrayRows: 4, subarrayColumns: 4, electricalTilt: 12 },
      ms: HANDSET,
    },
  },
  fullConfig2: { name: 'configuration 2', users: 10_000, keys: { bs: { antennas: 4, rows: 2 }, ms: HANDSET } },
};

/** The environment of each set of curves, and a sector's power at 6 GHz (table 7.8-1). */
const DEPLOYMENTS = {
  UMa: { name: '38.901-uma', powerDbm: 49 },
  UMi: { name: '38.901-umi', powerDbm: 44 },
} as const;

/** The layout, heights, element and indoor users are the environment's own defaults. */
export function scenarioOf(
  { setUp, environment, carrierGHz }: Omit<Curves, 'reference'>,
  withNoise: boolean,
): Scenario {
  const { users, keys } = SET_UPS[setUp];
  const [isLow, { name, powerDbm }] = [carrierGHz === 6, DEPLOYMENTS[environment]];
  // For "without noise", the noise is set 20 dB below the signal at the 95th percentile of loss. Lower would only cost time.
  const noise = `${withNoise ? -174 + 9 : isLow ? -200 : -240} dBm/Hz`;
  return {
    ...keys,
    environment: name,
    radio: { carrier: `${carrierGHz} GHz`, bandwidth: isLow ? '20 MHz' : '100 MHz', subbands: 1, noise },
    bs: { ...keys.bs, power: `${isLow ? powerDbm : 35} dBm` },
    csit: 'none',
    sampling: { positions: users, draws: 1 },
  };
}

async function measure(product: Product, curves: Curves): Promise<Measured> {
  const quiet = scenarioOf(curves, false);
  if (curves.reference.widebandSirDb) {
    const spreads = curves.reference.delaySpreadNs && (await measureSpreads(product, quiet));
    return { ...(await measureRun(product, quiet, 'widebandSirDb')), ...spreads };
  }
  return {
    ...(await measureRun(product, quiet, 'geometryNoNoiseDb')),
    ...(await measureRun(product, scenarioOf(curves, true), 'geometryWithNoiseDb')),
  };
}

export async function calibrateTr38901(product: Product, cases: readonly Curves[] = CURVES): Promise<Findings> {
  const [checks, curves]: [Check[], Curve[]] = [[], []];
  for (const known of cases) {
    const measured = await measure(product, known);
    const [setUp, subject] = [SET_UPS[known.setUp].name, `${known.environment} ${known.carrierGHz} GHz`];
    for (const [key, reference] of Object.entries(known.reference) as [Metric, number[]][]) {
      const [metric, ours] = [LABELS[key], measured[key]!];
      const tolerance = key.endsWith('Db') ? { absolute: 1.5 } : { relative: 0.1 };
      curves.push({ setUp, subject, metric, percentiles: PERCENTILES, ours, reference });
      JUDGED_PERCENTILES.forEach((percentile, index) => {
        const at = PERCENTILES.indexOf(percentile);
        const values = { ours: ours[at], reference: reference[at], sionna: known.sionna?.[key]?.[index] };
        const deviation = deviationAt(known.setUp, subject, key, percentile);
        checks.push(judge({ subject: `${subject}, ${setUp}`, metric, percentile, ...values, tolerance, deviation }));
      });
    }
  }
  return { checks, curves };
}
