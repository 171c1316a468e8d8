// The registry of channel-model families.
import type { ChannelModel, Fading } from './channel-model.js';
import { PATHS, type PathsEnvironment, type PathsPropagation, type PathsSettings } from './paths.js';
import { SCM, type ScmEnvironment, type ScmPropagation, type ScmSettings } from './scm.js';
import { TR38901, type Tr38901Environment, type Tr38901Propagation, type Tr38901Settings } from './tr38901.js';

interface Families {
  scm: { environment: ScmEnvironment; settings: ScmSettings; propagation: ScmPropagation };
  '38.901': { environment: Tr38901Environment; settings: Tr38901Settings; propagation: Tr38901Propagation };
  paths: { environment: PathsEnvironment; settings: PathsSettings; propagation: PathsPropagation };
}

export type Family = keyof Families;
export type Environment<F extends Family = Family> = Families[F]['environment'];
export type Settings<F extends Family> = Families[F]['settings'];

/** A model of a link's loss, delays, powers and angles, with its parameters. Its `model` is its family. */
export type Propagation<F extends Family = Family> = Families[F]['propagation'];

const RECORDS = { scm: SCM, '38.901': TR38901, paths: PATHS };

export const CHANNEL_MODELS: { [F in Family]: ChannelModel<Environment<F>, Settings<F>, Propagation<F>> } = RECORDS;

/** A value of `channel.model`. */
export type ModelName = { [F in Family]: keyof (typeof RECORDS)[F]['models'] }[Family];

/** The record of a propagation's family. Pass its functions that same propagation. */
export const channelModelOf = ({ model }: Propagation): ChannelModel<never, never, Propagation> =>
  CHANNEL_MODELS[model];

/** How many rays each of a link's taps has. Rays are numbered through the taps, and a direct ray is the last tap. */
export const raysByTap = ({ propagation, fading }: { propagation: Propagation; fading: Fading }): number[] =>
  channelModelOf(propagation).raysByTap(propagation, fading);
