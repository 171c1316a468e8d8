import { SIXTH_GENERATION_PRESETS } from './6g.js';
import { IMT2020_PRESETS } from './imt2020.js';
import type { SystemPreset } from './preset.js';

export const SYSTEM_PRESETS = { ...IMT2020_PRESETS, ...SIXTH_GENERATION_PRESETS };

export type SystemPresetName = keyof typeof SYSTEM_PRESETS;

export const SYSTEM_PRESET_NAMES = Object.keys(SYSTEM_PRESETS) as SystemPresetName[];

export const systemPresetNamed = (name: unknown): SystemPreset | undefined =>
  Object.hasOwn(SYSTEM_PRESETS, String(name)) ? SYSTEM_PRESETS[name as SystemPresetName] : undefined;
