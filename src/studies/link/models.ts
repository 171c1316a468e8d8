// The models of a single link, and the options that each takes.
import { CDL, TDL, type Profile } from './profiles.js';

export const MODEL_OPTIONS = [
  ...['correlation', 'txCorrelation', 'rxCorrelation', 'kFactor'],
  ...['delaySpread', 'bandwidth', 'subbands', 'txSpacing', 'rxSpacing', 'polarisation'],
] as const;

export type ModelOption = (typeof MODEL_OPTIONS)[number];

export interface Model {
  label: string;
  options: ModelOption[];
  /** Without one, the fading is flat. */
  profile?: Profile;
  /** Whether its taps are sums of rays. Otherwise they are Gaussian. */
  hasRays?: boolean;
  defaults?: { correlation?: number; kFactor?: string };
}

const CORRELATIONS: ModelOption[] = ['correlation', 'txCorrelation', 'rxCorrelation'];
const ARRAYS: ModelOption[] = ['txSpacing', 'rxSpacing', 'polarisation'];

function delayLines(family: 'tdl' | 'cdl', profiles: Record<string, Profile>): Record<string, Model> {
  const hasRays = family === 'cdl';
  return Object.fromEntries(
    Object.entries(profiles).map(([letter, profile]) => {
      const name = `${family}-${letter}`;
      const options: ModelOption[] = ['delaySpread', 'bandwidth', 'subbands', ...(hasRays ? ARRAYS : CORRELATIONS)];
      if (profile.isLos) options.push('kFactor');
      return [name, { label: name.toUpperCase(), options, profile, hasRays }];
    }),
  );
}

export const MODELS: Record<string, Model> = {
  rayleigh: { label: 'Rayleigh', options: [] },
  kronecker: { label: 'Kronecker', options: CORRELATIONS, defaults: { correlation: 0.7 } },
  rician: { label: 'Rician', options: [...CORRELATIONS, 'kFactor'], defaults: { kFactor: '10 dB' } },
  ...delayLines('tdl', TDL),
  ...delayLines('cdl', CDL),
};

/** One model at one size. It has only the parameters that its model takes. */
export interface LinkParameters {
  model: string;
  tx: number;
  rx: number;
  subbands: number;
  txCorrelation?: number;
  rxCorrelation?: number;
  /** Profiles D and E have none here while they keep their table's. */
  kFactorDb?: number;
  bandwidthHz?: number;
  /** By which the table's delays are scaled. */
  delaySpreadSeconds?: number;
  txSpacingWavelengths?: number;
  rxSpacingWavelengths?: number;
  polarisation?: 'vertical' | 'cross';
}
