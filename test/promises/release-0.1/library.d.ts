// What release 0.1.0 declares as 'mimocell', without the comments. What is exported here is public.
import type { ResolvedScenario as Today } from '../../../dist/index.node.js';

// The registries grow, so a result may name an environment or a model that came later.
type AnyEnvironment = Today['environment'];
type AnyModel = Today['channel']['model'];

export function readScenario(path: string): Promise<Scenario>;
export function readCheckpoint(path: string): Promise<Result | SweepResult>;
export function merge(paths: readonly string[], options?: Pick<RunOptions, 'signal'>): Promise<Result | SweepResult>;
export function optimize(scenario?: Scenario, goal?: Goal, options?: RunOptions<never>): Promise<Optimum>;
export function channels(scenario?: Scenario, options?: ChannelOptions): AsyncGenerator<ChannelSnapshot, void>;
export function linkCapacity(link: Link, options?: Pick<RunOptions, 'kernel'>): Promise<LinkRates>;
export function runShard(scenario: Scenario, options: ShardOptions): Promise<ShardReport>;
export function simulate(scenario?: Scenario, options?: RunOptions): Promise<Result>;
export function sweep(scenario?: Scenario, axes?: SweepAxes, options?: RunOptions<SweepResult>): Promise<SweepResult>;
export class InputError extends MimocellError {
  readonly key?: string;
  name: string;
  constructor(message: string, key?: string | undefined);
}
export class MimocellError extends Error {
  name: string;
}
export function resolveScenario(scenario?: Scenario): ResolvedScenario;
export function compare(value: Estimate, baseline: Estimate): Comparison;
export function angularBasis(antennas: number): ComplexMatrix;
export function angularRepresentation(channel: ComplexMatrix): ComplexMatrix;
export function beamPattern(array: LinearArray, beam: number, anglesDeg: ArrayLike<number>): number[];
export function spatialSignature(array: LinearArray, angleDeg: number): ComplexMatrix;
export function salzWintersCorrelation(array: LinearArray, spread: AngularSpread): ComplexMatrix;

export interface Scenario extends Keys {
  sweep?: SweepAxes;
  optimize?: Omit<Goal, 'over'>;
  files?: EmbeddedFiles;
}

type Keys = {
  title?: string;
  environment?:
    'urban-micro' | 'suburban-macro' | 'urban-macro' | '38.901-uma' | '38.901-umi' | '38.901-rma' | AnyEnvironment;
  preset?: 'thesis' | 'tr25996';
  channel?: {
    model?: 'scm' | 'kronecker' | 'rayleigh' | 'scme' | '38.901' | AnyModel;
    paths?: number;
    aodRange?: Quantity;
    angleSpread?: 8 | 15;
    lineOfSight?: boolean;
    release?: 16 | 19;
    fastFading?: boolean;
  };
  network?: {
    shadowingCorrelation?: number;
    load?: number;
    reuse?: 1 | 3;
    interferers?: 'equal-power' | 'beamforming';
    sites?: string | 19 | 1 | 7;
    sectors?: 1 | 3 | 6;
    wrapAround?: boolean;
    area?: number[][];
    siteDistance?: Quantity;
    minDistance?: Quantity;
    interference?: boolean;
  };
  radio?: { carrier?: Quantity; bandwidth?: Quantity; subbands?: number; noise?: Quantity };
  bs?: {
    power?: Quantity;
    pattern?: string;
    gain?: Quantity;
    beamwidth?: Quantity;
    verticalBeamwidth?: Quantity;
    floor?: Quantity;
    subarrayRows?: number;
    subarrayColumns?: number;
    subarraySpacing?: Quantity;
    electricalTilt?: Quantity;
    antennas?: number;
    spacing?: Quantity;
    array?: 'linear' | 'planar' | 'circular' | 'listed';
    polarisation?: 'vertical' | 'cross' | 'vh';
    rows?: number;
    rowSpacing?: Quantity;
    positions?: number[][];
    tilt?: Quantity;
    height?: Quantity;
  };
  ms?: {
    indoorShare?: number;
    highLossShare?: number;
    antennas?: number;
    spacing?: Quantity;
    array?: 'linear' | 'planar' | 'circular' | 'listed';
    polarisation?: 'vertical' | 'cross' | 'vh';
    rows?: number;
    rowSpacing?: Quantity;
    positions?: number[][];
    tilt?: Quantity;
    height?: Quantity;
  };
  link?: {
    receiver?: 'optimal' | 'lmmse' | 'zf' | 'mrc';
    rankAdaptation?: boolean;
    oversampling?: 2 | 1 | 4;
    groupSubbands?: number;
    rate?: 'shannon' | 'mogensen';
    bandwidthEfficiency?: number;
    sinrEfficiency?: number;
    streamCap?: number;
  };
  users?: {
    perSector?: number;
    scheduler?: 'round-robin' | 'max-rate' | 'proportional-fair';
    multiUser?: boolean;
    slots?: number;
    slotInterval?: Quantity;
    speed?: Quantity;
  };
  csit?: Csit | readonly Csit[];
  outage?: number | readonly number[];
  sampling?: {
    positions?: number;
    draws?: number;
    seed?: number;
    method?: 'stratified' | 'random';
    precision?: number;
  };
};

export type SweepAxes = Record<string, readonly SweepValue[] | Range | string | Record<string, Scenario>>;

export type SweepValue = KeyValue;

type KeyValue = string | number | boolean | readonly (string | number)[];

interface Range {
  from: Quantity;
  to: Quantity;
  step?: Quantity;
  count?: number;
  scale?: 'linear' | 'log';
}

type Quantity = number | string;

export interface Goal extends GoalKeys {
  over?: SweepAxes;
}

type GoalKeys = {
  bsWidth?: Quantity;
  msWidth?: Quantity;
  bsCost?: number;
  msCost?: number;
  metric?: 'outage' | 'ergodic' | 'fifth-percentile';
  budget?: number;
  target?: Quantity;
};

type EmbeddedFiles = Record<string, PatternFile | SitesFile>;

type PatternFile = { horizontalDb: number[]; gainDbi?: number; verticalDb?: number[]; notes?: string[] };

type SitesFile = {
  sites:
    | {
        x: number;
        y: number;
        name?: string;
        study?: boolean;
        powerDbm?: number;
        sectors?: { azimuthDeg: number; powerDbm?: number }[];
      }[]
    | {
        latitude: number;
        longitude: number;
        name?: string;
        study?: boolean;
        powerDbm?: number;
        sectors?: { azimuthDeg: number; powerDbm?: number }[];
      }[];
  notes?: string[];
};

export interface Result extends Provenance {
  scenario: ResolvedScenario;
  complete: boolean;
  positions: number;
  snapshots: number;
  capacity: ByMode<Capacity>;
  throughputMbps: ByMode<Capacity>;
  users?: ByMode<UserRates>;
  feedbackBits?: number;
  regions: Record<string, RegionResult>;
  distributions: Distributions;
  map: AreaMap;
  servingShares: number[];
  layout: Layout;
  precision?: PrecisionOutcome;
}

interface Provenance {
  format: 1;
  version: string;
  kernel: { name: string; hash: string; numerics: number };
  timing: { seconds: number; threads: number; snapshotsPerSecond: number };
}

export interface ResolvedScenario {
  title?: string;
  environment: Section<'environment'>;
  preset?: Section<'preset'>;
  channel: Filled<'channel', 'model'>;
  network: Filled<'network', 'sites' | 'minDistance' | 'interference' | 'reuse'>;
  radio: Filled<'radio'>;
  bs: Filled<'bs', ArrayKey | 'pattern' | 'gain'>;
  ms: Filled<'ms', ArrayKey>;
  link: Filled<'link', 'receiver' | 'rate'>;
  users?: Filled<'users', 'perSector' | 'scheduler' | 'multiUser' | 'slots'>;
  csit: Csit[];
  outage: number[];
  sampling: Filled<'sampling', 'positions' | 'draws' | 'seed' | 'method'>;
  files?: EmbeddedFiles;
}

type Section<Name extends keyof Keys> = NonNullable<Keys[Name]>;

type Filled<Name extends keyof Keys, Always extends keyof Section<Name> = keyof Section<Name>> = Section<Name> &
  Required<Pick<Section<Name>, Always>>;

type ArrayKey = 'antennas' | 'spacing' | 'array' | 'polarisation';

export type Csit = 'none' | 'full' | 'lisit' | 'visit' | 'codebook' | 'covariance';

type ByMode<T> = Partial<Record<Csit, T>>;

export interface Capacity {
  ergodic: Estimate;
  outage: Record<string, Estimate>;
}

export interface Estimate extends Interval {
  replicates: number[];
}

interface Interval {
  mean: number;
  halfWidth: number;
}

export interface UserRates {
  meanMbps: Estimate;
  fifthPercentileMbps: Estimate;
  jainIndex: Estimate;
  quantilesMbps: number[];
  quantileHalfWidthsMbps: number[];
}

interface RegionResult {
  positions: number;
  capacity: ByMode<Capacity>;
}

interface Distributions {
  probabilities: number[];
  capacity: ByMode<number[]>;
  sinrDb: number[];
  couplingLossDb: number[];
}

interface AreaMap {
  step: number;
  x: number[];
  y: number[];
  positions: number[];
  capacity: ByMode<number[]>;
  sinrDb: number[];
}

interface Layout {
  sites: (Site & { cell: Point[] })[];
  area: Point[];
  parts?: Point[][];
  minDistance: number;
  regions: { name: string; outline: Point[] }[];
}

interface Site extends Point {
  sectors: Sector[];
}

interface Point {
  x: number;
  y: number;
}

interface Sector {
  boresightDeg: number;
  powerDbm: number;
  band?: number;
}

interface PrecisionOutcome {
  target: number;
  achieved: number;
  reached: boolean;
  rounds: number;
  maxRounds: number;
}

export interface SweepResult extends Provenance {
  scenario: Scenario;
  complete: boolean;
  axes: SweepAxis[];
  points: SweepPoint[];
}

export interface SweepAxis {
  key: string;
  label: string;
  values: SweepValue[];
  numbers?: number[];
  unit?: string;
}

export interface SweepPoint extends Result {
  at: Record<string, SweepValue>;
}

export interface RunOptions<Outcome = Result> {
  threads?: number;
  kernel?: string;
  signal?: AbortSignal;
  onProgress?: (progress: Progress<Outcome>) => void;
  checkpoint?: string;
  queue?: string;
  onNotice?: (message: string) => void;
}

export interface Progress<Outcome = Result> {
  done: number;
  total: number;
  seconds: number;
  secondsLeft: number;
  estimate: () => Outcome | undefined;
}

export interface Optimum extends Provenance {
  scenario: Scenario & { optimize: ResolvedGoal };
  metric: { name: ResolvedGoal['metric']; csit: Csit; outage?: number; unit: string };
  best: Finalist;
  target?: { value: number; verdict: 'met' | 'undecided' | 'missed' };
  front: Finalist[];
  candidates: (Design & { estimate: Interval })[];
  snapshots: { race: number; final: number; fullSweep: number };
}

type ResolvedGoal = GoalKeys & Required<Pick<GoalKeys, 'bsWidth' | 'msWidth' | 'bsCost' | 'msCost' | 'metric'>>;

export interface Finalist extends Design {
  estimate: Estimate;
  rivals: Rival[];
}

export interface Design {
  at: Record<string, SweepValue>;
  cost: number;
}

interface Rival extends Design {
  difference: Interval;
}

export interface ChannelOptions extends Pick<RunOptions, 'kernel' | 'signal'> {
  snapshots?: number;
}

export interface ChannelSnapshot {
  position: Point;
  orientationDeg: number;
  taps: Complex64Array;
  delays: Float64Array;
  frequencies: Float64Array;
  serving: number;
  links: LinkDetail[];
  sinrDb: number;
  couplingLossDb: number;
  capacity: ByMode<number>;
  response: () => { channel: Complex64Array; covariance: Complex64Array };
}

type Complex64Array = ComplexArray & { data: Float64Array };

export interface ComplexArray {
  shape: readonly number[];
  data: ArrayLike<number>;
}

interface LinkDetail {
  lossDb: number;
  delaysSeconds: Float64Array;
  rays: Ray[];
}

interface Ray {
  tap: number;
  power: number;
  departureAzimuthDeg: number;
  departureZenithDeg: number;
  arrivalAzimuthDeg: number;
  arrivalZenithDeg: number;
}

export interface ShardOptions extends RunOptions<ShardReport> {
  shard: string;
  checkpoint: string;
  axes?: SweepAxes;
}

export interface ShardReport extends Provenance {
  shard: string;
  checkpoint: string;
  batches: number;
  snapshots: number;
}

export interface Link {
  channel: ComplexArray;
  covariance?: ComplexArray;
}

export type LinkRates = Record<'none' | 'full' | 'lisit' | 'visit', number>;

export interface Comparison {
  difference: Estimate;
  gain: Estimate;
}

export interface ComplexMatrix {
  shape: readonly [rows: number, columns: number];
  data: ArrayLike<number>;
}

export interface LinearArray {
  antennas: number;
  spacing: number;
}

export interface AngularSpread {
  centreDeg: number;
  halfWidthDeg: number;
}

export {};
