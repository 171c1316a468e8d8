// All that decides a system-level drop besides its random numbers, as plain data. docs/reference/system.md has the model.
import { descending, sum } from 'd3-array';
import { fromDecibels } from '../../math/portable-math.js';
import { portCount } from '../../radio/model/antenna.js';
import type { Setup } from '../../radio/model/setup.js';
import type { Cooperation } from './cooperation/clusters.js';
import type { Feedback } from './csi/feedback.js';
import { reportPlaces } from './csi/reports.js';
import type { EnergySettings } from './energy/sleep.js';
import type { Direction, SlotFormat } from './frame.js';
import type { Grid } from './grid.js';
import { GAP_DB } from './mac/block-errors.js';
import { dataElements, SINGLE_SYMBOL_LAYERS, type DmrsSettings } from './mac/dmrs.js';
import type { PowerControlSettings } from './mac/power-control.js';
import type { RequestTiming } from './mac/scheduling-requests.js';
import type { Coding } from './mac/transport.js';
import type { PolicyStep } from './policy/contract.js';
import { MCS_TABLES } from './tables.js';
import type { Frames } from './traffic/model.js';

export const PRECODERS = ['rzf', 'zf', 'single-user'] as const;
type Precoder = (typeof PRECODERS)[number];

/** What a mobile sends with. Sounding in TDD uses it too. */
interface PowerControl extends PowerControlSettings {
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
  /** Their mean. */
  fileBits: number;
  frames?: Frames;
}

export interface SystemSetup extends DmrsSettings {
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
  /** An interferer keeps its matrices only if it has this share of its user's noise and interference. */
  leastInterfererShare: number;
  /** A user has rays from at most so many sites. The others are a floor of white noise. */
  nearbySites: number;
  /** For each drop, so many more are drawn without slots, as control variates. */
  controlDrops: number;
  slotSeconds: number;
  prbHertz: number;
  /** The pattern, which repeats from slot 0 on. */
  formats: SlotFormat[];
  grid: Grid;
  warmUpSlots: number;
  slots: number;
  feedback: Feedback;
  precoder: Precoder;
  /** The name of one of scheduler/list.ts. */
  scheduler: string;
  /** A user's mean rate is an exponential average over this many slots that carry data. */
  fairnessSlots: number;
  /** On one RBG of one sector, or of one cluster. */
  maxLayers: number;
  /** Without it every sector decides alone. */
  cooperation?: Cooperation;
  /** Without it a layer carries log₂(1 + SINR), with no errors and no overhead. */
  coding?: Coding;
  powerControl: PowerControl;
  /** Without it every user always has data. */
  traffic?: Traffic;
  /** Without it no energy is metered, and no sector sleeps. */
  energy?: EnergySettings;
  /** Without it a sector knows of every packet at once. */
  schedulingRequests?: RequestTiming;
  /** The steps that a user's own policy takes over, if there is one. */
  policySteps?: readonly PolicyStep[];
  /** The most that a drop's threads share of one memory, if not the usual. It has no bearing on any result. */
  districtBytes?: number;
}

/** The sectors of the largest cluster. */
export const membersOf = ({ cooperation }: Pick<SystemSetup, 'cooperation'>): number => cooperation?.members ?? 1;

/** Whether each layer of a cluster leaves from one member alone. */
export const servesOwnUsers = ({ cooperation }: SystemSetup): boolean => cooperation?.mode === 'beams';

export const hasStep = ({ policySteps }: Pick<SystemSetup, 'policySteps'>, step: PolicyStep): boolean =>
  policySteps?.includes(step) ?? false;

/** Whether a report of the downlink keeps the channel's matrix beside its modes, for a policy to read. A policy's own report is all that is known. */
export const keepsMatrices = (system: SystemSetup): boolean =>
  system.direction === 'downlink' &&
  system.policySteps !== undefined &&
  !hasStep(system, 'report') &&
  ['ideal', 'srs'].includes(system.feedback.kind);

/** The error of the estimate that a mobile reports from. */
export const csiRsError = ({ estimation, feedback }: SystemSetup): number => (estimation ? feedback.error : 0);

/** Those that a report's covariance comes from, or 0 where it is exact. CSI-IM has 4 elements in a PRB, and DM-RS has 12. */
export const csiImSamples = ({ estimation, feedback }: SystemSetup): number =>
  estimation && feedback.kind !== 'ideal' ? Math.ceil(estimation.covarianceSamples / 3) : 0;

/** Whether a sector has more ports than its covariance has samples. It then draws those one by one, which costs far less. */
export const spansSamples = ({ direction, estimation, setup, cooperation }: SystemSetup): boolean =>
  direction === 'uplink' &&
  estimation !== undefined &&
  membersOf({ cooperation }) * portCount(setup.bs) > estimation.covarianceSamples;

export const hasFarSites = ({ setup, nearbySites }: SystemSetup): boolean => setup.network.sites.length > nearbySites;

/** The sizes of a drop's arrays. */
export function shapeOf(system: SystemSetup) {
  const { setup, direction, userCount, grid, maxLayers, powerControl } = system;
  const beamCounts = setup.network.sites.map(({ sectors }) => sectors.length).sort(descending);
  const beams = sum(beamCounts);
  const nearbyBeams = sum(beamCounts.slice(0, system.nearbySites));
  // A policy's precoder holds over a whole sub-band.
  const groups = direction === 'downlink' && hasStep(system, 'decide') ? 1 : grid.groups;
  const members = membersOf(system);
  const clusters = system.cooperation?.clusters.length ?? beams;
  const links =
    1 + (setup.interference ? Math.min(setup.interferers?.strongest ?? Infinity, nearbyBeams - 1, clusters - 1) : 0);
  return {
    users: userCount,
    /** Of the whole network. Without analogue beams, each sector has one. */
    beams,
    /** The most that the sites near one user have. */
    nearbyBeams,
    /** The most of a user: its server, and the interferers that keep their matrices. */
    links,
    /** Where sectors cooperate, a link is to a whole cluster, and has rays from each of its members. */
    members,
    rayLinks: links * members,
    /** Without cooperation, each beam is one. */
    clusters,
    subbands: grid.subbandPrbs.length,
    /** Of a sub-band. */
    points: grid.points,
    groups,
    rbgs: grid.rbgPrbs.length,
    pointsPerRbg: grid.pointsPerRbg,
    groupsPerRbg: Math.min(groups, grid.pointsPerRbg),
    layers: maxLayers,
    memberPorts: portCount(setup.bs),
    /** Of a sector, or of a whole cluster. */
    sectorPorts: members * portCount(setup.bs),
    mobilePorts: direction === 'uplink' ? powerControl.ports : portCount(setup.ms),
    reports: reportPlaces(system),
  };
}

export type DropShape = ReturnType<typeof shapeOf>;

export const totalPrbs = ({ grid }: SystemSetup): number => grid.prbs;

/** The carrier's PRBs, and the hertz that they take up. */
export const bandOf = ({ grid: { prbs }, prbHertz }: SystemSetup) => ({ prbs, hertz: prbs * prbHertz });

/** A choice goes to a later rival only if that is better by this factor, so that rounding does not decide between equals. */
export const TIE_FACTOR = 1 + 1e-5;

/** Zero-forcing adds this to the unit diagonal of its Gram matrix, so that two users on one beam leave it finite. */
export const ZF_LOADING = 1e-4;

/** Type I tries the precoders of this many of the strongest beams. */
export const SHORTLISTED_BEAMS = 4;

/** A drop in which a sector has more users is refused. */
export const MOST_SECTOR_USERS = 1000;

/** For each modulation, the lowest first: the SINR beyond which it carries no more. Shannon's rate has one, without a limit. */
export function modulationCeilings({ coding }: SystemSetup): { qm: number; greatestSinr: number }[] {
  if (!coding) return [{ qm: 2, greatestSinr: 1e30 }];
  return MCS_TABLES[coding.mcsTable]
    .filter(({ qm }, mcs, table) => table[mcs + 1]?.qm !== qm)
    .map(({ qm, limitDb }) => ({ qm, greatestSinr: fromDecibels(limitDb + GAP_DB) }));
}

/** What the downlink's choice of layers reckons with. */
export function schedulerLimits(system: SystemSetup) {
  const fullSlot = system.formats.reduce((most, format) => (format.symbols > most.symbols ? format : most));
  return {
    mostSectorUsers: Math.min(system.userCount, MOST_SECTOR_USERS),
    singleSymbolLayers: membersOf(system) * SINGLE_SYMBOL_LAYERS,
    /** The resource elements for data with one symbol of DM-RS and with two, over those with one. */
    dataShares: [1, dataElements(fullSlot, 2) / dataElements(fullSlot, system.leastDmrsSymbols)],
    greatestSinr: modulationCeilings(system).at(-1)!.greatestSinr,
  };
}

/** How many control variates a sector has. */
export const CONTROLS = 7;

/** With fewer sectors in all drops together, their slopes' errors would cost more than they gain. */
export const LEAST_REGRESSED_SECTORS = 50;
