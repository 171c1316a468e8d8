// The indoor factory (InF) of 3GPP TR 38.901 V19.4.0, in its five kinds. The formulas and values are 3GPP's.
import { exp, ln, log10 } from '../../../math/portable-math.js';
import type { KeyProfile } from '../../model/channel-model.js';
import {
  fixedZenithRow,
  NO_BREAKPOINT,
  NO_ZENITH_OFFSET,
  UNREACHED_METRES,
  type FoldedFormulas,
  type LossLine,
} from '../../model/tr38901-folded.js';
import type { StateTable } from '../../model/tr38901-state.js';
import type { LinkGeometry, PathLoss, Tr38901Conditions, Tr38901Environment } from '../../model/tr38901.js';
import { CEILING_SITES, HALL_CHOICES, HALL_DEFAULTS, HALL_KEYS, hallZenith, NO_WALLS } from './halls.js';

/** A + B log10(d3D) + C log10(fc), and the deviation of the shadowing. */
type LossRow = readonly [A: number, B: number, C: number, shadowingDb: number];

/** Table 7.4.1-1. */
const LOS_LOSS: LossRow = [31.84, 21.5, 19, 4.3];
const NLOS_LOSSES = {
  sl: [33, 25.5, 20, 5.7],
  dl: [18.6, 35.7, 20, 7.2],
  sh: [32.4, 23, 20, 5.9],
  dh: [33.63, 21.9, 20, 4],
  // Every link of this kind has line of sight.
  hh: LOS_LOSS,
} satisfies Record<string, LossRow>;

const lossDbOf = ([A, B, C]: LossRow, { d3D, fc }: LinkGeometry): number => A + B * log10(d3D) + C * log10(fc);

const losPathLoss = (link: LinkGeometry): PathLoss => ({ lossDb: lossDbOf(LOS_LOSS, link), shadowingDb: LOS_LOSS[3] });

function nlosPathLoss(link: LinkGeometry, { options: { factory } }: Tr38901Conditions): PathLoss {
  const own = NLOS_LOSSES[factory!];
  const rows = factory === 'dl' ? [own, LOS_LOSS, NLOS_LOSSES.sl] : [own, LOS_LOSS];
  return { lossDb: Math.max(...rows.map((row) => lossDbOf(row, link))), shadowingDb: own[3] };
}

/** k of table 7.4.2-1. A listed site that is no higher than the clutter counts as a low one. */
function losDecayMetres({ options, bsHeightMetres: hBS, msHeightMetres: hUT }: Tr38901Conditions): number {
  const { clutterSizeMetres: dClutter, clutterDensity: r, clutterHeightMetres: hc } = options;
  const k = -dClutter! / ln(1 - r!);
  return hc === undefined || hBS <= hc ? k : (k * (hBS - hUT)) / (hc - hUT);
}

function losProbability({ d2D }: LinkGeometry, conditions: Tr38901Conditions): number {
  return conditions.options.factory === 'hh' ? 1 : exp(-d2D / losDecayMetres(conditions));
}

/** Table 7.5-6, without the rows that follow the hall and its kind. The others take log10(1 + fc). */
const LOS: Omit<StateTable, 'delay' | 'shadowingDb'> = {
  asd: [1.56, 0, 0.25, 0],
  asa: [1.78, -0.18, 0.2, 0.12],
  zsa: [1.5, -0.2, 0.35, 0],
  riceDb: [7, 8],
  xprDb: [12, 6],
  delayScaling: 2.7,
  clusters: 25,
  clusterShadowingDb: 4,
  clusterSpreadsDeg: [5, 8, 9],
  clusterDelayNs: [3.91, 0],
  scaling: [1.358, 1.282],
  // prettier-ignore
  correlation: [[0], [0, -0.7], [0, -0.5, 0], [0, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0]],
};

const NLOS: typeof LOS = {
  asd: [1.57, 0, 0.2, 0],
  asa: [1.72, 0, 0.3, 0],
  zsa: [1.45, -0.13, 0.45, 0],
  xprDb: [11, 6],
  delayScaling: 3,
  clusters: 25,
  clusterShadowingDb: 3,
  clusterSpreadsDeg: [5, 8, 9],
  clusterDelayNs: [3.91, 0],
  scaling: [1.358, 1.282],
  // prettier-ignore
  correlation: [[0], [0, 0], [0, 0, 0], [0, 0, 0, 0], [0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0]],
};

function tables({ carrierHz, options }: Tr38901Conditions): ReturnType<Tr38901Environment['tables']> {
  const [length, width, height] = [options.hallLengthMetres!, options.hallWidthMetres!, options.hallHeightMetres!];
  const volumeOverSurface = (length * width * height) / (2 * (length * width + (length + width) * height));
  const nlos: StateTable = {
    ...NLOS,
    delay: [log10(30 * volumeOverSurface + 32) - 9.44, 0, 0.19, 0],
    shadowingDb: NLOS_LOSSES[options.factory!][3],
  };
  return {
    los: { ...LOS, delay: [log10(26 * volumeOverSurface + 14) - 9.35, 0, 0.15, 0], shadowingDb: LOS_LOSS[3] },
    nlos,
    indoor: nlos,
    logCarrier: log10(1 + carrierHz / 1e9),
  };
}

function fold(conditions: Tr38901Conditions): FoldedFormulas {
  const [factory, decades] = [conditions.options.factory!, log10(conditions.carrierHz / 1e9)];
  const lineOf = ([A, B, C]: LossRow): LossLine => ({ interceptDb: A + C * decades, slopeDb: B });
  return {
    loss: {
      los: { ...lineOf(LOS_LOSS), perMetreDb: 0, farShadowingDb: LOS_LOSS[3] },
      breakpoint: NO_BREAKPOINT,
      nlos: {
        ...lineOf(NLOS_LOSSES[factory]),
        perHeightDb: 0,
        ...(factory === 'dl' && { floor: lineOf(NLOS_LOSSES.sl) }),
      },
      probability:
        factory === 'hh'
          ? { certain: UNREACHED_METRES, near: 0, start: 0, decay: UNREACHED_METRES }
          : { certain: 0, near: 0, start: 0, decay: losDecayMetres(conditions) },
      tallUsers: false,
    },
    zenith: { los: fixedZenithRow(1.35, 0.35), nlos: fixedZenithRow(1.2, 0.55), offset: NO_ZENITH_OFFSET },
  };
}

/** The halls and clutter of table 7.8-7. */
const SMALL = { 'network.hallLength': '120 m', 'network.hallWidth': '60 m', 'network.siteDistance': '20 m' };
const LARGE = { 'network.hallLength': '300 m', 'network.hallWidth': '150 m', 'network.siteDistance': '50 m' };
const SPARSE = { 'channel.clutterDensity': 0.2, 'channel.clutterSize': '10 m', 'channel.clutterHeight': '2 m' };
const DENSE = { 'channel.clutterDensity': 0.6, 'channel.clutterSize': '2 m', 'channel.clutterHeight': '6 m' };
const CLUTTER_KEYS = ['channel.clutterDensity', 'channel.clutterSize'];

const low = (defaults: KeyProfile['defaults']): KeyProfile => ({
  keys: CLUTTER_KEYS,
  defaults: { ...defaults, 'bs.height': '1.5 m' },
});
const high = (defaults: KeyProfile['defaults']): KeyProfile => ({
  keys: [...CLUTTER_KEYS, 'channel.clutterHeight'],
  defaults,
});

export const inf = {
  name: '38.901-inf',
  family: '38.901',
  hall: CEILING_SITES,
  keys: ['channel.factory', ...HALL_KEYS, 'network.hallHeight'],
  choices: HALL_CHOICES,
  kinds: {
    key: 'channel.factory',
    profiles: {
      sl: low({ ...SMALL, ...SPARSE }),
      dl: low({ ...LARGE, ...DENSE }),
      sh: high({ ...LARGE, ...SPARSE }),
      dh: high({ ...SMALL, ...DENSE }),
      // The table has no hall of this kind, so this one is our own choice.
      hh: { defaults: { ...LARGE, 'ms.height': '8 m' } },
    },
  },
  defaults: {
    ...HALL_DEFAULTS,
    'network.hallHeight': '10 m',
    'network.minDistance': '1 m',
    'radio.bandwidth': '100 MHz',
    'bs.height': '8 m',
    'bs.power': '30 dBm',
  },
  ranges: {
    'radio.carrier': [0.5e9, 100e9],
    'bs.height': [1, 25],
    'ms.height': [1, 25],
    'network.minDistance': [0, 600],
    'network.hallLength': [5, 600, 'as far as its path loss holds'],
    'network.hallWidth': [5, 600, 'as far as its path loss holds'],
  },
  surroundings: () => NO_WALLS,
  losProbability,
  pathLoss: { los: losPathLoss, nlos: nlosPathLoss },
  tables,
  correlationMetres({ options }) {
    const all = new Array<number>(7).fill(10);
    // InF-HH has no clutter in the way, and its line of sight is certain at any correlation distance.
    return { los: all, nlos: all, indoor: all, losState: (options.clutterSizeMetres ?? 20) / 2 };
  },
  // Table 7.5-11.
  departureZenith: { los: () => hallZenith(1.35, 0.35), nlos: () => hallZenith(1.2, 0.55) },
  indoorsAlwaysNlos: false,
  fold,
} as const satisfies Tr38901Environment;
