// The tables of NR's data channels. The values are 3GPP's (TS 38.214 and TS 38.101), but where another source is named.

/** A modulation and coding scheme. */
export interface Mcs {
  /** Bits a symbol. */
  qm: number;
  codeRate: number;
  /** The SINR at which the bit-interleaved capacity of Gray-mapped QAM equals `qm · codeRate`. */
  limitDb: number;
  /** Of the exponential effective SINR mapping. These are the values of NVIDIA's Sionna 1.2.1. */
  beta: number;
}

type Row = [qm: number, rate1024: number, limitDb: number, beta: number];

const schemesOf = (rows: Row[]): Mcs[] =>
  rows.map(([qm, rate1024, limitDb, beta]) => ({ qm, codeRate: rate1024 / 1024, limitDb, beta }));

/** Tables 5.1.3.1-1, to 64QAM, and 5.1.3.1-2, to 256QAM. */
// prettier-ignore
export const MCS_TABLES = {
  1: schemesOf([
    [2, 120, -7.53, 1.6], [2, 157, -6.25, 1.61], [2, 193, -5.24, 1.63], [2, 251, -3.91, 1.65], [2, 308, -2.82, 1.67],
    [2, 379, -1.66, 1.7], [2, 449, -0.65, 1.73], [2, 526, 0.37, 1.76], [2, 602, 1.32, 1.79], [2, 679, 2.26, 1.82],
    [4, 340, 2.34, 3.97], [4, 378, 3.04, 4.27], [4, 434, 4.01, 4.71], [4, 490, 4.93, 5.16], [4, 553, 5.93, 5.66],
    [4, 616, 6.91, 6.16], [4, 658, 7.57, 6.5], [6, 438, 7.95, 9.95], [6, 466, 8.52, 10.97], [6, 517, 9.54, 12.92],
    [6, 567, 10.51, 14.96], [6, 616, 11.44, 17.06], [6, 666, 12.4, 19.33], [6, 719, 13.42, 21.85],
    [6, 772, 14.47, 24.51], [6, 822, 15.48, 27.14], [6, 873, 16.57, 29.94], [6, 910, 17.44, 32.05],
    [6, 948, 18.46, 34.28],
  ]),
  2: schemesOf([
    [2, 120, -7.53, 1.6], [2, 193, -5.24, 1.63], [2, 308, -2.82, 1.67], [2, 449, -0.65, 1.73], [2, 602, 1.32, 1.79],
    [4, 378, 3.04, 4.27], [4, 434, 4.01, 4.71], [4, 490, 4.93, 5.16], [4, 553, 5.93, 5.66], [4, 616, 6.91, 6.16],
    [4, 658, 7.57, 6.5], [6, 466, 8.52, 10.97], [6, 517, 9.54, 12.92], [6, 567, 10.51, 14.96], [6, 616, 11.44, 17.06],
    [6, 666, 12.4, 19.33], [6, 719, 13.42, 21.85], [6, 772, 14.47, 24.51], [6, 822, 15.48, 27.14],
    [6, 873, 16.57, 29.94], [8, 682.5, 17.25, 56.48], [8, 711, 17.91, 65], [8, 754, 18.92, 78.58],
    [8, 797, 19.95, 92.48], [8, 841, 21.03, 106.27], [8, 885, 22.17, 118.74], [8, 916.5, 23.04, 126.36],
    [8, 948, 24.01, 132.54],
  ]),
};

/** The `limitDb` of CQI 1 to 15, in tables 5.2.2.1-2 and 5.2.2.1-3, which go with the two tables of MCSs. */
export const CQI_LIMITS_DB = {
  1: [-9.53, -7.53, -5.24, -2.82, -0.65, 1.32, 3.04, 4.93, 6.91, 8.52, 10.51, 12.4, 14.47, 16.57, 18.46],
  2: [-9.53, -5.24, -0.65, 3.04, 4.93, 6.91, 8.52, 10.51, 12.4, 14.47, 16.57, 17.91, 19.95, 22.17, 24.01],
};

/** Table 5.1.3.2-1. */
// prettier-ignore
export const SMALL_BLOCK_BITS = [
  24, 32, 40, 48, 56, 64, 72, 80, 88, 96, 104, 112, 120, 128, 136, 144, 152, 160, 168, 176, 184, 192, 208, 224, 240, 256,
  272, 288, 304, 320, 336, 352, 368, 384, 408, 432, 456, 480, 504, 528, 552, 576, 608, 640, 672, 704, 736, 768, 808, 848,
  888, 928, 984, 1032, 1064, 1128, 1160, 1192, 1224, 1256, 1288, 1320, 1352, 1416, 1480, 1544, 1608, 1672, 1736, 1800,
  1864, 1928, 2024, 2088, 2152, 2216, 2280, 2408, 2472, 2536, 2600, 2664, 2728, 2792, 2856, 2976, 3104, 3240, 3368, 3496,
  3624, 3752, 3824,
];

type PrbTable = Record<number, Record<number, number> | undefined>;

/** Table 5.3.2-1 of TS 38.101-1 and -2: the PRBs of a carrier, by subcarrier spacing in kHz and bandwidth in MHz. */
// prettier-ignore
const FR1_PRBS: PrbTable = {
  15: { 3: 15, 5: 25, 7: 35, 10: 52, 15: 79, 20: 106, 25: 133, 30: 160, 35: 188, 40: 216, 45: 242, 50: 270 },
  30: { 5: 11, 10: 24, 15: 38, 20: 51, 25: 65, 30: 78, 35: 92, 40: 106, 45: 119, 50: 133,
        60: 162, 70: 189, 80: 217, 90: 245, 100: 273 },
  60: { 10: 11, 15: 18, 20: 24, 25: 31, 30: 38, 35: 44, 40: 51, 45: 58, 50: 65,
        60: 79, 70: 93, 80: 107, 90: 121, 100: 135 },
};
const FR2_1_PRBS: PrbTable = { 60: { 50: 66, 100: 132, 200: 264 }, 120: { 50: 32, 100: 66, 200: 132, 400: 264 } };
const FR2_2_PRBS: PrbTable = {
  ...FR2_1_PRBS,
  480: { 400: 66, 800: 124, 1600: 248 },
  960: { 400: 33, 800: 62, 1600: 124, 2000: 148 },
};

/** Beyond NR: the carriers of 3GPP's 6G study, taken as two and four of 100 MHz side by side. */
const UPPER_MID_BAND_PRBS: PrbTable = { ...FR1_PRBS, 30: { ...FR1_PRBS[30], 200: 546, 400: 1092 } };

const UPPER_MID_BAND_START_HZ = 6e9;
const FR1_END_HZ = 7.125e9;
const FR2_START_HZ = 24.25e9;
const FR2_2_START_HZ = 52.6e9;
const FR2_END_HZ = 71e9;

export const frequencyRange = (carrierHz: number): 'FR1' | 'FR2' => (carrierHz < FR2_START_HZ ? 'FR1' : 'FR2');

/** By subcarrier spacing in kHz, and then by bandwidth in MHz. Carriers between the two ranges take FR1's. */
export function prbCountsAt(carrierHz: number): PrbTable {
  if (carrierHz >= FR2_START_HZ) return carrierHz < FR2_2_START_HZ ? FR2_1_PRBS : FR2_2_PRBS;
  return carrierHz < UPPER_MID_BAND_START_HZ ? FR1_PRBS : UPPER_MID_BAND_PRBS;
}

/** Whether TS 38.101 has no carrier of that width, or none at that frequency. */
export const isBeyondNr = ({ carrierHz, bandwidthHz }: { carrierHz: number; bandwidthHz: number }): boolean =>
  carrierHz < FR2_START_HZ ? carrierHz > FR1_END_HZ || bandwidthHz > 100e6 : carrierHz > FR2_END_HZ;

/** Table 5.2.1.4-2, its smaller sizes. A carrier too narrow for that table takes a group of 2 PRBs. */
export const subbandSizePrbs = (prbs: number): number => (prbs < 24 ? 2 : prbs <= 72 ? 4 : prbs <= 144 ? 8 : 16);

/** Table 5.2.2.2.1-2, and then those of Release 19: the panels that have codebooks, as N₁ columns by N₂ rows of pairs. */
// prettier-ignore
export const CODEBOOK_PANELS = [
  [2, 1], [2, 2], [4, 1], [3, 2], [6, 1], [4, 2], [8, 1], [4, 3], [6, 2], [12, 1], [4, 4], [8, 2], [16, 1],
  [8, 3], [6, 4], [16, 2], [8, 4], [16, 4], [8, 8],
];

/** Table 5.2.2.2.5-1, from combination 1 on: L, p for ranks 1 and 2 and for ranks 3 and 4, and β. */
export const ETYPE2_COMBINATIONS: { beams: number; delayShares: number[]; keptShare: number }[] = [
  { beams: 2, delayShares: [1 / 4, 1 / 8], keptShare: 1 / 4 },
  { beams: 2, delayShares: [1 / 4, 1 / 8], keptShare: 1 / 2 },
  { beams: 4, delayShares: [1 / 4, 1 / 8], keptShare: 1 / 4 },
  { beams: 4, delayShares: [1 / 4, 1 / 8], keptShare: 1 / 2 },
  { beams: 4, delayShares: [1 / 4, 1 / 4], keptShare: 3 / 4 },
  { beams: 4, delayShares: [1 / 2, 1 / 4], keptShare: 1 / 2 },
  { beams: 6, delayShares: [1 / 4], keptShare: 1 / 2 },
  { beams: 6, delayShares: [1 / 4], keptShare: 3 / 4 },
];
