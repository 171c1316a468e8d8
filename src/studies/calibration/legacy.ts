// The legacy indoor loss, in the one IMT-2020 set-up where it is all that sets model A apart from model B, and matters.
// The values are 3GPP's means over companies in the workbooks of RP-180524, as HelloSYQ/NR_DL_SLS exports them.
import { lossesOf, usersOf, type Comparison } from './comparison.js';

const PERCENTILES = [5, 50, 95];

/** ITU-R M.2412's Rural B. A port is a column of eight elements. */
function rural(model: 'A' | 'B', gainsDb: number[], geometryDb: number[]): Comparison {
  return {
    setUp: 'IMT-2020 Rural B',
    subject: `Model ${model}`,
    scenario: usersOf(
      {
        environment: '38.901-rma',
        channel: { indoorLoss: model === 'A' ? 'legacy' : 'low-loss' },
        network: { minDistance: 10 },
        radio: { carrier: '4 GHz', bandwidth: '10 MHz', noiseFigure: 7 },
        bs: {
          antennas: 2,
          polarisation: 'cross',
          subarrayRows: 8,
          subarraySpacing: 0.8,
          electricalTilt: 10,
          power: '46 dBm',
        },
        ms: { antennas: 2, polarisation: 'vh' },
      },
      10_000,
    ),
    targets: [
      { metric: 'couplingLossDb', percentiles: PERCENTILES, values: lossesOf(gainsDb), tolerance: { absolute: 1.5 } },
      { metric: 'geometryWithNoiseDb', percentiles: PERCENTILES, values: geometryDb, tolerance: { absolute: 1 } },
    ],
  };
}

export const LEGACY_COMPARISONS: Comparison[] = [
  rural('A', [-136.95, -115.46, -92.43], [-1.87, 7.52, 24.31]),
  rural('B', [-138.42, -116.54, -92.71], [-2.17, 7.21, 24.2]),
];
