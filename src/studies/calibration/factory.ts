// The factory beside the medians of four companies in 3GPP's R1-1909704, as quadriga-lib's notes quote them.
import type { Scenario } from '../../scenario/schema.js';
import { lossesOf, median, usersOf, type Comparison, type Target } from './comparison.js';

const PERCENTILES = [10, 50, 90];
const TOLERANCE = { absolute: 2 };

/** The coupling gain at 3.5 and 28 GHz, and the median geometry at 3.5 GHz. */
const PUBLISHED = {
  sl: { low: [-66.4, -60.5, -51.8], high: [-83.7, -77.7, -69.1], geometryDb: 2.1 },
  dl: { low: [-81.7, -73.1, -60.3], high: [-100.0, -91.3, -78.5], geometryDb: 5.3 },
  sh: { low: [-74.3, -69.0, -62.2], high: [-91.7, -86.2, -79.4], geometryDb: 0 },
  dh: { low: [-68.8, -64.4, -59.3], high: [-86.9, -82.3, -76.9], geometryDb: 0 },
};

/** Without that bound, mimocell gives 60.2 and 78.1 dB at these two points. */
const denseLowMiss = (carrierGHz: number): Target['miss'] => ({
  reason:
    "InF-DL's strongest links are weaker than the companies'. They agree if the standard's bound by InF-SL's loss is left out, so the companies probably ran without it.",
  pinned: { 10: carrierGHz === 28 ? 81.25 : 63.2 },
});

type Kind = keyof typeof PUBLISHED;

/** Table 7.8-7, which is the environment's defaults with one isotropic element at each end. */
function comparison(factory: Kind, carrierGHz: number, gainsDb: number[], ...more: Target[]): Comparison {
  const scenario: Scenario = {
    environment: '38.901-inf',
    channel: { factory },
    radio: { carrier: `${carrierGHz} GHz`, noiseFigure: 9 },
    bs: { antennas: 1 },
    ms: { antennas: 1 },
  };
  return {
    setUp: `factory at ${carrierGHz} GHz`,
    subject: `InF-${factory.toUpperCase()}`,
    scenario: usersOf(scenario, 10_000),
    targets: [
      {
        metric: 'couplingLossDb',
        percentiles: PERCENTILES,
        values: lossesOf(gainsDb),
        tolerance: TOLERANCE,
        miss: factory === 'dl' ? denseLowMiss(carrierGHz) : undefined,
      },
      ...more,
    ],
  };
}

const KINDS = Object.keys(PUBLISHED) as Kind[];

export const FACTORY_COMPARISONS: Comparison[] = [
  ...KINDS.map((kind) =>
    comparison(kind, 3.5, PUBLISHED[kind].low, median('geometryWithNoiseDb', PUBLISHED[kind].geometryDb, TOLERANCE)),
  ),
  ...KINDS.map((kind) => comparison(kind, 28, PUBLISHED[kind].high)),
];
