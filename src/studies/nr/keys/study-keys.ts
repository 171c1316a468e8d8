import { forKey, type StudyKeys } from '../../../scenario/context.js';
import { getKey } from '../../../scenario/tree.js';
import { presetPowerDbm } from '../presets/preset.js';
import { SYSTEM_PRESETS, systemPresetNamed } from '../presets/registry.js';
import { NR_REMARKS } from './remarks.js';
import { bandwidthFault, defaultSubbands, prbsOf } from './rules.js';

/** The capacity study's keys and sections, with what a system-level run has in their place. */
const SNAPSHOT_KEYS = {
  csit: 'nr.csi',
  outage: 'the 5th percentile of its users',
  users: 'nr.usersPerSector and nr.scheduler',
  link: 'nr.csi, nr.estimation and nr.rate',
  'network.load': 'nr.traffic and nr.offeredLoad',
  'network.interferers': 'neighbours that precode for their own users',
  'sampling.positions': 'sampling.drops',
  'sampling.draws': 'nr.slots',
  'sampling.method': 'users who are placed independently',
  'sampling.quantile': 'the 5th percentile of its users',
};

export const NR_KEYS: StudyKeys = {
  kind: 'nr',
  unit: 'user-slots',
  name: 'system-level',
  askedForBy: 'an nr section or an imt2020 or 6g preset',
  askingKey: (given) =>
    getKey(given, 'nr') !== undefined ? 'nr' : systemPresetNamed(getKey(given, 'preset')) && 'preset',
  askingSetting: { key: 'nr.direction', value: 'downlink' },
  presets: SYSTEM_PRESETS,
  environment: '38.901-uma',
  lacks(key) {
    const instead = forKey(SNAPSHOT_KEYS, key);
    return instead && `It does not go with nr: a system-level run has ${instead} in its place`;
  },
  follows: {
    'radio.subbands': defaultSubbands,
    'network.strongestInterferers': () => 8,
    'bs.power'({ preset, radio }) {
      const known = systemPresetNamed(preset);
      return known && `${presetPowerDbm(known, radio.bandwidthHz)} dBm`;
    },
  },
  faults: {
    environment: ({ family }) =>
      !family.hasElevation &&
      'A system-level run needs a 38.901 environment, such as 38.901-uma, 38.901-sma or 38.901-rma.',
    'network.reuse': ({ network }) => network.reuse !== 1 && 'In a system-level run every sector has the whole band.',
    'radio.bandwidth': bandwidthFault,
    'radio.subbands': (s) =>
      s.radio.subbands > (prbsOf(s) ?? Infinity) && `It must be at most the carrier's ${prbsOf(s)} PRBs.`,
  },
  remarks: NR_REMARKS,
  fillsNetwork: true,
};
