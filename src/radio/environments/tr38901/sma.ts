// The suburban macro cell (SMa) of 3GPP TR 38.901 V19.4.0. The formulas and values are 3GPP's.
import { exp, ln, log10 } from '../../../math/portable-math.js';
import { fixedZenithRow, NO_ZENITH_OFFSET, type FoldedFormulas } from '../../model/tr38901-folded.js';
import type { StateTable } from '../../model/tr38901-state.js';
import type { LinkGeometry, Tr38901Conditions, Tr38901Environment } from '../../model/tr38901.js';
import { buildingLosses } from './buildings.js';
import { foldTown, townLosPathLoss, townNlosDb } from './town.js';

/** The height of buildings and the width of streets in table 7.4.1-1. */
const TOWN = { h: 10, W: 10 };

/** Table 7.4.2-1: the density r and the height h of commercial buildings, homes and trees. */
const clutterOf = ({ options }: Tr38901Conditions) => [
  { r: 0.02, h: 20 },
  { r: 0.18, h: 8 },
  { r: options.vegetation!, h: 15 },
];
const CLUTTER_METRES = 30;

function losProbability({ d2DOut: d, hBS, hUT }: LinkGeometry, conditions: Tr38901Conditions): number {
  if (d <= 10) return 1;
  return clutterOf(conditions)
    .map(({ r, h }) => ((-ln(1 - r) / CLUTTER_METRES) * Math.max(h - hUT, 0)) / (hBS - hUT))
    .reduce((probability, inverseK) => probability * exp(-d * inverseK), 1);
}

/** Table 7.5-6. Only the clusters' delay spread depends on the carrier. The O2I column equals that of NLOS. */
const LOS: StateTable = {
  delay: [-7.42, 0, 0.6, 0],
  asd: [0.48, 0, 0.27, 0],
  asa: [1.43, 0, 0.12, 0],
  zsa: [1.18, 0, 0.05, 0],
  shadowingDb: 4,
  riceDb: [9, 7],
  xprDb: [8, 4],
  delayScaling: 2.4,
  clusters: 15,
  clusterShadowingDb: 3,
  clusterSpreadsDeg: [2.08, 5, 7],
  clusterDelayNs: [6.5622, -3.4084],
  scaling: [1.211, 1.1088],
  // prettier-ignore
  correlation: [[0], [-0.4, -0.4], [-0.5, 0, 0.4], [-0.5, -0.2, 0.8, 0], [0, 0, -0.2, 0.5, -0.3], [-0.8, 0, 0, 0, 0.4, 0]],
};

const NLOS: StateTable = {
  delay: [-7.2, 0, 0.58, 0],
  asd: [0.51, 0, 0.33, 0],
  asa: [1.63, 0, 0.26, 0],
  zsa: [1.16, 0, 0.14, 0],
  shadowingDb: 8,
  xprDb: [4, 3],
  delayScaling: 1.5,
  clusters: 14,
  clusterShadowingDb: 3,
  clusterSpreadsDeg: [1.33, 10, 7],
  clusterDelayNs: [6.5622, -3.4084],
  scaling: [1.19, 1.1072],
  // prettier-ignore
  correlation: [[0], [-0.13, 0], [-0.4, 0, 0], [0, 0, 0.7, 0], [0, 0, -0.5, 0.5, 0], [-0.47, 0, 0, -0.1, 0.36, 0]],
};

function fold(conditions: Tr38901Conditions): FoldedFormulas {
  const { los, breakpoint, nlos } = foldTown(conditions, TOWN);
  const clutter = clutterOf(conditions).map(({ r, h }) => ({ perMetre: -ln(1 - r) / CLUTTER_METRES, heightMetres: h }));
  return {
    loss: {
      los,
      breakpoint,
      nlos: {
        interceptDb: nlos.interceptDb + 4.97,
        slopeDb: nlos.slopeDb,
        perHeightDb: 0,
        perSquaredLogHeightDb: -3.2,
        mayUndercutLos: true,
      },
      probability: { certain: 10, near: 0, start: 0, decay: Infinity, clutter },
      tallUsers: false,
    },
    zenith: {
      los: fixedZenithRow(0.14, 0.16),
      nlos: fixedZenithRow(0.14, 0.16),
      offset: { ...NO_ZENITH_OFFSET, e: 3.5 },
    },
  };
}

export const sma = {
  name: '38.901-sma',
  family: '38.901',
  keys: [
    'channel.indoorLoss',
    'channel.vegetation',
    'ms.indoorShare',
    'ms.highLossShare',
    'ms.commercialShare',
    'ms.carShare',
  ],
  choices: { 'channel.indoorLoss': ['low-loss', 'low-loss-a'] },
  // Tables 7.2-5 and 7.8-1A.
  defaults: {
    'channel.indoorLoss': 'low-loss-a',
    'network.siteDistance': '1299 m',
    'network.minDistance': '35 m',
    'terrain.clutter': '10 m',
    'bs.height': '35 m',
    'bs.power': '49 dBm',
    'bs.tilt': 5,
    'ms.indoorShare': 0.8,
    'ms.highLossShare': 0,
    'ms.carShare': 1,
  },
  ranges: {
    'radio.carrier': [0.5e9, 30e9],
    'bs.height': [25, 35],
    'ms.height': [1, 14],
    'network.minDistance': [10, 5000],
  },
  surroundings: (conditions) => ({
    upperFloors: false,
    mixedBuildings: {
      homeFloors: 2,
      commercialShare: conditions.options.commercialShare!,
      commercialFloors: 5,
      commercialDepthMetres: 25,
    },
    maxDepthMetres: 10,
    minOutdoorMetres: 35,
    // The environment is of Release 19 alone.
    ...buildingLosses({ ...conditions, release: 19 }),
  }),
  losProbability,
  pathLoss: {
    los: (link) => townLosPathLoss(link, TOWN),
    nlos: (link) => ({ lossDb: townNlosDb(link, TOWN), shadowingDb: 8 }),
  },
  tables: ({ carrierHz }) => ({ los: LOS, nlos: NLOS, indoor: NLOS, logCarrier: log10(carrierHz / 1e9) }),
  correlationMetres: () => ({
    los: [40, 10, 6, 15, 20, 15, 15],
    nlos: [50, 50, 40, 30, 30, 50, 50],
    indoor: [50, 50, 40, 30, 30, 50, 50],
    losState: 50,
  }),
  // Table 7.5-12.
  departureZenith: {
    los: () => ({ logMean: 0.14, logDeviation: 0.16, offsetDeg: 0 }),
    nlos: () => ({ logMean: 0.14, logDeviation: 0.16, offsetDeg: 3.5 }),
  },
  indoorsAlwaysNlos: true,
  fold,
} as const satisfies Tr38901Environment;
