// The whole of a scenario, and its public types. Each key is declared once, in a file of sections/ or of its study's keys/.
import type * as z from 'zod';
import type { Mode } from '../radio/model/setup.js';
import {
  linkKeys,
  metricKeys,
  nrKeys,
  SYSTEM_PRESET_NAMES,
  userKeys,
  type goalSchema,
  type SystemPresetName,
} from '../studies/keys.js';
import type { EmbeddedFiles } from './embedded.js';
import { section, text, type KeyValue } from './fields.js';
import { LIMITS } from './limits.js';
import type { Range } from './range.js';
import { bsKeys, msKeys } from './sections/arrays.js';
import { channelKeys, environmentKeys } from './sections/channel.js';
import { demandKeys, targetKeys } from './sections/demand.js';
import { terrainKeys, tuningKeys } from './sections/land.js';
import { networkKeys } from './sections/network.js';
import { radioKeys } from './sections/radio.js';
import { samplingKeys } from './sections/sampling.js';

export const scenarioSchema = section({
  title: text(LIMITS.titleCharacters, {
    label: 'Title',
    description: 'A name for tables, figures and reports.',
    aliases: ['name', 'description'],
  }),
  ...environmentKeys(SYSTEM_PRESET_NAMES),
  channel: section(channelKeys),
  network: section(networkKeys),
  terrain: section(terrainKeys),
  tuning: section(tuningKeys),
  ...demandKeys,
  targets: section(targetKeys),
  radio: section(radioKeys),
  bs: section(bsKeys),
  ms: section(msKeys),
  link: section(linkKeys),
  users: section(userKeys),
  nr: section(nrKeys),
  ...metricKeys,
  sampling: section(samplingKeys),
});

export type SweepValue = KeyValue;

/**
 * For each dotted key, its values: a list, or a range as an object or as text such as `'1..4'`. The axis `case` holds
 * parts of scenarios by name.
 */
export type SweepAxes = Record<string, readonly SweepValue[] | Range | string | Record<string, Scenario>>;

type GoalKeys = z.input<typeof goalSchema>;

/** What to optimise. Every key is optional. */
export interface Goal extends GoalKeys {
  /** The candidates' values, as for a sweep: of the counts and spacings, and of any other key. */
  over?: SweepAxes;
}

type AllKeys = z.input<typeof scenarioSchema>;

type Keys = Omit<AllKeys, 'nr' | 'preset'> & { preset?: Exclude<AllKeys['preset'], SystemPresetName> };

/** What to simulate. Every key is optional, and `{}` is the base case. */
export interface Scenario extends Keys {
  /** The axes of a grid, for `sweep`. */
  sweep?: SweepAxes;
  /** The goal, for `optimize`. */
  optimize?: Omit<Goal, 'over'>;
  /** What was read from the files that keys name. A file that is here is not read again. */
  files?: EmbeddedFiles;
}

type SystemKeys = Omit<AllKeys, 'csit' | 'outage' | 'link' | 'users' | 'preset'> & {
  preset?: SystemPresetName;
  /** The axes of a grid, for `sweep`. */
  sweep?: SystemSweepAxes;
  files?: EmbeddedFiles;
};

/** As `SweepAxes`, with cases that may set the keys of a system-level scenario. */
export type SystemSweepAxes = Record<string, readonly SweepValue[] | Range | string | Record<string, SystemKeys>>;

/** A 5G NR network to simulate slot by slot. It has an `nr` section, which may be empty, or an IMT-2020 preset. */
export type SystemScenario = SystemKeys & ({ nr: Section<'nr'> } | { preset: SystemPresetName });

export type AnyScenario = Scenario | SystemScenario;

type Section<Name extends keyof AllKeys> = NonNullable<AllKeys[Name]>;

/** A section in which the keys `Always` are there in every scenario. */
type Filled<Name extends keyof AllKeys, Always extends keyof Section<Name>> = Section<Name> &
  Required<Pick<Section<Name>, Always>>;

type ArrayKey = 'antennas' | 'spacing' | 'array' | 'polarisation';

/** One scenario with every default filled in, less the keys that it lacks. Quantities keep their given units. */
export interface ResolvedScenario {
  title?: string;
  environment: Section<'environment'>;
  preset?: NonNullable<Keys['preset']>;
  channel: Filled<'channel', 'model'>;
  network: Filled<'network', 'minDistance' | 'interference' | 'reuse'>;
  terrain?: Filled<'terrain', 'elevation' | 'clutter'>;
  tuning?: Section<'tuning'>;
  demand?: string;
  targets?: Section<'targets'>;
  radio: Filled<'radio', 'carrier' | 'bandwidth' | 'subbands' | 'noise'>;
  bs: Filled<'bs', ArrayKey | 'pattern' | 'gain'>;
  ms: Filled<'ms', ArrayKey>;
  link: Filled<'link', 'receiver' | 'rate'>;
  users?: Filled<'users', 'perSector' | 'scheduler' | 'multiUser' | 'slots'>;
  csit: Mode[];
  outage: number[];
  sampling: Filled<'sampling', 'positions' | 'draws' | 'seed' | 'method'>;
  files?: EmbeddedFiles;
}

/** One system-level scenario with every default filled in. */
export interface ResolvedSystemScenario extends Omit<
  ResolvedScenario,
  'preset' | 'link' | 'users' | 'csit' | 'outage' | 'sampling'
> {
  preset?: SystemPresetName;
  nr: Filled<
    'nr',
    | 'direction'
    | 'duplex'
    | 'subcarrierSpacing'
    | 'usersPerSector'
    | 'slots'
    | 'warmUpSlots'
    | 'csiPeriod'
    | 'csiDelay'
    | 'maxRank'
    | 'estimation'
    | 'precoder'
    | 'maxLayers'
    | 'scheduler'
    | 'fairnessWindow'
    | 'rate'
    | 'holdTurns'
    | 'traffic'
  >;
  sampling: Filled<'sampling', 'drops' | 'seed'>;
}

export type AnyResolved = ResolvedScenario | ResolvedSystemScenario;
