// The large-scale and cluster parameters of 3GPP TR 38.901 V16.1.0, tables 7.5-2, 7.5-4 and 7.5-6. The values are 3GPP's.

/** A spread's logarithm is normal, with mean p + q·L and deviation r + s·L, where L is the logarithm of the carrier. */
export type SpreadRow = readonly [p: number, q: number, r: number, s: number];

export interface StateTable {
  /** In seconds; the other three are in degrees. */
  delay: SpreadRow;
  asd: SpreadRow;
  asa: SpreadRow;
  zsa: SpreadRow;
  shadowingDb: number;
  riceDb?: readonly [mean: number, deviation: number];
  xprDb: readonly [mean: number, deviation: number];
  delayScaling: number;
  clusters: number;
  clusterShadowingDb: number;
  clusterSpreadsDeg: readonly [asd: number, asa: number, zsa: number];
  clusterDelayNs: readonly [p: number, q: number];
  scaling: readonly [azimuth: number, zenith: number];
  /** Below the diagonal, in the order SF, K, DS, ASD, ASA, ZSD, ZSA. */
  correlation: readonly (readonly number[])[];
}

export type StateTables = Record<'los' | 'nlos' | 'indoor', StateTable>;

const URBAN_INDOOR: StateTable = {
  delay: [-6.62, 0, 0.32, 0],
  asd: [1.25, 0, 0.42, 0],
  asa: [1.76, 0, 0.16, 0],
  zsa: [1.01, 0, 0.43, 0],
  shadowingDb: 7,
  xprDb: [9, 5],
  delayScaling: 2.2,
  clusters: 12,
  clusterShadowingDb: 4,
  clusterSpreadsDeg: [5, 8, 3],
  clusterDelayNs: [11, 0],
  scaling: [1.146, 1.104],
  // prettier-ignore
  correlation: [[0], [-0.5, 0], [0.2, 0, 0.4], [0, 0, 0.4, 0], [0, 0, -0.6, -0.2, 0], [0, 0, -0.2, 0, 0.5, 0.5]],
};

export const UMA: StateTables = {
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

export const UMI: StateTables = {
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

export const RMA: StateTables = {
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

export const UMA_RELEASE_19: StateTables = {
  los: {
    ...UMA.los,
    delay: [-7.067, -0.0794, 0.57, 0.026],
    asd: [0.92, 0, 0.31, 0],
    asa: [1.76, 0, 0.19, 0],
    zsa: [0.96, 0, 0.15, 0],
    clusterSpreadsDeg: [3.58, 11, 7],
  },
  nlos: {
    ...UMA.nlos,
    delay: [-6.47, -0.134, 0.39, 0],
    asd: [1.09, 0, 0.44, 0],
    asa: [2.04, -0.25, 0.17, -0.03],
    zsa: [1.445, -0.2856, 0.17, 0],
    clusterSpreadsDeg: [1.8, 15, 7],
  },
  indoor: { ...UMA.indoor, asd: [0.58, 0, 0.7, 0], clusterSpreadsDeg: [1.8, 8, 3] },
};

export const UMI_RELEASE_19: StateTables = {
  los: {
    ...UMI.los,
    delay: [-7.28, -0.18, 0.39, 0],
    asd: [1.21, -0.05, 0.29, 0.08],
    asa: [1.66, -0.07, 0.26, 0.021],
    zsa: [0.81, -0.11, 0.29, -0.03],
  },
  nlos: {
    ...UMI.nlos,
    delay: [-6.87, -0.22, 0.22, 0.19],
    asd: [1.54, -0.24, 0.33, 0.1],
    asa: [1.76, -0.07, 0.27, 0.05],
    zsa: [0.92, -0.03, 0.35, -0.05],
  },
  indoor: URBAN_INDOOR,
};
