// The keys that belong to one study. This is the only file of a study that `scenario` imports.
import type { StudyKeys } from '../scenario/context.js';
import { CAPACITY_KEYS } from './capacity/keys/study-keys.js';
import { NR_KEYS } from './nr/keys/study-keys.js';

export { linkKeys, toLinkOptions } from './capacity/keys/link.js';
export { hasOutage, metricKeys } from './capacity/keys/metrics.js';
export { goalSchema } from './capacity/keys/optimize.js';
export { toUsers, userKeys } from './capacity/keys/users.js';
export { nrKeys } from './nr/keys/keys.js';
export { SYSTEM_PRESET_NAMES, type SystemPresetName } from './nr/presets/registry.js';

/** Those of the study that a scenario asks for. One that asks for none is for the capacity study. */
export const studyKeysOf = (given: object): StudyKeys =>
  [NR_KEYS].find((study) => study.askingKey(given)) ?? CAPACITY_KEYS;
