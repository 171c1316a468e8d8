// The 25 points at which a model that follows TR 38.901 V16.1.0 misses 3GPP's curves, which were made in 2016 with
// TR 38.900 V14.0.0. The values here are mimocell's own, with its default seed: they guard against drift, and are not
// evidence that the model is right. That evidence is Sionna's value, which each point must also meet.
import type { Deviation } from './check.js';
import type { Metric, SetUp } from './tr38901-curves.js';

interface KnownMiss {
  setUp: SetUp;
  metric: Metric;
  name: string;
  /** By environment and carrier, and then by percentile. */
  pinned: Record<string, Record<number, number>>;
}

const KNOWN_MISSES: KnownMiss[] = [
  // Users attach to the site with the best shadowing, and table 7.5-6 ties good shadowing to a short delay spread.
  {
    setUp: 'fullConfig1',
    metric: 'delaySpreadNs',
    name: 'shorter delay spread of the serving link',
    pinned: {
      'UMa 6 GHz': { '10': 59.98, '50': 188.2, '90': 568.9 },
      'UMa 30 GHz': { '10': 56.54, '50': 178.7, '90': 520.8 },
      'UMi 6 GHz': { '10': 35.91, '50': 145.2, '90': 436.4 },
      'UMi 30 GHz': { '10': 27.6, '50': 141.8, '90': 443.8 },
    },
  },
  // The indoor clusters of V16.1.0 are narrower than those of 2016: 3° against 6° in zenith, and 8° against 20° in azimuth.
  {
    setUp: 'fullConfig1',
    metric: 'zsaDeg',
    name: 'narrower indoor clusters in zenith',
    pinned: {
      'UMa 6 GHz': { '10': 4.27, '50': 11.57 },
      'UMa 30 GHz': { '10': 4.25, '50': 10.76 },
      'UMi 6 GHz': { '10': 3.76, '50': 9.26 },
      'UMi 30 GHz': { '10': 3.7, '50': 9.05 },
    },
  },
  {
    setUp: 'fullConfig1',
    metric: 'asaDeg',
    name: 'narrower indoor clusters in azimuth',
    pinned: { 'UMa 30 GHz': { '10': 34.08 }, 'UMi 6 GHz': { '10': 28.73 }, 'UMi 30 GHz': { '10': 27.96 } },
  },
  // The median loss lies about 1 dB below the curves in every set-up, and these two points fall outside the tolerance.
  {
    setUp: 'fullConfig1',
    metric: 'couplingLossDb',
    name: 'lower median coupling loss',
    pinned: { 'UMa 30 GHz': { '50': 135.4 }, 'UMi 6 GHz': { '50': 104.6 } },
  },
];

export function deviationAt(setUp: SetUp, subject: string, metric: Metric, percentile: number): Deviation | undefined {
  const miss = KNOWN_MISSES.find((known) => known.setUp === setUp && known.metric === metric);
  const pinned = miss?.pinned[subject]?.[percentile];
  return pinned === undefined ? undefined : { name: miss!.name, pinned };
}
