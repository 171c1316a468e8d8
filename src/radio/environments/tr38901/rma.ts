// The rural macro cell (RMa) of 3GPP TR 38.901 V16.1.0. The formulas and values are 3GPP's.
import { atan2Deg, exp, log10 } from '../../../math/portable-math.js';
import { NO_ZENITH_OFFSET, type FoldedFormulas } from '../../model/tr38901-folded.js';
import type { StateTables } from '../../model/tr38901-state.js';
import type { LinkGeometry, PathLoss, Tr38901Conditions, Tr38901Environment } from '../../model/tr38901.js';
import { buildingLosses } from './buildings.js';
import { foldTown, townLosPathLoss, townNlosDb } from './town.js';

/** The standard's default height of buildings and width of streets. */
const TOWN = { h: 5, W: 20 };

/** Table 7.4.1-1. */
const losPathLoss = (link: LinkGeometry): PathLoss => townLosPathLoss(link, TOWN);

/** What ITU-R M.2412 takes off the NLOS formula in its large cells of low mobility. */
const lmlcDb = ({ isLmlc }: Tr38901Conditions): number => (isLmlc ? 12 : 0);

const nlosPathLoss = (link: LinkGeometry, conditions: Tr38901Conditions): PathLoss => ({
  lossDb: Math.max(losPathLoss(link).lossDb, townNlosDb(link, TOWN) - lmlcDb(conditions)),
  shadowingDb: 8,
});

/** Table 7.4.2-1. */
function losProbability({ d2DOut: d }: LinkGeometry): number {
  return d <= 10 ? 1 : exp(-(d - 10) / 1000);
}

/** Table 7.5-9. */
const departureZenith: Tr38901Environment['departureZenith'] = {
  los: ({ d2D, hUT }) => ({
    logMean: Math.max(-1, -0.17 * (d2D / 1000) - 0.01 * (hUT - 1.5) + 0.22),
    logDeviation: 0.34,
    offsetDeg: 0,
  }),
  nlos: ({ d2D, hUT }) => ({
    logMean: Math.max(-1, -0.19 * (d2D / 1000) - 0.01 * (hUT - 1.5) + 0.28),
    logDeviation: 0.3,
    offsetDeg: atan2Deg(35 - 3.5, d2D) - atan2Deg(35 - 1.5, d2D),
  }),
};

/** Table 7.5-6. No row depends on the carrier. */
const TABLES: StateTables = {
  los: {
    delay: [-7.49, 0, 0.55, 0],
    asd: [0.9, 0, 0.38, 0],
    asa: [1.52, 0, 0.24, 0],
    zsa: [0.47, 0, 0.4, 0],
    shadowingDb: 4,
    riceDb: [7, 4],
    xprDb: [12, 4],
    delayScaling: 3.8,
    clusters: 11,
    clusterShadowingDb: 3,
    clusterSpreadsDeg: [2, 3, 3],
    clusterDelayNs: [3.91, 0],
    scaling: [1.123, 1.031],
    // prettier-ignore
    correlation: [[0], [-0.5, 0], [0, 0, 0], [0, 0, 0, 0], [0.01, 0, -0.05, 0.73, -0.2], [-0.17, -0.02, 0.27, -0.14, 0.24, -0.07]],
  },
  nlos: {
    delay: [-7.43, 0, 0.48, 0],
    asd: [0.95, 0, 0.45, 0],
    asa: [1.52, 0, 0.13, 0],
    zsa: [0.58, 0, 0.37, 0],
    shadowingDb: 8,
    xprDb: [7, 3],
    delayScaling: 1.7,
    clusters: 10,
    clusterShadowingDb: 3,
    clusterSpreadsDeg: [2, 3, 3],
    clusterDelayNs: [3.91, 0],
    scaling: [1.09, 0.957],
    // prettier-ignore
    correlation: [[0], [-0.5, 0], [0.6, 0, -0.4], [0, 0, 0, 0], [-0.04, 0, -0.1, 0.42, -0.18], [-0.25, 0, -0.4, -0.27, 0.26, -0.27]],
  },
  indoor: {
    delay: [-7.47, 0, 0.24, 0],
    asd: [0.67, 0, 0.18, 0],
    asa: [1.66, 0, 0.21, 0],
    zsa: [0.93, 0, 0.22, 0],
    shadowingDb: 8,
    xprDb: [7, 3],
    delayScaling: 1.7,
    clusters: 10,
    clusterShadowingDb: 3,
    clusterSpreadsDeg: [2, 3, 3],
    clusterDelayNs: [3.91, 0],
    scaling: [1.09, 0.957],
    // prettier-ignore
    correlation: [[0], [0, 0], [0, 0, 0], [0, 0, 0, -0.7], [0, 0, 0, 0.66, -0.55], [0, 0, 0, 0.47, -0.22, 0]],
  },
};

function fold(conditions: Tr38901Conditions): FoldedFormulas {
  const { los, breakpoint, nlos } = foldTown(conditions, TOWN);
  const hUT = conditions.msHeightMetres;
  const userDb = 3.2 * log10(11.75 * hUT) * log10(11.75 * hUT) - 4.97;
  const zenithRow = { floor: -1, heightMetres: 1.5, above: -0.01, below: 0.01 };
  return {
    loss: {
      los,
      breakpoint,
      // No user is on an upper floor, so the term in hUT is a constant.
      nlos: { ...nlos, interceptDb: nlos.interceptDb - userDb - lmlcDb(conditions), perHeightDb: 0 },
      probability: { certain: 10, near: 0, start: 10, decay: 1000 },
      tallUsers: false,
    },
    zenith: {
      los: { ...zenithRow, constant: 0.22, perKm: -0.17, deviation: 0.34 },
      nlos: { ...zenithRow, constant: 0.28, perKm: -0.19, deviation: 0.3 },
      offset: { ...NO_ZENITH_OFFSET, h1: 31.5, h2: 33.5 },
    },
  };
}

export const rma = {
  name: '38.901-rma',
  family: '38.901',
  keys: ['channel.indoorLoss', 'channel.lmlc', 'ms.indoorShare', 'ms.carShare'],
  choices: { 'channel.indoorLoss': ['low-loss', 'legacy'] },
  // The layout is that of table 7.2-3.
  defaults: {
    'network.siteDistance': '1732 m',
    'network.minDistance': '35 m',
    'terrain.clutter': '0 m',
    'bs.height': '35 m',
    'bs.power': '49 dBm',
    'ms.indoorShare': 0.5,
    'ms.carShare': 1,
  },
  ranges: {
    'radio.carrier': [0.5e9, 7e9],
    'bs.height': [10, 150],
    'ms.height': [1, 10],
    'network.minDistance': [10, 5000],
  },
  surroundings: (conditions) => ({
    upperFloors: false,
    maxDepthMetres: 10,
    minOutdoorMetres: 35,
    // TR 38.901 has no legacy loss for RMa. This is that of ITU-R M.2412's model A.
    ...buildingLosses(conditions, 10),
  }),
  losProbability,
  pathLoss: { los: losPathLoss, nlos: nlosPathLoss },
  tables: () => ({ ...TABLES, logCarrier: 0 }),
  correlationMetres: () => ({
    los: [37, 40, 50, 25, 35, 15, 15],
    nlos: [120, 120, 36, 30, 40, 50, 50],
    indoor: [120, 120, 36, 30, 40, 50, 50],
    losState: 60,
  }),
  departureZenith,
  indoorsAlwaysNlos: true,
  fold,
} as const satisfies Tr38901Environment;
