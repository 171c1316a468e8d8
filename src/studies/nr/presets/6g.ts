// The macro scenarios of 3GPP's 6G study at 7 GHz, as RAN1 agreed them at its meeting 124. The study is not finished, and has
// published no result. The tilts, the pattern and the uplink's settings are our choices.
import { MOST_OUTDOOR_DBM, type SystemPreset } from './preset.js';

const COMMON = {
  'channel.release': 19,
  'network.sites': 7,
  'network.minDistance': '10 m',
  'radio.carrier': '7 GHz',
  'radio.bandwidth': '100 MHz',
  'radio.noise': '-165 dBm/Hz',
  // (24,16,2,1,1;4,16)
  'bs.antennas': 128,
  'bs.array': 'planar',
  'bs.polarisation': 'cross',
  'bs.rows': 4,
  'bs.subarrayRows': 6,
  'bs.subarraySpacing': 0.8,
  'bs.subarrayColumnSpacing': 0.5,
  'ms.antennas': 4,
  'ms.polarisation': 'vh',
  'ms.height': '1.5 m',
  'ms.highLossShare': 0.2,
  'ms.carShare': 1,
  'nr.duplex': 'DDDSU',
  'nr.csiPeriod': '10 ms',
  'nr.maxLayers': 24,
  'nr.p0': '-86 dBm',
  'nr.alpha': 0.9,
  // The fewest whose intervals can be trusted, since a drop takes minutes.
  'sampling.drops': 3,
};

export const SIXTH_GENERATION_PRESETS = {
  '6g-dense-urban': {
    label: '6G Dense Urban (no published result yet)',
    environment: '38.901-uma',
    power: { dbm: 44, inHz: 20e6, mostDbm: MOST_OUTDOOR_DBM },
    defaults: { ...COMMON, 'network.siteDistance': '200 m', 'bs.electricalTilt': 15 },
  },
  '6g-urban-macro': {
    label: '6G Urban Macro (no published result yet)',
    environment: '38.901-uma',
    power: { dbm: 46, inHz: 20e6, mostDbm: MOST_OUTDOOR_DBM },
    defaults: { ...COMMON, 'network.siteDistance': '500 m', 'bs.electricalTilt': 12 },
  },
} satisfies Record<string, SystemPreset>;
