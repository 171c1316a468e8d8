import type { Scenario, SystemScenario } from '../scenario/schema.js';
import { SYSTEM_PRESETS } from '../studies/nr/presets/registry.js';

export const PRESETS: Record<string, Scenario> = {
  'Base case': {},
  'Tight antennas': { bs: { spacing: 0.5 }, ms: { spacing: 0.125 } },
  '4 × 4': { bs: { antennas: 4 }, ms: { antennas: 4 } },
  'Beamforming, 4 × 1': { bs: { antennas: 4 }, ms: { antennas: 1 } },
  Suburban: { environment: 'suburban-macro' },
  '5G urban macro': { environment: '38.901-uma', sampling: { positions: 200, draws: 100 } },
  Office: { environment: '38.901-inh', sampling: { positions: 200, draws: 100 } },
  'Limited feedback': {
    bs: { antennas: 4, spacing: 0.5 },
    link: { receiver: 'lmmse' },
    csit: ['none', 'full', 'codebook', 'covariance'],
    sampling: { draws: 100 },
  },
  'Ten users a sector': { users: { perSector: 10 }, csit: ['none', 'full'] },
  'Noise alone': { network: { interference: false }, radio: { noise: '-78 dBm' } },
};

/** A small network that takes seconds, and then ITU-R's test environments. */
export const NR_PRESETS: Record<string, SystemScenario> = {
  'Small and quick': {
    title: 'Seven small cells',
    environment: '38.901-umi',
    network: { sites: 7 },
    radio: { bandwidth: '10 MHz', subbands: 4 },
    bs: { antennas: 8, polarisation: 'cross' },
    ms: { antennas: 2 },
    nr: { usersPerSector: 4, slots: 100, warmUpSlots: 100 },
    sampling: { drops: 4 },
  },
  ...Object.fromEntries(Object.entries(SYSTEM_PRESETS).map(([preset, { label }]) => [label, { preset }])),
};
