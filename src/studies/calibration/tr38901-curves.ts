// The reference curves of 3GPP TR 38.901, 7.8.1 and 7.8.2. The values are 3GPP RAN1's (R1-165974 and R1-165975, 2016):
// means over the companies, made with TR 38.900 V14.0.0, as the QuaDRiGa and Sionna projects transcribe them.
// Those under `sionna` are Sionna's own results with the V16.1.0 tables, at its commit 6498239.

export const PERCENTILES = [5, 10, 20, 30, 40, 50, 60, 70, 80, 90, 95];

/** Where a curve is judged, and where Sionna's values are given. */
export const JUDGED_PERCENTILES = [10, 50, 90];

export type SetUp = 'largeScale' | 'fullConfig1' | 'fullConfig2';

export type Metric =
  | 'couplingLossDb'
  | 'geometryNoNoiseDb'
  | 'geometryWithNoiseDb'
  | 'widebandSirDb'
  | 'delaySpreadNs'
  | 'asdDeg'
  | 'asaDeg'
  | 'zsdDeg'
  | 'zsaDeg';

export interface Curves {
  setUp: SetUp;
  environment: 'UMa' | 'UMi';
  carrierGHz: number;
  reference: Partial<Record<Metric, number[]>>;
  sionna?: Partial<Record<Metric, number[]>>;
}

export const CURVES: Curves[] = [
  {
    setUp: 'largeScale',
    environment: 'UMa',
    carrierGHz: 6,
    reference: {
      couplingLossDb: [86, 93.7, 102.8, 109.1, 114.7, 120.3, 125.8, 131.1, 137, 144.7, 150.4],
      geometryNoNoiseDb: [-1, 0.1, 2, 3.9, 6, 8.6, 11.3, 14.7, 18.6, 23.4, 25.6],
      geometryWithNoiseDb: [-9.5, -4.6, -0.7, 1.4, 3.5, 5.8, 8.7, 12, 16.2, 21.7, 24.7],
    },
    sionna: {
      couplingLossDb: [92.49, 118.91, 143.74],
      geometryNoNoiseDb: [-0.03, 8, 23],
      geometryWithNoiseDb: [-4.26, 5.77, 21.42],
    },
  },
  {
    setUp: 'largeScale',
    environment: 'UMa',
    carrierGHz: 30,
    reference: {
      couplingLossDb: [102, 110.1, 119.5, 126.6, 133.6, 140.1, 145.7, 151.4, 157.9, 166.3, 172],
      geometryNoNoiseDb: [-1, 0.2, 2, 4, 6.1, 8.6, 11.3, 14.7, 18.6, 23.4, 25.6],
      geometryWithNoiseDb: [-51.7, -46, -37.7, -31.1, -25.5, -19.8, -13.3, -6.7, -0.6, 6.6, 12.8],
    },
    sionna: {
      couplingLossDb: [108.82, 138.55, 165.37],
      geometryNoNoiseDb: [-0.03, 7.98, 23.01],
      geometryWithNoiseDb: [-45.37, -18.57, 7.24],
    },
  },
  {
    setUp: 'largeScale',
    environment: 'UMi',
    carrierGHz: 6,
    reference: {
      couplingLossDb: [74.8, 82, 92.2, 99.9, 106.4, 112.2, 117.6, 122.9, 128.9, 136.4, 142.3],
      geometryNoNoiseDb: [-1.7, -0.5, 1.2, 3, 5, 7.3, 9.9, 13, 17, 22.1, 24.9],
      geometryWithNoiseDb: [-7, -3.2, -0.4, 1.4, 3.3, 5.5, 8.2, 11.3, 15.3, 20.7, 23.9],
    },
    sionna: {
      couplingLossDb: [80.71, 110.77, 135.87],
      geometryNoNoiseDb: [-0.67, 6.93, 21.56],
      geometryWithNoiseDb: [-3.28, 5.44, 20.3],
    },
  },
  {
    setUp: 'largeScale',
    environment: 'UMi',
    carrierGHz: 30,
    reference: {
      couplingLossDb: [89.3, 97.1, 108.9, 118.3, 126.2, 132.4, 138.2, 144, 150.3, 158.5, 164.6],
      geometryNoNoiseDb: [-1.6, -0.4, 1.3, 3.1, 5.2, 7.5, 10.2, 13.3, 17.2, 22.2, 24.9],
      geometryWithNoiseDb: [-44.4, -38.2, -30, -23.7, -18, -12.2, -6.2, -0.6, 4.3, 11.6, 17.5],
    },
    sionna: {
      couplingLossDb: [95.89, 130.89, 157.76],
      geometryNoNoiseDb: [-0.6, 7.02, 21.73],
      geometryWithNoiseDb: [-37.76, -11.02, 11.68],
    },
  },
  {
    setUp: 'fullConfig1',
    environment: 'UMa',
    carrierGHz: 6,
    reference: {
      couplingLossDb: [88.8, 95, 102.9, 108.7, 113.3, 118, 122.8, 127.9, 133.8, 141.4, 147.1],
      widebandSirDb: [-3.1, -1.9, -0.2, 1.2, 2.7, 4.4, 6.6, 9.2, 13, 18.8, 24.5],
      delaySpreadNs: [48.5, 74, 112.4, 148.2, 186.8, 230.9, 285.9, 360.9, 470.1, 685.9, 956.3],
      asdDeg: [6.4, 7.7, 10.2, 13, 16.2, 20.2, 24.9, 31.3, 41, 60.2, 77.5],
      asaDeg: [32, 38.1, 45.8, 51.7, 57.2, 62.8, 68.7, 74.7, 81.5, 89.5, 95],
      zsdDeg: [0.22, 0.34, 0.68, 1.03, 1.43, 1.93, 2.59, 3.58, 5.17, 8.75, 13.22],
      zsaDeg: [6.36, 6.76, 7.84, 9.23, 10.82, 12.89, 15.57, 19.24, 24.49, 32.52, 38.37],
    },
    sionna: {
      couplingLossDb: [94.07, 116.48, 140.5],
      widebandSirDb: [-2.26, 3.92, 18.65],
      delaySpreadNs: [59.3, 191.6, 589.4],
      asdDeg: [7.95, 21.02, 64.14],
      asaDeg: [34.23, 61.22, 98.95],
      zsdDeg: [0.358, 1.927, 8.553],
      zsaDeg: [4.34, 11.42, 31.15],
    },
  },
  {
    setUp: 'fullConfig1',
    environment: 'UMa',
    carrierGHz: 30,
    reference: {
      couplingLossDb: [104.8, 111.6, 120, 126, 131.7, 137.3, 142.7, 148, 154.3, 161.9, 167.3],
      widebandSirDb: [-3.2, -2, -0.4, 0.9, 2.5, 4.3, 6.4, 8.9, 12.6, 18.5, 24],
      delaySpreadNs: [46.9, 71.1, 109.6, 145.4, 182.5, 224.1, 277.5, 348.1, 448.5, 649, 871.1],
      asdDeg: [6.4, 7.8, 10.4, 13.1, 16.3, 20.2, 24.7, 31.2, 40.5, 59.4, 77.2],
      asaDeg: [32.4, 37.9, 44.8, 50, 55.1, 60.2, 65.8, 71.8, 78.8, 86.8, 92.7],
      zsdDeg: [0.22, 0.35, 0.67, 1.02, 1.43, 1.88, 2.52, 3.46, 4.99, 8.43, 12.81],
      zsaDeg: [6.38, 6.78, 7.81, 9.04, 10.39, 12.04, 14.23, 17.47, 22.64, 31.09, 37.72],
    },
    sionna: {
      couplingLossDb: [110.16, 135.39, 161.5],
      widebandSirDb: [-2.47, 3.67, 17.91],
      delaySpreadNs: [56.8, 182.3, 546.2],
      asdDeg: [7.97, 20.71, 63.6],
      asaDeg: [33.79, 56.99, 93.4],
      zsdDeg: [0.346, 1.88, 8.382],
      zsaDeg: [4.33, 10.7, 29.88],
    },
  },
  {
    setUp: 'fullConfig1',
    environment: 'UMi',
    carrierGHz: 6,
    reference: {
      couplingLossDb: [77.4, 83.1, 90.6, 96.4, 101.4, 106.2, 110.7, 115.5, 120.7, 127.5, 132.3],
      widebandSirDb: [-3.5, -2.3, -0.8, 0.5, 1.9, 3.5, 5.4, 7.8, 11, 16.3, 21],
      delaySpreadNs: [27.7, 47.3, 83.5, 118.6, 154.1, 196.6, 244.9, 309, 401.4, 579, 787.5],
      asdDeg: [6, 7.2, 9.8, 12.6, 15.8, 19.7, 24.3, 30.7, 40.5, 59.9, 77.7],
      asaDeg: [26.4, 34, 42.5, 48.7, 54.5, 60.3, 66.5, 73, 80.3, 88.6, 94.5],
      zsdDeg: [0.26, 0.33, 0.44, 0.56, 0.7, 0.87, 1.12, 1.46, 2.04, 3.25, 5],
      zsaDeg: [5.6, 6.5, 7.26, 8.13, 9.33, 11.07, 13.5, 17.25, 22.82, 31.53, 38.54],
    },
    sionna: {
      couplingLossDb: [82.81, 104.87, 127.23],
      widebandSirDb: [-2.27, 3.63, 16.38],
      delaySpreadNs: [36.1, 145.8, 446.9],
      asdDeg: [7.5, 20.49, 66.02],
      asaDeg: [27.55, 56.34, 93.85],
      zsdDeg: [0.339, 0.884, 3.045],
      zsaDeg: [3.89, 9.4, 30.48],
    },
  },
  {
    setUp: 'fullConfig1',
    environment: 'UMi',
    carrierGHz: 30,
    reference: {
      couplingLossDb: [92.6, 98.6, 107.4, 114.3, 120.4, 125.7, 130.9, 136.3, 142.2, 149.6, 154.8],
      widebandSirDb: [-3.3, -2.2, -0.6, 0.7, 2.1, 3.6, 5.5, 8, 11.3, 16.6, 21.3],
      delaySpreadNs: [19.5, 36.9, 79.1, 115.2, 153.4, 195, 242.6, 309.5, 404.4, 584.7, 792.4],
      asdDeg: [5.9, 7.1, 9.8, 12.3, 15.4, 19.2, 24.1, 30.7, 40.7, 60.4, 78.4],
      asaDeg: [25.2, 32.5, 41.9, 48.4, 54.2, 60.4, 66.4, 72.8, 80.1, 88.8, 94.7],
      zsdDeg: [0.26, 0.32, 0.44, 0.56, 0.7, 0.87, 1.12, 1.48, 2.06, 3.3, 4.97],
      zsaDeg: [5.39, 6.45, 7.18, 8.02, 9.13, 10.81, 13.15, 16.81, 22.35, 31.27, 37.79],
    },
    sionna: {
      couplingLossDb: [98.1, 124.85, 148.74],
      widebandSirDb: [-2.17, 3.82, 17.02],
      delaySpreadNs: [26.6, 143, 448.8],
      asdDeg: [7.41, 19.96, 65.95],
      asaDeg: [26.55, 55.88, 93.26],
      zsdDeg: [0.337, 0.883, 3.011],
      zsaDeg: [3.85, 9.2, 30.48],
    },
  },
  {
    setUp: 'fullConfig2',
    environment: 'UMa',
    carrierGHz: 6,
    reference: {
      couplingLossDb: [93.5, 99.9, 107.9, 113.6, 118.4, 122.9, 127.6, 132.7, 138.3, 145.7, 151.4],
      widebandSirDb: [-3.7, -2.6, -1.1, 0.2, 1.4, 2.9, 4.6, 6.8, 9.7, 14.2, 18.1],
    },
  },
  {
    setUp: 'fullConfig2',
    environment: 'UMa',
    carrierGHz: 30,
    reference: {
      couplingLossDb: [108.7, 116, 125.1, 131.3, 136.6, 142.4, 147.8, 153.1, 159.2, 167.1, 172.8],
      widebandSirDb: [-3.7, -2.6, -1.1, 0.2, 1.4, 2.9, 4.7, 6.9, 9.8, 14.2, 17.9],
    },
  },
  {
    setUp: 'fullConfig2',
    environment: 'UMi',
    carrierGHz: 6,
    reference: {
      couplingLossDb: [82.3, 87.4, 94.6, 100.2, 105, 109.6, 114.1, 118.7, 124, 130.8, 135.7],
      widebandSirDb: [-3.8, -2.7, -1.2, 0, 1.1, 2.5, 4.1, 6.1, 8.8, 13.2, 16.7],
    },
  },
  {
    setUp: 'fullConfig2',
    environment: 'UMi',
    carrierGHz: 30,
    reference: {
      couplingLossDb: [97.2, 102.9, 111.4, 118.5, 124.1, 129.4, 134.6, 140, 145.7, 152.7, 157.9],
      widebandSirDb: [-3.7, -2.6, -1.1, 0.1, 1.3, 2.6, 4.2, 6.3, 9.1, 13.2, 16.8],
    },
  },
];
