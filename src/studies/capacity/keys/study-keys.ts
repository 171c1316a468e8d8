import { forKey, type StudyKeys } from '../../../scenario/context.js';

/** The system-level keys, with what this study has in their place, if anything. */
const SYSTEM_KEYS = {
  nr: '',
  'bs.beams': '',
  'ms.speed': 'users.speed',
  'ms.carSpeed': 'users.speed',
  'sampling.drops': 'sampling.positions',
};

export const CAPACITY_KEYS: StudyKeys = {
  kind: 'capacity',
  unit: 'snapshots',
  name: 'snapshot',
  askingKey: () => undefined,
  presets: {},
  environment: 'urban-micro',
  lacks(key) {
    const instead = forKey(SYSTEM_KEYS, key);
    if (instead === undefined) return undefined;
    return `It is for a system-level run, which needs an nr section or an imt2020 or 6g preset${instead && `. Without those there is ${instead}`}`;
  },
  follows: {},
  faults: {},
  remarks: {},
  fillsNetwork: false,
};
