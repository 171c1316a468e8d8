// ITU-R M.2412's test environments for eMBB, as 3GPP evaluated them in 10 MHz of FDD (TR 37.910). The tilts, the mobiles and
// the uplink's settings are the commonest in the companies' workbooks: docs/reference/system.md lists them.
import { MOST_INDOOR_DBM, MOST_OUTDOOR_DBM, type SystemPreset } from './preset.js';

const COMMON = {
  'radio.carrier': '4 GHz',
  'radio.bandwidth': '10 MHz',
  'radio.noise': '-167 dBm/Hz',
  'bs.polarisation': 'cross',
  'ms.antennas': 4,
  'ms.polarisation': 'vh',
  'ms.height': '1.5 m',
};

const MACRO = { ...COMMON, 'network.minDistance': '10 m', 'bs.subarraySpacing': 0.8, 'bs.subarrayColumnSpacing': 0.5 };

/** (8,8,2,1,1;2,8) */
const PANEL_OF_32 = { 'bs.antennas': 32, 'bs.array': 'planar', 'bs.rows': 2, 'bs.subarrayRows': 4 };

/** (8,4,2,1,1;1,4) */
const ROW_OF_8 = { 'bs.antennas': 8, 'bs.subarrayRows': 8 };

const RURAL = { ...MACRO, 'bs.electricalTilt': 10, 'ms.carSpeed': '120 km/h', 'nr.mobilePorts': 1 };
const AT_700_MHZ = { ...RURAL, ...ROW_OF_8, 'radio.carrier': '700 MHz', 'nr.p0': '-76 dBm' };
const RURAL_POWER = { dbm: 46, inHz: 10e6, mostDbm: MOST_OUTDOOR_DBM };

const RURAL_REQUIREMENTS = {
  downlink: { average: 3.3, fifthPercentile: 0.12 },
  uplink: { average: 1.6, fifthPercentile: 0.045 },
};

const INDOOR = {
  ...COMMON,
  'bs.antennas': 32,
  'bs.array': 'planar',
  'nr.p0': '-60 dBm',
  'nr.alpha': 0.6,
};

const INDOOR_POWER = { dbm: 21, inHz: 10e6, mostDbm: MOST_INDOOR_DBM };

const INDOOR_REQUIREMENTS = {
  downlink: { average: 9, fifthPercentile: 0.3 },
  uplink: { average: 6.75, fifthPercentile: 0.21 },
};

export const IMT2020_PRESETS = {
  'imt2020-dense-urban': {
    label: 'Dense Urban',
    environment: '38.901-uma',
    power: { dbm: 41, inHz: 10e6, mostDbm: MOST_OUTDOOR_DBM },
    defaults: {
      ...MACRO,
      ...PANEL_OF_32,
      'network.siteDistance': '200 m',
      'bs.electricalTilt': 15,
      'ms.highLossShare': 0.2,
      'ms.carShare': 1,
      'nr.p0': '-86 dBm',
      'nr.alpha': 0.9,
    },
    requirements: {
      downlink: { average: 7.8, fifthPercentile: 0.225 },
      uplink: { average: 5.4, fifthPercentile: 0.15 },
    },
  },
  'imt2020-rural-a': {
    label: 'Rural A',
    environment: '38.901-rma',
    power: RURAL_POWER,
    defaults: { ...AT_700_MHZ, 'ms.antennas': 2 },
    requirements: RURAL_REQUIREMENTS,
  },
  'imt2020-rural-b': {
    label: 'Rural B',
    environment: '38.901-rma',
    power: RURAL_POWER,
    defaults: { ...RURAL, ...PANEL_OF_32, 'nr.p0': '-60 dBm', 'nr.alpha': 0.6 },
    requirements: RURAL_REQUIREMENTS,
  },
  'imt2020-rural-c': {
    label: 'Rural C',
    environment: '38.901-rma',
    power: RURAL_POWER,
    defaults: {
      ...AT_700_MHZ,
      'channel.lmlc': true,
      'network.siteDistance': '6000 m',
      'bs.electricalTilt': 6,
      'ms.indoorShare': 0.4,
      'ms.carShare': 1 / 3,
      'ms.carSpeed': '30 km/h',
      'nr.mobilePorts': 2,
    },
    requirements: { downlink: { average: 3.3 }, uplink: { average: 1.6 } },
  },
  'imt2020-indoor': {
    label: 'Indoor Hotspot',
    environment: '38.901-inh',
    power: INDOOR_POWER,
    // (4,4,2,1,1;4,4)
    defaults: { ...INDOOR, 'bs.rows': 4 },
    requirements: INDOOR_REQUIREMENTS,
  },
  'imt2020-indoor-36': {
    label: 'Indoor Hotspot, 36 sectors',
    environment: '38.901-inh',
    power: INDOOR_POWER,
    // (8,16,2,1,1;2,8)
    defaults: { ...INDOOR, ...PANEL_OF_32, 'network.sectors': 3, 'bs.subarrayColumns': 2 },
    requirements: INDOOR_REQUIREMENTS,
  },
} satisfies Record<string, SystemPreset>;
