// The urban macro cell (UMa) of 3GPP TR 38.901 V16.1.0. The formulas and values are 3GPP's.
import { exp, log10, pow10 } from '../../../math/portable-math.js';
import { NO_ZENITH_OFFSET, type FoldedFormulas } from '../../model/tr38901-folded.js';
import type { StateTables } from '../../model/tr38901-state.js';
import {
  ROUNDED_LIGHT_SPEED,
  type LinkGeometry,
  type PathLoss,
  type Tr38901Conditions,
  type Tr38901Environment,
} from '../../model/tr38901.js';
import { buildingLosses, URBAN_INDOOR } from './buildings.js';

/** Table 7.4.1-1. */
function losPathLoss({ d2D, d3D, hBS, hUT, hE, fc }: LinkGeometry): PathLoss {
  const dBP = (4 * (hBS - hE) * (hUT - hE) * fc * 1e9) / ROUNDED_LIGHT_SPEED;
  const pl1 = 28 + 22 * log10(d3D) + 20 * log10(fc);
  const pl2 = 28 + 40 * log10(d3D) + 20 * log10(fc) - 9 * log10(dBP * dBP + (hBS - hUT) * (hBS - hUT));
  return { lossDb: d2D <= dBP ? pl1 : pl2, shadowingDb: 4 };
}

function nlosPathLoss(link: LinkGeometry): PathLoss {
  const { d3D, hUT, fc } = link;
  const nlosDb = 13.54 + 39.08 * log10(d3D) + 20 * log10(fc) - 0.6 * (hUT - 1.5);
  return { lossDb: Math.max(losPathLoss(link).lossDb, nlosDb), shadowingDb: 6 };
}

/** C(d, hUT) of tables 7.4.1-1 and 7.4.2-1: ((hUT − 13)/10)^1.5 · 5/4 · (d/100)³ · exp(−d/150). */
function tallUserTerm(d: number, hUT: number): number {
  if (hUT <= 13 || d <= 18) return 0;
  const [height, hundreds] = [(hUT - 13) / 10, d / 100];
  return height * Math.sqrt(height) * 1.25 * hundreds * hundreds * hundreds * exp(-d / 150);
}

/** Table 7.4.1-1, note 1: hE is 1 m, or one of 12, 15, …, hUT − 1.5 m. */
function environmentHeight({ d2D, hUT }: LinkGeometry) {
  const otherMetres: number[] = [];
  for (let hE = 12; hE <= hUT - 1.5; hE += 3) otherMetres.push(hE);
  return { probability: 1 / (1 + tallUserTerm(d2D, hUT)), otherMetres };
}

/** Table 7.4.2-1. */
function losProbability({ d2DOut: d, hUT }: LinkGeometry): number {
  return d <= 18 ? 1 : (18 / d + exp(-d / 63) * (1 - 18 / d)) * (1 + tallUserTerm(d, hUT));
}

/** Tables 7.5-6 and 7.5-7 take a carrier below 6 GHz as 6 GHz. */
const logCarrierOf = (fc: number): number => log10(Math.max(fc, 6));

/** Table 7.5-7. */
const departureZenith: Tr38901Environment['departureZenith'] = {
  los: ({ d2D, hUT }) => ({
    logMean: Math.max(-0.5, -2.1 * (d2D / 1000) - 0.01 * (hUT - 1.5) + 0.75),
    logDeviation: 0.4,
    offsetDeg: 0,
  }),
  nlos({ d2D, hUT, fc }) {
    const a = 0.208 * logCarrierOf(fc) - 0.782;
    const c = -0.13 * logCarrierOf(fc) + 2.03;
    const e = 7.66 * logCarrierOf(fc) - 5.96;
    return {
      logMean: Math.max(-0.5, -2.1 * (d2D / 1000) - 0.01 * (hUT - 1.5) + 0.9),
      logDeviation: 0.49,
      offsetDeg: e - pow10(a * log10(Math.max(25, d2D)) + c - 0.07 * (hUT - 1.5)),
    };
  },
};

/** Table 7.5-6. */
const RELEASE_16: StateTables = {
  los: {
    delay: [-6.955, -0.0963, 0.66, 0],
    asd: [1.06, 0.1114, 0.28, 0],
    asa: [1.81, 0, 0.2, 0],
    zsa: [0.95, 0, 0.16, 0],
    shadowingDb: 4,
    riceDb: [9, 3.5],
    xprDb: [8, 4],
    delayScaling: 2.5,
    clusters: 12,
    clusterShadowingDb: 3,
    clusterSpreadsDeg: [5, 11, 7],
    clusterDelayNs: [6.5622, -3.4084],
    scaling: [1.146, 1.104],
    // prettier-ignore
    correlation: [[0], [-0.4, -0.4], [-0.5, 0, 0.4], [-0.5, -0.2, 0.8, 0], [0, 0, -0.2, 0.5, -0.3], [-0.8, 0, 0, 0, 0.4, 0]],
  },
  nlos: {
    delay: [-6.28, -0.204, 0.39, 0],
    asd: [1.5, -0.1144, 0.28, 0],
    asa: [2.08, -0.27, 0.11, 0],
    zsa: [1.512, -0.3236, 0.16, 0],
    shadowingDb: 6,
    xprDb: [7, 3],
    delayScaling: 2.3,
    clusters: 20,
    clusterShadowingDb: 3,
    clusterSpreadsDeg: [2, 15, 7],
    clusterDelayNs: [6.5622, -3.4084],
    scaling: [1.289, 1.178],
    // prettier-ignore
    correlation: [[0], [-0.4, 0], [-0.6, 0, 0.4], [0, 0, 0.6, 0.4], [0, 0, -0.5, 0.5, 0], [-0.4, 0, 0, -0.1, 0, 0]],
  },
  indoor: URBAN_INDOOR,
};

/** What V19 changes in that table. */
const RELEASE_19: StateTables = {
  los: {
    ...RELEASE_16.los,
    delay: [-7.067, -0.0794, 0.57, 0.026],
    asd: [0.92, 0, 0.31, 0],
    asa: [1.76, 0, 0.19, 0],
    zsa: [0.96, 0, 0.15, 0],
    clusterSpreadsDeg: [3.58, 11, 7],
  },
  nlos: {
    ...RELEASE_16.nlos,
    delay: [-6.47, -0.134, 0.39, 0],
    asd: [1.09, 0, 0.44, 0],
    asa: [2.04, -0.25, 0.17, -0.03],
    zsa: [1.445, -0.2856, 0.17, 0],
    clusterSpreadsDeg: [1.8, 15, 7],
  },
  indoor: { ...RELEASE_16.indoor, asd: [0.58, 0, 0.7, 0], clusterSpreadsDeg: [1.8, 8, 3] },
};

function fold({ carrierHz }: Tr38901Conditions): FoldedFormulas {
  const [decades, logCarrier] = [log10(carrierHz / 1e9), logCarrierOf(carrierHz / 1e9)];
  const [a, c, e] = [0.208 * logCarrier - 0.782, 2.03 - 0.13 * logCarrier, 7.66 * logCarrier - 5.96];
  const zenithRow = { floor: -0.5, perKm: -2.1, heightMetres: 1.5, above: -0.01, below: 0.01 };
  return {
    loss: {
      los: { interceptDb: 28 + 20 * decades, slopeDb: 22, perMetreDb: 0, farShadowingDb: 4 },
      breakpoint: { perSquareMetre: (4 * carrierHz) / ROUNDED_LIGHT_SPEED, environmentMetres: 1, slant: true },
      nlos: { interceptDb: 13.54 + 20 * decades, slopeDb: 39.08, perHeightDb: -0.6 },
      probability: { certain: 18, near: 18, start: 0, decay: 63 },
      tallUsers: true,
    },
    zenith: {
      los: { ...zenithRow, constant: 0.75, deviation: 0.4 },
      nlos: { ...zenithRow, constant: 0.9, deviation: 0.49 },
      offset: { ...NO_ZENITH_OFFSET, e, scale: 1, a, b: 25, c, perMetre: -0.07 },
    },
  };
}

export const uma = {
  name: '38.901-uma',
  family: '38.901',
  keys: ['channel.indoorLoss', 'channel.release', 'ms.indoorShare', 'ms.highLossShare', 'ms.carShare'],
  choices: { 'channel.indoorLoss': ['low-loss', 'legacy'] },
  // Tables 7.2-1 and 7.8-1.
  defaults: {
    'network.siteDistance': '500 m',
    'network.minDistance': '35 m',
    'terrain.clutter': '15 m',
    'bs.height': '25 m',
    'bs.power': '49 dBm',
    'ms.indoorShare': 0.8,
  },
  ranges: {
    'radio.carrier': [0.5e9, 100e9],
    'ms.height': [1.5, 22.5],
    'network.minDistance': [10, 5000],
    'bs.height': [22.5, 150, 'so that the mast stands above every roof'],
  },
  surroundings: (conditions) => ({
    upperFloors: true,
    maxDepthMetres: 25,
    minOutdoorMetres: 35,
    ...buildingLosses(conditions),
  }),
  losProbability,
  environmentHeight,
  pathLoss: { los: losPathLoss, nlos: nlosPathLoss },
  tables: ({ release, carrierHz }) => ({
    ...(release === 19 ? RELEASE_19 : RELEASE_16),
    logCarrier: logCarrierOf(carrierHz / 1e9),
  }),
  correlationMetres: () => ({
    los: [37, 12, 30, 18, 15, 15, 15],
    nlos: [50, 50, 40, 50, 50, 50, 50],
    indoor: [7, 7, 10, 11, 17, 25, 25],
    losState: 50,
  }),
  departureZenith,
  indoorsAlwaysNlos: false,
  fold,
} as const satisfies Tr38901Environment;
