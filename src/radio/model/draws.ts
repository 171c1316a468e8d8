// Which number of which random stream decides what. The kernel is compiled from this file too, so it holds enums alone.
// Streams fork as replicate → position → snapshot → site → sector. A change here needs a new `Study.numerics`.

/** Forks of a replicate from here on, one a draw, shift the even sequences that spread shadowing over positions. */
export enum ReplicateFork {
  Strata = 0x40000000,
  /** In a drop this forks by site, for the fields of its large-scale parameters. */
  Fields = 0x7f000000,
  /** And this by control drop. */
  ControlDrops,
  /** This has a number for each sector. */
  Calibration,
}

export enum PositionDraw {
  Orientation,
  /** One for each site's stream: whether a weak site of a large network is kept. */
  KeptSites,
}

export enum SnapshotDraw {
  CommonShadowing,
  Indoors,
  Floors,
  Floor,
  Building,
  Depth,
  OtherDepth,
  Penetration,
  Heading,
  /** Of users other than the first. */
  Orientation,
  Car,
  /** Whether an indoor user's building is commercial, in a suburb. */
  Commercial,
  /** In a drop on a user's own paths: which of the file's places it stands at. */
  Place,
}

export enum SnapshotFork {
  /** Forks from here on stand for the snapshot with each user other than the first. */
  Users = 0x40000000,
  /** In a drop, a user is the one snapshot at its position. These fork by slot, and the first two then by group and sub-band. */
  Estimates = 0x7f000000,
  Sounding,
  Decoding,
  /** This has a number for each file. */
  Files,
}

export enum SiteDraw {
  /** Seven: shadowing, then the link's other large-scale parameters. */
  LargeScale = 0,
  LineOfSight = 7,
  RaisedEnvironment = 8,
  EnvironmentHeight = 9,
  /** With the legacy indoor loss, where each link has its own depth indoors. */
  Depth = 10,
  /** Then `PathDraw.Count` for each path or cluster. */
  Paths = 16,
}

export enum PathDraw {
  Delay = 0,
  Power = 1,
  /** Four of each, in the order: azimuth of departure and of arrival, zenith of departure and of arrival. */
  Angles = 2,
  Signs = 6,
  /** One a ray in TR 38.901, two a path in TR 25.996. */
  CrossPolar = 10,
  /** Twenty for each of up to three shuffles of the rays. */
  Shuffles = 30,
  Count = 96,
}

export enum SectorDraw {
  /** Four a ray. */
  Phases = 0,
  Activity = 0xd0000,
  /** Three: azimuth, distance, and the phase between slants. */
  Beam,
  /** One for each tap and Doppler wave. */
  WaveAngles = 0xe0000,
  /** Two for each entry of a Gaussian tap, at ((tap · MaxPorts + rx) · MaxPorts + tx) · 2. */
  Gaussians = 0x100000,
  MaxPorts = 256,
  /** From the Gaussians of one Doppler wave to those of the next. */
  WaveStep = 0x400000,
}
