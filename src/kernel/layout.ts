// The blocks through which the host speaks to the kernel, as lists of their fields. A field that names another block or
// a table holds its address. Angles are in turns. The kernel is compiled from this file too, so it holds enums alone.

/** Each field of a block or a table holds its number three ways, so that the kernel never converts: first as a double. */
export enum Field {
  Whole = 8,
  Single = 12,
  Bytes = 16,
}

export enum Interface {
  /** Rises with any change to this file or to the exports of assembly/index.ts. */
  Version = 1,
}

/** The kernel's steps in order. The benchmark times each by stopping after it. */
export enum Stage {
  Draw,
  Antennas,
  Taps,
  Spectrum,
  Determinants,
  Eigenmodes,
  Waterfilling,
}

export enum Job {
  /** A table of `Result` blocks, with those that share the most side by side. */
  Results,
  ResultCount,
  /** A table of `Place` rows, one for each position and user. */
  Places,
  UsersPerPosition,
  Draws,
  Snapshots,
  FirstKey,
  SecondKey,
  Stratified,
  Scratch,
  LastStage,
  Size,
}

export enum Place {
  X,
  Y,
  Index,
  Size,
}

/** One setup. Each stage's block names the one before it, and a stage runs again only when its block changes. */
export enum Result {
  Spectrum,
  Rx,
  /** At a loss of `Reference.LossDb`, from the strongest sector. */
  Snr,
  /** The loss to which a level of 1 corresponds, with the antennas' peak gains. */
  UnitLossDb,
  /** A bit for each `Mode` whose rate is Shannon's bound. The others are in a `Delivery` block, if there are any. */
  Modes,
  Delivery,
  BandShare,
  /** Whether single precision is known to be too coarse. */
  Exact,
  /** `Column.Size` columns, each of `ColumnLength` doubles. */
  Columns,
  ColumnLength,
  /** Doubles, as (mode asked for, snapshot, user). */
  UserRates,
  /** The kernel's own: a bit for each lane that it must compute again. */
  Doubts,
  Size,
}

export enum Reference {
  /** Amplitudes are relative to this loss, which keeps them well inside single precision's range. */
  LossDb = 100,
}

export enum Mode {
  None,
  Full,
  Lisit,
  Visit,
  Codebook,
  Covariance,
  Count,
}

export enum Column {
  SinrDb,
  CouplingLossDb,
  Serving,
  /** One for each `Mode`. */
  Capacity,
  Size = Capacity + Mode.Count,
}

export enum Model {
  Scm,
  Tr38901,
}

export enum Links {
  Model,
  /** An `Scm` or a `Tr38901` block. */
  Parameters,
  /** A table of `SiteRow`s. */
  Sites,
  SiteCount,
  CommonStratumStep,
  /** A table of x and y, which begins with no shift. */
  Shifts,
  ShiftCount,
  /** A table of each tap's number of rays. */
  TapRays,
  Taps,
  Rays,
  /** Whether the last ray is a direct one. */
  Direct,
  Elevated,
  Polarised,
  BandwidthHz,
  Size,
}

export enum SiteRow {
  X,
  Y,
  StratumStep,
  Size,
}

export enum LossLaw {
  InterceptDb,
  SlopeDb,
  ShadowingDb,
}

export enum Spread {
  LogMean,
  LogDeviation,
  Ratio,
}

export enum Scm {
  Paths,
  Loss,
  ShadowingCorrelation,
  MaxDelaySeconds,
  DepartureRange,
  /** `Spread` blocks, and a table of three rows of three. Micro environments have none. */
  DelaySpread,
  AngleSpread,
  Factor,
  ArrivalDecay,
  /** Tables of `PathRays` offsets, in the order of the taps. */
  DepartureOffsets,
  ArrivalOffsets,
  PathRays,
  MidPathSeconds,
  MidPaths,
  /** Steps in the time 1 / bandwidth, or 0 for no rounding. */
  DelaySteps,
  DirectLoss,
  SightPeak,
  SightRangeMetres,
  RiceDb,
  RicePerMetre,
  RicePerDecade,
  /** Whether the next three hold. */
  Leaky,
  XpdDb,
  XpdPerPowerDb,
  XpdDeviationDb,
}

/** The fields of `Tr38901Propagation`. */
export enum Tr38901 {
  BsHeight,
  UserHeight,
  IndoorShare,
  UpperFloors,
  MaxDepth,
  MinOutdoor,
  HighLossShare,
  /** Tables of mean and deviation. */
  LowLoss,
  HighLoss,
  OutdoorLoss,
  DirectDb,
  DirectSlopeDb,
  DirectPerMetreDb,
  FarShadowingDb,
  BreakPerSquareMetre,
  BreakEnvironment,
  BreakSlant,
  BlockedDb,
  BlockedSlopeDb,
  BlockedPerHeightDb,
  SightCertain,
  SightNear,
  SightStart,
  SightDecay,
  TallUsers,
  /** `State` blocks. */
  Los,
  Nlos,
  Indoor,
  /** `ZenithRow` blocks, and a `ZenithOffset` block. */
  LosZenith,
  NlosZenith,
  ZenithOffset,
  IndoorsAlwaysNlos,
  FastFading,
  Clusters,
  RayOffsets,
  /** For each of the three sub-clusters, in units of the cluster delay spread. */
  SubClusterDelays,
}

export enum State {
  /** Seven, seven, and seven rows of seven. */
  Means = 0,
  Deviations = 7,
  Factor = 14,
  XprDb = 63,
  XprDeviationDb,
  DelayScaling,
  Clusters,
  ClusterShadowingDb,
  ClusterAsd,
  ClusterAsa,
  ClusterZsa,
  ClusterDelaySeconds,
  AzimuthScaling,
  ZenithScaling,
  Size,
}

export enum ZenithRow {
  Floor,
  Constant,
  PerKm,
  Height,
  Above,
  Below,
  Deviation,
}

export enum ZenithOffset {
  E,
  Scale,
  A,
  B,
  C,
  PerMetre,
  H1,
  H2,
}

export enum Antennas {
  Links,
  /** `Element` blocks. */
  Bs,
  Ms,
  /** A table of each site's first sector, and then the number of sectors. */
  FirstSectors,
  /** A table of `SectorRow`s. */
  Sectors,
  SectorCount,
  /** At any one site. */
  MostSectors,
  Size,
}

export enum SectorRow {
  Boresight,
  /** Relative to the strongest sector. */
  Amplitude,
  Size,
}

export enum Shape {
  Isotropic,
  Parabolic,
  Table,
}

/** An array, apart from where its ports stand. Gains are base-2 logarithms of amplitude. */
export enum Element {
  Shape,
  AzimuthCurvature,
  ElevationCurvature,
  Floor,
  /** `Cut` blocks. */
  AzimuthCut,
  ElevationCut,
  /** A table of each slant's cosine and sine. */
  Slants,
  SlantCount,
  Dipole,
  TiltCos,
  TiltSin,
  Rows,
  Columns,
  RowSpacing,
  ColumnSpacing,
  SteerSin,
  /** Whether a later stage needs the part of a direction that lies along boresight. */
  Deep,
}

export enum Cut {
  StepsPerTurn,
  /** The row of angle 0. */
  Middle,
  /** Two single-precision numbers a step: the gain, and its rise to the next. */
  Rows,
}

export enum Fading {
  Rays,
  Kronecker,
  Rayleigh,
}

export enum Taps {
  Antennas,
  Fading,
  /** `Ports` blocks. */
  Bs,
  Ms,
  /** Whether any but the serving sector are needed. */
  EverySector,
  /** Whether the long-term covariance is. */
  LongTerm,
}

export enum Ports {
  Count,
  Positions,
  /** For each position, an earlier one and the number of the step from there. */
  Tree,
  /** A table of x, y and z, in wavelengths. */
  Steps,
  StepCount,
  /** For the Kronecker model: the spacing, and `Rule` blocks for single and for double precision. */
  Spacing,
  SingleRule,
  DoubleRule,
}

/** Quadrature over a path's spread. */
export enum Rule {
  Count,
  /** A table of each offset's cosine, sine and weight. */
  Nodes,
}

/** How the interferers' covariance is summed. */
export enum Summation {
  Cheapest,
  Direct,
  PathPairs,
}

/** It covers the first `Rx` and `Tx` ports of its taps. */
export enum Spectrum {
  Taps,
  Rx,
  Tx,
  Subbands,
  /** The chance that a sector interferes: 0 without interference. */
  Load,
  /** A table of each sector's band, or 0 if all have one. */
  Bands,
  /** A `Beams` block, or 0. */
  Beams,
  Summation,
  /** A table of `Grid` blocks, from coarse to fine. */
  Grids,
  GridCount,
}

export enum Beams {
  HalfWidth,
  Reach,
  Height,
  TiltCos,
  TiltSin,
  /** A table of x, y and z. */
  Positions,
}

/** Frequencies, in pairs ±f, at which a band-limited function is known well enough to give every sub-band. */
export enum Grid {
  /** The longest delay that it serves, in units of 1 / bandwidth. */
  Span,
  Pairs,
  /** In units of the bandwidth. */
  Frequencies,
  /** Single precision. For each sub-band from the centre up, the weights of the even parts, then of the odd parts. */
  Weights,
}

/** In the order of `RECEIVERS`. */
export enum Receiver {
  Optimal,
  Lmmse,
  Zf,
  Mrc,
}

export enum Delivery {
  Modes,
  Receiver,
  /** Whether the next three are other than 1, 1 and infinity. */
  Lossy,
  BandwidthEfficiency,
  SinrEfficiency,
  Cap,
  /** `Codebook` blocks, or 0 where their mode is not asked for. */
  AntennaCodebook,
  FeedbackCodebook,
  GroupSubbands,
  /** A `Users` block, or 0. */
  Users,
}

export enum Codebook {
  /** A table of every port's real and imaginary part, column by column. */
  Columns,
  ColumnCount,
  /** A table of `Rank` rows. */
  Ranks,
  RankCount,
  /** Over all ranks. */
  WordCount,
}

export enum Rank {
  Layers,
  WordCount,
  /** A table of each word's columns. */
  Words,
  Size,
}

/** In the order of `SCHEDULERS`. */
export enum Scheduler {
  RoundRobin,
  MaxRate,
  ProportionalFair,
}

export enum Users {
  Count,
  Scheduler,
  Slots,
  TurnsPerSlot,
  MultiUser,
}

/** The record of one snapshot: these, each site's link, and then the taps as `SnapshotDetail` has them. */
export enum Detail {
  Orientation,
  Size,
}

/** A link is its loss, its taps' delays in units of 1 / bandwidth, and then these for each ray. */
export enum RayDetail {
  Power,
  DepartureAzimuth,
  DepartureZenith,
  ArrivalAzimuth,
  ArrivalZenith,
  Size,
}
