import type { OptionalInterval, SystemEstimate } from '../../../math/estimate.js';
import type { Layout } from '../../../radio/geometry/layout.js';
import type { PlaceCounts } from '../../../radio/model/paths.js';
import type { PrecisionOutcome, Provenance } from '../../../runtime/result.js';
import type { ResolvedSystemScenario, SystemScenario } from '../../../scenario/schema.js';
import type { PolicyStamp, SweepAxis, SweepValue } from '../../../scenario/sweep.js';
import type { Result, SweepResult } from '../../capacity/result.js';
import type { Requirement } from '../presets/preset.js';

/** What one sector carried. */
export interface SectorFigures {
  name: string;
  /** Its mean number over the drops. */
  users: number;
  mbps: SystemEstimate;
  resourceUse: SystemEstimate;
}

/** What became of the files, for a mean sector. Offered bits and those queued at the start are delivered, dropped or still queued. */
interface TrafficFigures {
  offeredMbps: SystemEstimate;
  /** Of files that found their user's queue full, or of late frames. */
  droppedMbps: SystemEstimate;
  /** How fast the queues grew over the counted time. */
  queueGrowthMbps: SystemEstimate;
  /** Those that were finished, over all drops. */
  files: number;
  /** From a file's arrival to its last bit. An overloaded network has none. */
  fileDelaySeconds?: SystemEstimate;
  /** `nr.targetRate`, if the scenario has it. */
  targetMbps?: number;
}

interface UplinkFigures {
  /** Noise and interference over the noise alone, at a sector's port: the mean over sectors of each one's mean, in dB. */
  interferenceOverThermalDb: SystemEstimate;
  /** The share of its grants in which a user sends at its limit, as a mean over users. */
  fullPowerShare: SystemEstimate;
  /** The median user's SINR before the receiver, at one port of its sector. */
  medianPortSinrDb?: SystemEstimate;
}

interface XrFigures {
  /** The share of users who get over 99 % of their frames in time. */
  satisfied: SystemEstimate;
  framesInTime: SystemEstimate;
}

/** By the model of TR 38.864, for a mean sector. Those in watts and joules need `nr.energy.fullPower`. */
interface EnergyFigures {
  /** Over the power of deep sleep. */
  relativePower: SystemEstimate;
  watts?: SystemEstimate;
  bitsPerJoule?: SystemEstimate;
  /** Of all sectors together. */
  networkRelativePower: SystemEstimate;
  networkWatts?: SystemEstimate;
  /** They add up to 1. A sector is idle only with `sleep: none`, and a sleep includes its transitions. */
  timeShares: Record<'sending' | 'receiving' | 'idle' | 'microSleep' | 'lightSleep' | 'deepSleep', SystemEstimate>;
}

/** A system-level run's figures. Everything is a sector's (a TRxP's), and counts only bits that were received correctly. */
export interface SystemFigures {
  /** In b/s/Hz a sector, over the channel's whole bandwidth, and in TDD over the direction's share of time. */
  averageEfficiency: SystemEstimate;
  /** The same for the user at the 5th percentile, where there is `userMbps`. */
  fifthPercentileEfficiency?: SystemEstimate;
  sectorMbps: SystemEstimate;
  /** Of all sectors together. A result that an earlier release stored has none. */
  networkMbps?: SystemEstimate;
  /** With traffic, as the user perceives it: a file's bits over its delay. There is none if the network is overloaded, or delivered nothing. */
  userMbps?: {
    mean: SystemEstimate;
    fifthPercentile: SystemEstimate;
    median: SystemEstimate;
    ninetyFifthPercentile: SystemEstimate;
  };
  /** Of first attempts. There is none without blocks, as with `nr.rate: shannon`. */
  bler?: SystemEstimate;
  /** Of those between the lowest and the highest MCS, which the outer loop holds at `nr.targetBler`. */
  adaptedBler?: SystemEstimate;
  /** The share of the direction's PRBs that carry anything. */
  resourceUse: SystemEstimate;
  /** On a sub-band that is used, if any was. */
  layers?: SystemEstimate;
  /** Whether queues grow without end, by more than 5 % of the offered bits. */
  overloaded: boolean;
  sectors: SectorFigures[];
  /** What one user could get by TS 38.306, at `nr.maxRank` layers and over the direction's share of time. */
  peakMbps: number;
  /** What ITU-R M.2410 asks of a preset's environment. */
  requirement?: Requirement;
  /** A report's mean size, and the squared cosine between its layers and the exact modes (SGCS). */
  reports?: { bits: SystemEstimate; similarity: SystemEstimate };
  traffic?: TrafficFigures;
  xr?: XrFigures;
  /** Of the files or frames that were delivered. An overloaded network has none. */
  packetDelayMs?: Record<'median' | 'ninetyFifthPercentile' | 'ninetyNinthPercentile', SystemEstimate>;
  energy?: EnergyFigures;
  uplink?: UplinkFigures;
}

/** Each array holds the quantiles at `probabilities`. */
export interface SystemDistributions {
  probabilities: number[];
  /** It is empty where `system.userMbps` is missing. */
  userMbps: number[];
  /** Of the layers that were sent, after the receiver. */
  sinrDb: number[];
  /** Of users, without fast fading: the downlink's SINR from one port when every sector sends, and the server's loss. */
  geometryDb: number[];
  couplingLossDb: number[];
  /** It is there with `system.packetDelayMs`. */
  packetDelayMs?: number[];
}

/** Shares that add up to 1, or that are all 0. */
export interface SystemUsage {
  /** Of first attempts, from MCS 0 on. */
  mcs: number[];
  /** Of the PRBs that users got, from rank 1 on. */
  ranks: number[];
  /** Of the PRBs that were used, from one layer on. */
  layers: number[];
}

/** Each array has an entry for each user of each drop. */
export interface UserColumns {
  drop: number[];
  /** Its id within its drop. */
  user: number[];
  /** In metres. */
  x: number[];
  y: number[];
  height: number[];
  class: ('car' | 'outdoor' | 'indoor')[];
  /** Its server's place in `system.sectors`. */
  sector: number[];
  couplingLossDb: number[];
  geometryDb: number[];
  /** With traffic it is the mean rate of the user's `files`, and 0 if it had none. */
  mbps: number[];
  files?: number[];
  /** Its first attempts, and those of them that failed. */
  blocks: number[];
  failedBlocks: number[];
}

/** Each array has an entry for each packet that arrived in the counted time. */
export interface PacketColumns {
  drop: number[];
  user: number[];
  /** From the start of the drop's warm-up. */
  arrivalMs: number[];
  bits: number[];
  outcome: ('delivered' | 'lost' | 'unfinished')[];
  /** It is 0 unless the packet was delivered. */
  delayMs: number[];
  /** How many more there were than have a row. */
  leftOut: number;
}

/** The first counted slots of one sector in the first drop. */
export interface SchedulePicture {
  sector: string;
  /** By slot and sub-band, or in the uplink by slot and point of the channel: the user of each layer. Users are numbered within the sector, from 1. */
  users: number[][][];
}

export interface SystemResult extends Provenance {
  kind: 'nr';
  /** Every default filled in. Valid as input, and gives this result again. */
  scenario: ResolvedSystemScenario;
  /** False for a running estimate, and for a checkpoint read before its run ended. */
  complete: boolean;
  drops: number;
  /** Users times counted slots, over all drops. */
  userSlots: number;
  /** The user's own policy, if it had one. The scenario gives this result only with it. */
  policy?: PolicyStamp;
  /** Over the built-in rule, or in a sweep over policies over the first. */
  policyGain?: PolicyGain;
  system: SystemFigures;
  distributions: SystemDistributions;
  usage: SystemUsage;
  /** A result that an earlier release stored has none. */
  users?: UserColumns;
  /** With traffic, once the run is complete. */
  packets?: PacketColumns;
  schedule: SchedulePicture;
  /** With a user's own paths. */
  places?: PlaceCounts;
  layout: Layout;
  precision?: PrecisionOutcome;
  /** What to know before trusting the numbers, if anything. A sweep holds those of its points. */
  warnings?: string[];
}

export interface SystemSweepPoint extends SystemResult {
  /** The swept keys' values, as they were given. */
  at: Record<string, SweepValue>;
}

/** A policy's gain over another, paired on their drops. 0.1 is 10 %. There is none over a figure of 0. */
export interface PolicyGain {
  averageEfficiency?: OptionalInterval;
  fifthPercentileEfficiency?: OptionalInterval;
  meanUserMbps?: OptionalInterval;
}

/** Where the 5th percentile of users falls under `nr.targetRate`, on one curve over `nr.offeredLoad`. Loads are a sector's. */
export interface TargetLoad {
  /** The values of the other swept keys. */
  at: Record<string, SweepValue>;
  targetMbps: number;
  /** The lowest swept load that misses the target or overloads the network, and the swept load before it. */
  missedAtMbps?: number;
  metAtMbps?: number;
  /** Interpolated linearly between those two, where both have a 5th percentile. */
  loadMbps?: number;
}

/** How many users a sector has while 90 % of them are satisfied, on one curve over `nr.usersPerSector`. */
export interface XrCapacity {
  /** The values of the other swept keys. */
  at: Record<string, SweepValue>;
  /** The fewest swept users of whom under 90 % are satisfied, and the swept count before that. */
  missedAtUsers?: number;
  metAtUsers?: number;
  /** Interpolated linearly between those two. */
  users?: number;
}

export interface SystemSweepResult extends Provenance {
  kind: 'nr-sweep';
  /** As it was given, with the axes as its `sweep` section. Valid as input, and gives this result again. */
  scenario: SystemScenario;
  complete: boolean;
  axes: SweepAxis[];
  /** The whole grid; the last axis varies fastest. An incomplete result lacks the points that have no estimate yet. */
  points: SystemSweepPoint[];
  /** In a sweep over `nr.offeredLoad` with `nr.targetRate`. */
  targetLoads?: TargetLoad[];
  /** In a sweep of XR over `nr.usersPerSector`. */
  xrCapacities?: XrCapacity[];
  warnings?: string[];
}

export type SystemOutcome = SystemResult | SystemSweepResult;

/** Of a run or a sweep, from either engine. */
export type Outcome = Result | SweepResult | SystemResult | SystemSweepResult;
