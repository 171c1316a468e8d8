// All that decides a system-level drop besides its random numbers, as plain data. docs/reference/system.md has the model.
import { fromDecibels } from '../../math/portable-math.js';
import { portCount } from '../../radio/model/antenna.js';
import { sectorsOf } from '../../radio/model/sectors.js';
import type { Setup } from '../../radio/model/setup.js';
import type { Direction, SlotFormat } from './frame.js';
import { GAP_DB } from './mac/block-errors.js';
import { dataElements, SINGLE_SYMBOL_LAYERS } from './mac/overhead.js';
import type { PowerControlSettings } from './mac/power-control.js';
import type { Coding } from './mac/transport.js';
import { MCS_TABLES } from './tables.js';

export const CSI_KINDS = ['ideal', 'type1', 'etype2', 'srs', 'none'] as const;
export type CsiKind = (typeof CSI_KINDS)[number];

export const PRECODERS = ['rzf', 'zf', 'single-user'] as const;
export type Precoder = (typeof PRECODERS)[number];

/** How a sector comes to know its users' channels. In the uplink it is always by sounding. */
export interface Feedback {
  kind: CsiKind;
  periodSlots: number;
  delaySlots: number;
  /** The most layers that one user gets. */
  maxRank: number;
  /** The row of `ETYPE2_COMBINATIONS`, from 1. */
  combination: number;
}

/** What a mobile sends with. Sounding in TDD uses it too. */
export interface PowerControl extends PowerControlSettings {
  /** At a sector's port, over the band of `Setup.radio`. */
  noiseDbm: number;
  /** The mobile sends on this many of its first ports. */
  ports: number;
}

export interface Traffic {
  /** The name of one of traffic/list.ts. */
  model: string;
  /** Of the whole network. */
  filesPerSecond: number;
  fileBits: number;
}

export interface SystemSetup {
  /** Its band is that which the PRBs take up. With analogue beams, each beam is a sector of its own here. */
  setup: Setup;
  /** That many sectors of `setup`, side by side, are the beams of one real sector, which uses one in each slot. */
  beamsPerSector: number;
  direction: Direction;
  userCount: number;
  /** The greatest Doppler shift times the length of a slot. */
  turnsPerSlot: { inCar: number; other: number };
  /** An interferer's channel is held for as many slots as its fastest ray takes to turn this far. */
  holdTurns: number;
  slotSeconds: number;
  prbHertz: number;
  /** The pattern, which repeats from slot 0 on. */
  formats: SlotFormat[];
  subbandPrbs: number[];
  warmUpSlots: number;
  slots: number;
  feedback: Feedback;
  hasNoisyEstimates: boolean;
  precoder: Precoder;
  /** The name of one of scheduler/list.ts. */
  scheduler: string;
  /** A user's mean rate is an exponential average over this many slots that carry data. */
  fairnessSlots: number;
  /** On one sub-band of one sector. */
  maxLayers: number;
  /** Without it a layer carries log₂(1 + SINR), with no errors and no overhead. */
  coding?: Coding;
  powerControl: PowerControl;
  /** Without it every user always has data. */
  traffic?: Traffic;
  /** Whether a user's own policy takes the place of the scheduler and the precoder. */
  hasPolicy?: boolean;
}

/** Whether a report keeps the channel's matrix beside its strongest modes, for a policy to read. */
export const keepsMatrices = ({ hasPolicy = false, feedback: { kind } }: SystemSetup): boolean =>
  hasPolicy && (kind === 'ideal' || kind === 'srs');

/** The sizes of a drop's arrays. */
export function shapeOf({ setup, direction, userCount, subbandPrbs, maxLayers, feedback, powerControl }: SystemSetup) {
  const beams = sectorsOf(setup.network).length;
  return {
    users: userCount,
    /** Of the whole network. Without analogue beams, each sector has one. */
    beams,
    /** A user's server, and the interferers that keep their matrices. */
    links: 1 + (setup.interference ? Math.min(setup.interferers?.strongest ?? Infinity, beams - 1) : 0),
    subbands: subbandPrbs.length,
    layers: maxLayers,
    sectorPorts: portCount(setup.bs),
    mobilePorts: direction === 'uplink' ? powerControl.ports : portCount(setup.ms),
    /** A user's report in force, and those that are on their way. */
    reports: Math.ceil(feedback.delaySlots / feedback.periodSlots) + 1,
  };
}

export type DropShape = ReturnType<typeof shapeOf>;

export const totalPrbs = ({ subbandPrbs }: SystemSetup): number => subbandPrbs.reduce((total, prbs) => total + prbs);

/** A choice goes to a later rival only if that is better by this factor, so that rounding does not decide between equals. */
export const TIE_FACTOR = 1 + 1e-5;

/** Zero-forcing adds this to the unit diagonal of its Gram matrix, so that two users on one beam leave it finite. */
export const ZF_LOADING = 1e-4;

/** Type I tries the precoders of this many of the strongest beams. */
export const SHORTLISTED_BEAMS = 4;

/** A drop in which a sector has more users is refused. */
export const MOST_SECTOR_USERS = 1000;

/** In the uplink, a sector grants at most this many times `maxLayers` over the whole band. */
const GRANTS_PER_LAYER = 4;

/** What a scheduler reckons with. */
export function schedulerLimits({ direction, maxLayers, userCount, formats, coding }: SystemSetup) {
  const fullSlot = formats.reduce((most, format) => (format.symbols > most.symbols ? format : most));
  const highest = coding && MCS_TABLES[coding.mcsTable].at(-1)!;
  return {
    picks: direction === 'uplink' ? GRANTS_PER_LAYER * maxLayers : maxLayers,
    mostSectorUsers: Math.min(userCount, MOST_SECTOR_USERS),
    /** The resource elements for data with one symbol of DM-RS and with two, over those with one. */
    dataShares: [1, coding ? dataElements(fullSlot, SINGLE_SYMBOL_LAYERS + 1) / dataElements(fullSlot, 1) : 1],
    /** More than this brings no higher MCS. */
    greatestSinr: highest ? fromDecibels(highest.limitDb + GAP_DB) : 1e30,
  };
}
