// What the declaration of one key may ask about the rest of its scenario.
import type { Fading, HallProfile, KeyProfile, SectorElement } from '../radio/model/channel-model.js';
import type { PathsFile } from '../radio/model/paths.js';
import type { Mode } from '../radio/model/setup.js';
import type { ListedSite, PatternFile } from './embedded.js';
import type { Quantity } from './units.js';

interface ArrayValues {
  antennas: number;
  array: string;
  polarisation: 'vertical' | 'cross' | 'vh';
  spacing: Quantity;
  spacingWavelengths: number;
  heightMetres?: number;
  rows?: number;
  rowSpacingWavelengths?: number;
  positions?: number[][];
}

/**
 * The keys on which others depend, with their defaults filled in. A quantity is there as written (`spacing`) and as a
 * number (`spacingWavelengths`). The compiler checks this list against the schema, in defaults.ts.
 */
export interface KeyValues {
  environment: string;
  preset?: string;
  channel: {
    model: string;
    file?: string;
    fastFading?: boolean;
    oxygen?: boolean;
    indoorLoss?: string;
    factory?: string;
    clutterHeightMetres?: number;
  };
  network: {
    sites?: number | string;
    sectors?: number;
    area?: number[][] | string;
    siteDistanceMetres?: number;
    hallLengthMetres?: number;
    hallWidthMetres?: number;
    hallHeightMetres?: number;
    wrapAround?: boolean;
    interference: boolean;
    load?: number;
    reuse: number;
    interferers?: string;
    strongestInterferers?: string | number;
    shadowingCorrelation?: number;
  };
  terrain: { clutter?: Quantity; classes?: object };
  radio: { carrierHz: number; bandwidthHz: number; subbands: number; noiseDbmPerHz: number; noiseFigureDb?: number };
  bs: ArrayValues & {
    pattern: string;
    gainDbi: number;
    floorDb?: number;
    electricalTiltDeg?: number;
    subarrayRows?: number;
    subarrayColumns?: number;
    subarraySpacingWavelengths?: number;
    subarrayColumnSpacingWavelengths?: number;
    beams?: number[][];
  };
  ms: ArrayValues & {
    indoorShare?: number;
    highLossShare?: number;
    commercialShare?: number;
    carShare?: number;
    speedMetresPerSecond?: number;
  };
  link: { receiver: string; rankAdaptation?: boolean; groupSubbands?: number; rate: string };
  users?: { perSector?: number; multiUser?: boolean; slots?: number; speedMetresPerSecond?: number };
  nr: {
    direction: 'downlink' | 'uplink';
    duplex: string;
    subcarrierSpacingHz: number;
    channelPrbs: number;
    precoderPrbs?: number;
    usersPerSector: number;
    slots: number;
    warmUpSlots: number;
    csi?: string;
    csiPeriodSeconds: number;
    csiDelaySeconds: number;
    soundingHops?: number;
    dmrsPositions: number;
    dmrsSymbols: number;
    combination?: number;
    estimation: string;
    overhead?: string;
    maxRank: number;
    precoder: string;
    scheduler: string;
    fairnessWindow: number;
    ollaStepDb?: number;
    maxLayers: number;
    rate: string;
    traffic: string;
    offeredLoadBitsPerSecond?: number;
    fileSizeBits?: number;
    requestPeriodSeconds?: number;
    mobilePorts?: number;
    nearbySites?: number;
    controlDrops?: number;
    xr: {
      stream?: string;
      rateBitsPerSecond?: number;
      frameRate?: number;
      budgetSeconds?: number;
      jitterSeconds?: number;
    };
    energy: { category?: 1 | 2; sleep?: 'none' | 'micro' | 'light' | 'deep'; ssbPeriodSeconds?: number };
    cooperation: { mode: string; cluster: string | number };
  };
  csit: readonly Mode[];
  outage: readonly number[];
  sampling: { draws: number; drops?: number };
}

/** A key's value is worked out when it is first read, so the order of declarations does not matter. They must not form a cycle. */
export interface Context extends KeyValues {
  /** Whether the scenario itself sets this key, or any key of this section. */
  isGiven(key: string): boolean;
  /** Whether the scenario has this section, even an empty one. */
  hasSection(name: string): boolean;
  study: StudyKeys;
  /** Whether its preset is one of the study's own. */
  hasStudyPreset: boolean;
  /** What the environment, its family, the channel model and an IMT-2020 preset decide together. */
  profile: Required<KeyProfile>;
  family: { hasElevation: boolean; sectorElement(sectorsPerSite?: number): SectorElement };
  fading: Fading;
  /** If the environment is the inside of a hall. */
  hall?: HallProfile;
  listedSites?: ListedSite[];
  patternFile?: PatternFile;
  pathsFile?: PathsFile;
}

/** The reason, if the rule holds of this scenario. */
export type Rule = (scenario: Context, key: string) => string | false | undefined;

/** What a study that runs scenarios decides about their keys. ../studies/keys.ts lists those studies. */
export interface StudyKeys {
  /** That of its `Study` record. */
  kind: string;
  /** What the progress of its runs counts. */
  unit: string;
  /** For messages: what its points are called, and how a scenario asks for it, unless it is the default. */
  name: string;
  askedForBy?: string;
  /** The key by which a scenario, as it was given, asks for this study. */
  askingKey(given: object): string | undefined;
  /** A key and its default, which ask for this study on a command line. No flag can make an empty section. */
  askingSetting?: { key: string; value: string };
  /** Its own values of `preset`, each with the environment that it is in. */
  presets: Record<string, KeyProfile & { environment: string }>;
  /** Where a scenario names no environment and no preset. */
  environment: string;
  /** Why a key is another study's, as a sentence without its full stop. */
  lacks(key: string): string | undefined;
  /** By key: its own default for a key that all studies have, and its own rule on one. */
  follows: Record<string, ((scenario: Context) => unknown) | undefined>;
  faults: Record<string, Rule | undefined>;
  /** By key: how it acts where that is not as it was set, as the rest of a sentence that begins with the key. */
  remarks: Record<string, Rule | undefined>;
  /** Whether its users are in every site's cell, and not only in those that are studied. */
  fillsNetwork: boolean;
}

/** What a table has for a key, or else for its section. */
export const forKey = (table: Record<string, string | undefined>, key: string): string | undefined =>
  table[key] ?? table[key.split('.')[0]];

/** The reason of the first rule that holds. */
export const anyOf =
  (...rules: Rule[]): Rule =>
  (scenario, key) =>
    rules.reduce<ReturnType<Rule>>((reason, rule) => reason || rule(scenario, key), false);

/** For a key that exists only where the environment, or its family, lists it under `keys`. */
export const unlessListed: Rule = ({ environment, profile }, key) =>
  !profile.keys.includes(key) && `The environment ${environment} has no such key`;

export const withoutElevation: Rule = ({ environment, family }) =>
  !family.hasElevation && `The environment ${environment} has no elevation, so this key needs one such as 38.901-uma`;

/** Whether the sites are a real network's, or are changed one by one, and not only a model's grid. */
export const isPlanned = (s: Context): boolean => s.listedSites !== undefined || s.isGiven('network.changes');

/** For a key that places sites or mobiles. */
export const withOwnPaths: Rule = ({ channel }) =>
  channel.model === 'paths' && 'channel.file places the sites and the mobiles';

/** For a key that ties a network to a real place. */
export const withWrapAround = ({ network }: { network: { wrapAround?: boolean } }): string | false =>
  network.wrapAround === true && 'A real place does not repeat itself. Set network.wrapAround to false.';

export const withoutFastFading: Rule = ({ channel }) => channel.fastFading === false && 'channel.fastFading is false';

export const withNoOneIndoors: Rule = ({ ms }) =>
  ms.indoorShare === 0 && 'ms.indoorShare is 0, so no mobile is indoors';
