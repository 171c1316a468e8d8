// The indoor office (InH) of 3GPP TR 38.901 V19.4.0, open or mixed. The formulas and values are 3GPP's.
import { exp, log10 } from '../../../math/portable-math.js';
import { fixedZenithRow, NO_BREAKPOINT, NO_ZENITH_OFFSET, type FoldedFormulas } from '../../model/tr38901-folded.js';
import type { StateTable } from '../../model/tr38901-state.js';
import type { LinkGeometry, PathLoss, Tr38901Conditions, Tr38901Environment } from '../../model/tr38901.js';
import { CEILING_SITES, HALL_CHOICES, HALL_DEFAULTS, HALL_KEYS, hallZenith, NO_WALLS } from './halls.js';

/** Table 7.4.1-1. */
function losPathLoss({ d3D, fc }: LinkGeometry): PathLoss {
  return { lossDb: 32.4 + 17.3 * log10(d3D) + 20 * log10(fc), shadowingDb: 3 };
}

function nlosPathLoss(link: LinkGeometry): PathLoss {
  const nlosDb = 38.3 * log10(link.d3D) + 17.3 + 24.9 * log10(link.fc);
  return { lossDb: Math.max(losPathLoss(link).lossDb, nlosDb), shadowingDb: 8.03 };
}

/** Table 7.4.2-1. */
function losProbability({ d2D: d }: LinkGeometry, { options }: Tr38901Conditions): number {
  if (options.office === 'mixed') return d <= 1.2 ? 1 : d < 6.5 ? exp(-(d - 1.2) / 4.7) : 0.32 * exp(-(d - 6.5) / 32.6);
  return d <= 5 ? 1 : d <= 49 ? exp(-(d - 5) / 70.8) : 0.54 * exp(-(d - 49) / 211.7);
}

/** Tables 7.5-6 and 7.5-10 take log10(1 + fc), with a carrier below 6 GHz taken as 6 GHz. */
const logCarrierOf = (fc: number): number => log10(1 + Math.max(fc, 6));

/** Table 7.5-10. */
const departureZenith: Tr38901Environment['departureZenith'] = {
  los: ({ fc }) => hallZenith(-1.43 * logCarrierOf(fc) + 2.228, 0.13 * logCarrierOf(fc) + 0.3),
  nlos: () => hallZenith(1.08, 0.36),
};

/** Table 7.5-6. */
const LOS: StateTable = {
  delay: [-7.692, -0.01, 0.18, 0],
  asd: [1.6, 0, 0.18, 0],
  asa: [1.781, -0.19, 0.119, 0.12],
  zsa: [1.44, -0.26, 0.264, -0.04],
  shadowingDb: 3,
  riceDb: [7, 4],
  xprDb: [11, 4],
  delayScaling: 3.6,
  clusters: 15,
  clusterShadowingDb: 6,
  clusterSpreadsDeg: [5, 8, 9],
  clusterDelayNs: [3.91, 0],
  scaling: [1.211, 1.1088],
  // prettier-ignore
  correlation: [[0.5], [-0.8, -0.5], [-0.4, 0, 0.6], [-0.5, 0, 0.8, 0.4], [0.2, 0, 0.1, 0.5, 0], [0.3, 0.1, 0.2, 0, 0.5, 0]],
};

const NLOS: StateTable = {
  delay: [-7.173, -0.28, 0.055, 0.1],
  asd: [1.62, 0, 0.25, 0],
  asa: [1.863, -0.11, 0.059, 0.12],
  zsa: [1.387, -0.15, 0.746, -0.09],
  shadowingDb: 8.03,
  xprDb: [10, 4],
  delayScaling: 3,
  clusters: 19,
  clusterShadowingDb: 3,
  clusterSpreadsDeg: [5, 11, 9],
  clusterDelayNs: [3.91, 0],
  scaling: [1.273, 1.184],
  // prettier-ignore
  correlation: [[0], [-0.5, 0], [0, 0, 0.4], [-0.4, 0, 0, 0], [0, 0, -0.27, 0.35, -0.08], [0, 0, -0.06, 0.23, 0.43, 0.42]],
};

const FOLDED_PROBABILITIES = {
  open: { certain: 5, near: 0, start: 5, decay: 70.8, far: { start: 49, scale: 0.54, decay: 211.7 } },
  mixed: { certain: 1.2, near: 0, start: 1.2, decay: 4.7, far: { start: 6.5, scale: 0.32, decay: 32.6 } },
};

function fold({ carrierHz, options }: Tr38901Conditions): FoldedFormulas {
  const [decades, logCarrier] = [log10(carrierHz / 1e9), logCarrierOf(carrierHz / 1e9)];
  return {
    loss: {
      los: { interceptDb: 32.4 + 20 * decades, slopeDb: 17.3, perMetreDb: 0, farShadowingDb: 3 },
      breakpoint: NO_BREAKPOINT,
      nlos: { interceptDb: 17.3 + 24.9 * decades, slopeDb: 38.3, perHeightDb: 0 },
      probability: FOLDED_PROBABILITIES[options.office!],
      tallUsers: false,
    },
    zenith: {
      los: fixedZenithRow(2.228 - 1.43 * logCarrier, 0.3 + 0.13 * logCarrier),
      nlos: fixedZenithRow(1.08, 0.36),
      offset: NO_ZENITH_OFFSET,
    },
  };
}

export const inh = {
  name: '38.901-inh',
  family: '38.901',
  hall: CEILING_SITES,
  keys: ['channel.office', ...HALL_KEYS],
  choices: HALL_CHOICES,
  // Tables 7.2-2 and 7.8-1.
  defaults: {
    ...HALL_DEFAULTS,
    'network.hallLength': '120 m',
    'network.hallWidth': '50 m',
    'network.siteDistance': '20 m',
    'network.minDistance': '0 m',
    'bs.height': '3 m',
    'bs.power': '24 dBm',
    'bs.pattern': 'sector',
    'ms.height': '1 m',
  },
  ranges: {
    'radio.carrier': [0.5e9, 100e9],
    'bs.height': [1, 10],
    'ms.height': [1, 2.5],
    'network.minDistance': [0, 150],
    'network.hallLength': [5, 150, 'as far as its path loss holds'],
    'network.hallWidth': [5, 150, 'as far as its path loss holds'],
  },
  surroundings: () => NO_WALLS,
  losProbability,
  pathLoss: { los: losPathLoss, nlos: nlosPathLoss },
  tables: ({ carrierHz }) => ({ los: LOS, nlos: NLOS, indoor: NLOS, logCarrier: logCarrierOf(carrierHz / 1e9) }),
  correlationMetres() {
    const nlos = [6, 6, 5, 3, 3, 4, 4];
    return { los: [10, 4, 8, 7, 5, 4, 4], nlos, indoor: nlos, losState: 10 };
  },
  departureZenith,
  indoorsAlwaysNlos: false,
  fold,
} as const satisfies Tr38901Environment;
