import type { Scenario, SystemScenario } from '../scenario/schema.js';
import { SYSTEM_PRESETS } from '../studies/nr/presets/registry.js';

export const PRESETS: Record<string, Scenario> = {
  'Base case': {},
  'Tight antennas': { bs: { spacing: 0.5 }, ms: { spacing: 0.125 } },
  '4 × 4': { bs: { antennas: 4 }, ms: { antennas: 4 } },
  'Beamforming, 4 × 1': { bs: { antennas: 4 }, ms: { antennas: 1 } },
  Suburban: { environment: 'suburban-macro' },
  '5G urban macro': { environment: '38.901-uma', outage: [0.1], sampling: { positions: 200, draws: 100 } },
  Office: { environment: '38.901-inh', outage: [0.1], sampling: { positions: 200, draws: 100 } },
  'Limited feedback': {
    bs: { antennas: 4, spacing: 0.5 },
    link: { receiver: 'lmmse' },
    csit: ['none', 'full', 'codebook', 'covariance'],
    outage: [0.1],
    sampling: { draws: 100 },
  },
  'Ten users a sector': { users: { perSector: 10 }, csit: ['none', 'full'] },
  'Noise alone': { network: { interference: false }, radio: { noise: '-78 dBm' } },
};

/** It leaves a drop's length to the defaults, which follow the traffic. Files need far longer than full buffers. */
const SMALL_CELLS: SystemScenario = {
  title: 'Seven small cells',
  environment: '38.901-umi',
  network: { sites: 7 },
  radio: { bandwidth: '10 MHz', subbands: 4 },
  bs: { antennas: 8, polarisation: 'cross' },
  ms: { antennas: 2 },
  nr: { usersPerSector: 4 },
  sampling: { drops: 4 },
};

/** Small networks, and then ITU-R's test environments. */
export const NR_PRESETS: Record<string, SystemScenario> = {
  'Small and quick': SMALL_CELLS,
  'XR video': {
    ...SMALL_CELLS,
    title: 'Video frames in seven small cells',
    nr: { usersPerSector: 2, traffic: 'xr', xr: { rate: '2 Mb/s', budget: '15 ms' } },
  },
  'Energy and sleep': {
    ...SMALL_CELLS,
    title: 'Seven small cells that sleep',
    nr: {
      usersPerSector: 2,
      traffic: 'ftp3',
      offeredLoad: '2 Mb/s',
      fileSize: '0.05 MB',
      energy: { sleep: 'light', ssbPeriod: '160 ms', fullPower: '800 W' },
    },
  },
  Cooperation: {
    title: 'An office with clusters of four access points',
    environment: '38.901-inh',
    radio: { carrier: '4 GHz', bandwidth: '5 MHz' },
    bs: { antennas: 4, polarisation: 'cross' },
    ms: { antennas: 2, polarisation: 'vh' },
    nr: {
      usersPerSector: 2,
      duplex: 'DDDSU',
      csi: 'srs',
      csiDelay: '1 ms',
      cooperation: { mode: 'joint', cluster: 4 },
    },
    sampling: { drops: 4 },
  },
  ...Object.fromEntries(Object.entries(SYSTEM_PRESETS).map(([preset, { label }]) => [label, { preset }])),
};
