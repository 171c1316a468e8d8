// Release 19's tables and its suburban macro cell, beside the medians over companies in 3GPP's draft workbooks of 2025,
// as quadriga-lib's notes quote them. Only medians are judged, since the companies differ by several dB even there.
import type { Scenario } from '../../scenario/schema.js';
import { lossesOf, median, usersOf, type Comparison, type Target } from './comparison.js';
import type { Curves, Metric, SetUp } from './tr38901-curves.js';
import { scenarioOf, SET_UPS } from './tr38901.js';

const [DECIBELS, SPREAD] = [{ absolute: 2 }, { relative: 0.1 }];
const MEDIAN_OF_THREE = { percentiles: [5, 50, 95], judged: [50] };

const URBAN_ASD_MISS = {
  reason: "UMa's median ASD is a quarter below that of the draft workbook. We have not found the cause.",
  pinned: { 50: 6.267 },
};
const suburbanMiss = (pinned: number): Target['miss'] => ({
  reason:
    "SMa's spreads and its table each have one source, and the two disagree: the table's median ASA for indoor users is 43°, and the draft workbook's median is 25°. We cannot tell which is right.",
  pinned: { 50: pinned },
});

const largeScaleTargets = (gainsDb: number[], sirDb: number): Target[] => [
  { metric: 'couplingLossDb', ...MEDIAN_OF_THREE, values: lossesOf(gainsDb), tolerance: DECIBELS },
  median('geometryNoNoiseDb', sirDb, DECIBELS),
];

/** The set-ups of 2016 at 6 GHz, with the new tables. */
function urban(setUp: SetUp, environment: Curves['environment'], targets: Target[]): Comparison {
  const scenario = scenarioOf({ setUp, environment, carrierGHz: 6 }, false);
  return {
    setUp: `Release 19, ${SET_UPS[setUp].name}`,
    subject: `${environment} 6 GHz`,
    scenario: { ...scenario, channel: { ...scenario.channel, release: 19 } },
    targets,
  };
}

function fullConfig(environment: Curves['environment'], gainDb: number, sirDb: number, spreads: Curves['reference']) {
  return urban('fullConfig1', environment, [
    median('couplingLossDb', -gainDb, DECIBELS),
    median('widebandSirDb', sirDb, DECIBELS),
    ...(Object.entries(spreads) as [Metric, number[]][]).map(([metric, values]) => ({
      metric,
      ...MEDIAN_OF_THREE,
      values,
      tolerance: SPREAD,
      miss: environment === 'UMa' && metric === 'asdDeg' ? URBAN_ASD_MISS : undefined,
    })),
  ]);
}

/** The source does not give SMa's array. We take the ten elements of table 7.8-1, with only the mechanical tilt. */
function suburban(siteDistance: number, tilt: number, gainsDb: number[], sirDb: number): Comparison {
  const scenario: Scenario = {
    environment: '38.901-sma',
    channel: { fastFading: false },
    network: { siteDistance },
    radio: { carrier: '7 GHz', noise: '-200 dBm/Hz' },
    bs: { antennas: 1, subarrayRows: 10, tilt },
    ms: { antennas: 1 },
  };
  return {
    setUp: 'Release 19, large scale',
    subject: `SMa 7 GHz, ${siteDistance} m`,
    scenario: usersOf(scenario, 10_000),
    targets: largeScaleTargets(gainsDb, sirDb),
  };
}

export const RELEASE_19_COMPARISONS: Comparison[] = [
  urban('largeScale', 'UMa', largeScaleTargets([-151.2, -120.5, -87.2], 8.3)),
  urban('largeScale', 'UMi', largeScaleTargets([-142.6, -112.2, -75.8], 7.1)),
  suburban(1299, 5, [-123.5, -103.4, -85.6], 6.3),
  suburban(1732, 2, [-133.4, -108.6, -89.1], 6.6),
  fullConfig('UMa', -118.6, 5.8, {
    delaySpreadNs: [42, 189, 748],
    asdDeg: [2.4, 8.3, 42],
    asaDeg: [30, 61, 94],
    zsdDeg: [0.2, 1.8, 12.7],
    zsaDeg: [3.7, 11.6, 38],
  }),
  fullConfig('UMi', -105.8, 3.7, {
    delaySpreadNs: [22, 156, 623],
    asdDeg: [6.0, 19.8, 79],
    asaDeg: [24, 57, 92],
    zsdDeg: [0.3, 0.9, 4.7],
    zsaDeg: [3.6, 9.7, 38],
  }),
  {
    setUp: 'Release 19, suburban spreads',
    subject: 'SMa 7 GHz, 1299 m',
    // The array only chooses which link serves. The source does not give it.
    scenario: usersOf(
      {
        environment: '38.901-sma',
        radio: { carrier: '7 GHz' },
        bs: { antennas: 1, subarrayRows: 10 },
        ms: { antennas: 1 },
      },
      2500,
    ),
    targets: [
      median('delaySpreadNs', 65, SPREAD, suburbanMiss(47.89)),
      median('asdDeg', 3.9, SPREAD, suburbanMiss(2.954)),
      median('asaDeg', 25, SPREAD, suburbanMiss(39.66)),
      median('zsdDeg', 1.5, SPREAD),
      median('zsaDeg', 14, SPREAD),
    ],
  },
];
