// The urban micro cell (UMi, street canyon) of 3GPP TR 38.901 V16.1.0. The formulas and values are 3GPP's.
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
  const pl1 = 32.4 + 21 * log10(d3D) + 20 * log10(fc);
  const pl2 = 32.4 + 40 * log10(d3D) + 20 * log10(fc) - 9.5 * log10(dBP * dBP + (hBS - hUT) * (hBS - hUT));
  return { lossDb: d2D <= dBP ? pl1 : pl2, shadowingDb: 4 };
}

function nlosPathLoss(link: LinkGeometry): PathLoss {
  const { d3D, hUT, fc } = link;
  const nlosDb = 35.3 * log10(d3D) + 22.4 + 21.3 * log10(fc) - 0.3 * (hUT - 1.5);
  return { lossDb: Math.max(losPathLoss(link).lossDb, nlosDb), shadowingDb: 7.82 };
}

/** Table 7.4.2-1. */
function losProbability({ d2DOut: d }: LinkGeometry): number {
  return d <= 18 ? 1 : 18 / d + exp(-d / 36) * (1 - 18 / d);
}

/** Table 7.5-8. */
const departureZenith: Tr38901Environment['departureZenith'] = {
  los: ({ d2D, hBS, hUT }) => ({
    logMean: Math.max(-0.21, -14.8 * (d2D / 1000) + 0.01 * Math.abs(hUT - hBS) + 0.83),
    logDeviation: 0.35,
    offsetDeg: 0,
  }),
  nlos: ({ d2D, hBS, hUT }) => ({
    logMean: Math.max(-0.5, -3.1 * (d2D / 1000) + 0.01 * Math.max(hUT - hBS, 0) + 0.2),
    logDeviation: 0.35,
    offsetDeg: -pow10(-1.5 * log10(Math.max(10, d2D)) + 3.3),
  }),
};

/** Table 7.5-6. Its rows take log10(1 + fc), with a carrier below 2 GHz taken as 2 GHz. */
const RELEASE_16: StateTables = {
  los: {
    delay: [-7.14, -0.24, 0.38, 0],
    asd: [1.21, -0.05, 0.41, 0],
    asa: [1.73, -0.08, 0.28, 0.014],
    zsa: [0.73, -0.1, 0.34, -0.04],
    shadowingDb: 4,
    riceDb: [9, 5],
    xprDb: [9, 3],
    delayScaling: 3,
    clusters: 12,
    clusterShadowingDb: 3,
    clusterSpreadsDeg: [3, 17, 7],
    clusterDelayNs: [5, 0],
    scaling: [1.146, 1.104],
    // prettier-ignore
    correlation: [[0.5], [-0.4, -0.7], [-0.5, -0.2, 0.5], [-0.4, -0.3, 0.8, 0.4], [0, 0, 0, 0.5, 0], [0, 0, 0.2, 0.3, 0, 0]],
  },
  nlos: {
    delay: [-6.83, -0.24, 0.28, 0.16],
    asd: [1.53, -0.23, 0.33, 0.11],
    asa: [1.81, -0.08, 0.3, 0.05],
    zsa: [0.92, -0.04, 0.41, -0.07],
    shadowingDb: 7.82,
    xprDb: [8, 3],
    delayScaling: 2.1,
    clusters: 19,
    clusterShadowingDb: 3,
    clusterSpreadsDeg: [10, 22, 7],
    clusterDelayNs: [11, 0],
    scaling: [1.273, 1.184],
    // prettier-ignore
    correlation: [[0], [-0.7, 0], [0, 0, 0], [-0.4, 0, 0.4, 0], [0, 0, -0.5, 0.5, 0], [0, 0, 0, 0.5, 0.2, 0]],
  },
  indoor: URBAN_INDOOR,
};

/** What V19 changes in that table. */
const RELEASE_19: StateTables = {
  los: {
    ...RELEASE_16.los,
    delay: [-7.28, -0.18, 0.39, 0],
    asd: [1.21, -0.05, 0.29, 0.08],
    asa: [1.66, -0.07, 0.26, 0.021],
    zsa: [0.81, -0.11, 0.29, -0.03],
  },
  nlos: {
    ...RELEASE_16.nlos,
    delay: [-6.87, -0.22, 0.22, 0.19],
    asd: [1.54, -0.24, 0.33, 0.1],
    asa: [1.76, -0.07, 0.27, 0.05],
    zsa: [0.92, -0.03, 0.35, -0.05],
  },
  indoor: URBAN_INDOOR,
};

function fold({ carrierHz, bsHeightMetres }: Tr38901Conditions): FoldedFormulas {
  const decades = log10(carrierHz / 1e9);
  const zenithRow = { heightMetres: bsHeightMetres, above: 0.01, deviation: 0.35 };
  return {
    loss: {
      los: { interceptDb: 32.4 + 20 * decades, slopeDb: 21, perMetreDb: 0, farShadowingDb: 4 },
      breakpoint: { perSquareMetre: (4 * carrierHz) / ROUNDED_LIGHT_SPEED, environmentMetres: 1, slant: true },
      nlos: { interceptDb: 22.4 + 21.3 * decades, slopeDb: 35.3, perHeightDb: -0.3 },
      probability: { certain: 18, near: 18, start: 0, decay: 36 },
      tallUsers: false,
    },
    zenith: {
      los: { ...zenithRow, floor: -0.21, constant: 0.83, perKm: -14.8, below: 0.01 },
      nlos: { ...zenithRow, floor: -0.5, constant: 0.2, perKm: -3.1, below: 0 },
      offset: { ...NO_ZENITH_OFFSET, scale: 1, a: -1.5, b: 10, c: 3.3 },
    },
  };
}

export const umi = {
  name: '38.901-umi',
  family: '38.901',
  keys: ['channel.indoorLoss', 'channel.release', 'ms.indoorShare', 'ms.highLossShare', 'ms.carShare'],
  choices: { 'channel.indoorLoss': ['low-loss', 'legacy'] },
  // Tables 7.2-1 and 7.8-1.
  defaults: {
    'network.siteDistance': '200 m',
    'network.minDistance': '10 m',
    'terrain.clutter': '15 m',
    'bs.height': '10 m',
    'bs.power': '44 dBm',
    'ms.indoorShare': 0.8,
  },
  ranges: {
    'radio.carrier': [0.5e9, 100e9],
    'ms.height': [1.5, 22.5],
    'network.minDistance': [10, 5000],
    'bs.height': [3, 25],
  },
  surroundings: (conditions) => ({
    upperFloors: true,
    maxDepthMetres: 25,
    minOutdoorMetres: 10,
    ...buildingLosses(conditions),
  }),
  losProbability,
  pathLoss: { los: losPathLoss, nlos: nlosPathLoss },
  tables: ({ release, carrierHz }) => ({
    ...(release === 19 ? RELEASE_19 : RELEASE_16),
    logCarrier: log10(1 + Math.max(carrierHz / 1e9, 2)),
  }),
  correlationMetres: () => ({
    los: [10, 15, 7, 8, 8, 12, 12],
    nlos: [13, 13, 10, 10, 9, 10, 10],
    indoor: [7, 7, 10, 11, 17, 25, 25],
    losState: 50,
  }),
  departureZenith,
  indoorsAlwaysNlos: false,
  fold,
} as const satisfies Tr38901Environment;
