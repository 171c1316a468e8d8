// The office beside 3GPP's means over companies. The values for IMT-2020 are those of model B in the workbooks of
// RP-180524, as HelloSYQ/NR_DL_SLS exports them. The others are of R1-165974 and R1-165975, as QuaDRiGa transcribes them.
import { lossesOf, usersOf, type Comparison } from './comparison.js';
import { JUDGED_PERCENTILES, PERCENTILES, type SetUp } from './tr38901-curves.js';
import { SET_UPS } from './tr38901.js';

/** ITU-R M.2412's Indoor Hotspot A. Users attach by the first port, which is one element, so the array's size plays no part. */
function hotspot(sectors: 1 | 3, gainsDb: number[], geometryDb: number[]): Comparison {
  return {
    setUp: 'IMT-2020 indoor hotspot',
    subject: `${12 * sectors} TRxPs`,
    scenario: usersOf(
      {
        environment: '38.901-inh',
        network: { sectors },
        radio: { carrier: '4 GHz', bandwidth: '10 MHz', noiseFigure: 7 },
        bs: { antennas: 2, polarisation: 'cross', power: '21 dBm' },
        ms: { antennas: 2, polarisation: 'vh', height: 1.5 },
      },
      20_000,
    ),
    targets: [
      { metric: 'couplingLossDb', percentiles: PERCENTILES, values: lossesOf(gainsDb), tolerance: { absolute: 1.5 } },
      { metric: 'geometryWithNoiseDb', percentiles: PERCENTILES, values: geometryDb, tolerance: { absolute: 1 } },
    ],
  };
}

/** Tables 7.8-1 and 7.8-2. They have the outdoor element, upright, and steer a port's beam to a zenith of 110°. */
function office(setUp: SetUp, carrierGHz: number, gainsDb: number[], ratioDb: number[]): Comparison {
  const { name, users, keys } = SET_UPS[setUp];
  const element = { gain: '8 dBi', beamwidth: 65, verticalBeamwidth: 65, floor: '30 dB', tilt: 0 };
  const shared = { percentiles: PERCENTILES, judged: JUDGED_PERCENTILES, tolerance: { absolute: 1.5 } };
  return {
    setUp: `open office, ${name}`,
    subject: `${carrierGHz} GHz`,
    scenario: usersOf(
      {
        ...keys,
        environment: '38.901-inh',
        network: { sectors: 3 },
        radio: { carrier: `${carrierGHz} GHz`, noise: '-200 dBm/Hz' },
        bs: { ...keys.bs, ...element, ...(keys.bs?.subarrayRows && { electricalTilt: 20 }) },
      },
      users,
    ),
    targets: [
      { metric: 'couplingLossDb', values: lossesOf(gainsDb), ...shared },
      { metric: setUp === 'largeScale' ? 'geometryNoNoiseDb' : 'widebandSirDb', values: ratioDb, ...shared },
    ],
  };
}

export const OFFICE_COMPARISONS: Comparison[] = [
  hotspot(
    1,
    [-75.7, -74.23, -72.32, -70.97, -69.76, -68.57, -67.17, -65.65, -63.54, -60.09, -56.58],
    [-3.27, -2.41, -1.15, -0.08, 1.07, 2.31, 3.79, 5.5, 7.7, 11.16, 14.77],
  ),
  hotspot(
    3,
    [-66.86, -65.52, -63.91, -62.71, -61.62, -60.55, -59.44, -58.18, -56.59, -54.19, -52.12],
    [-5.58, -4.78, -3.71, -2.86, -2.04, -1.19, -0.27, 0.8, 2.14, 3.97, 5.47],
  ),
  office(
    'largeScale',
    6,
    [-71.1, -69.4, -67.2, -65.1, -62.3, -59.3, -56.4, -53.6, -50.7, -47.2, -45.0],
    [-4.4, -3.5, -2.0, -0.6, 1.0, 3.0, 5.5, 8.4, 11.7, 15.6, 17.9],
  ),
  office(
    'largeScale',
    30,
    [-85.0, -83.5, -81.3, -79.2, -76.4, -73.3, -70.3, -67.5, -64.6, -61.2, -59.1],
    [-4.3, -3.4, -2.0, -0.6, 1.1, 3.1, 5.6, 8.5, 11.8, 15.6, 18.0],
  ),
  office(
    'fullConfig1',
    6,
    [-67.6, -65.6, -63.2, -61.5, -59.9, -58.3, -56.7, -55.0, -52.9, -50.2, -48.2],
    [-4.0, -3.1, -1.8, -0.8, 0.3, 1.4, 2.7, 4.4, 6.4, 9.5, 11.9],
  ),
  office(
    'fullConfig1',
    30,
    [-80.7, -78.8, -76.5, -74.8, -73.2, -71.8, -70.3, -68.6, -66.7, -64.1, -62.2],
    [-4.3, -3.4, -2.2, -1.1, -0.1, 0.9, 2.1, 3.6, 5.4, 8.1, 10.6],
  ),
  office(
    'fullConfig2',
    6,
    [-68.8, -67.5, -66.0, -64.9, -63.9, -62.9, -61.9, -60.9, -59.6, -57.9, -56.4],
    [-5.3, -4.6, -3.5, -2.7, -1.9, -1.1, -0.3, 0.7, 2.0, 3.9, 5.5],
  ),
  office(
    'fullConfig2',
    30,
    [-82.8, -81.5, -80.0, -78.8, -77.8, -76.9, -75.9, -74.9, -73.6, -71.9, -70.4],
    [-5.6, -4.8, -3.9, -3.0, -2.3, -1.5, -0.7, 0.4, 1.7, 3.5, 5.0],
  ),
];
