/**
 * Every limit on input, as [least, most] where there are two. docs/reference/limits.md and docs/reference/scenario.md
 * state them.
 */
export const LIMITS = {
  bsAntennas: [1, 256],
  msAntennas: [1, 32],
  spacingWavelengths: [0, 10_000],
  subarrayElements: [1, 32],
  tiltDeg: [-90, 90],
  heightMetres: [1, 200],
  /** Of a Kronecker array, in wavelengths. */
  kroneckerAperture: 1000,
  paths: [1, 24],
  aodRangeDeg: [0, 180],
  beamwidthDeg: [1, 360],
  floorDb: [0, 100],
  subbands: [1, 4096],
  carrierHz: [100e6, 100e9],
  bandwidthHz: [1e3, 2e9],
  noiseDbmPerHz: [-250, -20],
  noiseFigureDb: [0, 100],
  powerDbm: [-50, 100],
  gainDbi: [-50, 50],
  siteDistanceMetres: [10, 100_000],
  /** An environment outside a hall has a higher least value. */
  minDistanceMetres: [0, 100_000],
  hallSideMetres: [5, 600],
  hallHeightMetres: [2, 25],
  clutterDensity: [0.01, 0.99],
  clutterSizeMetres: [0.1, 100],
  clutterHeightMetres: [1, 25],
  vegetation: [0, 0.2],
  bandwidthEfficiency: [0.01, 1],
  sinrEfficiency: [1, 1000],
  streamCap: [0.01, 100],
  users: [1, 200],
  slots: [1, 1000],
  slotSeconds: [1e-6, 1],
  speedKmh: [0, 500],
  drops: [1, 1000],
  countedSlots: [1, 1_000_000],
  warmUpSlots: [0, 1_000_000],
  /** Of a TDD pattern. */
  patternSlots: 80,
  subcarrierSpacingHz: [15e3, 960e3],
  /** From one point of the channel to the next, and of one precoder. */
  groupPrbs: [1, 1092],
  csiPeriodSeconds: [1e-4, 1],
  csiDelaySeconds: [0, 0.1],
  /** Of one user, and of a sector on one sub-band, which type 2 DM-RS has ports for. */
  rank: [1, 8],
  layers: [1, 24],
  soundingHops: [1, 32],
  covarianceSamples: [1, 1000],
  estimatorGainDb: [-10, 100],
  delayWindowPercent: [0, 100],
  dmrsPositions: [1, 4],
  evmPercent: [0, 50],
  grantDelaySlots: [0, 100],
  fairnessSlots: [2, 100_000],
  ollaStepDb: [0, 5],
  harqProcesses: [1, 32],
  harqAttempts: [1, 16],
  harqRoundTripSlots: [1, 100],
  sendingPorts: [1, 4],
  analogueBeams: [1, 64],
  targetBler: [0.001, 0.5],
  holdTurns: [0, 1],
  leastInterfererPercent: [0, 100],
  nearbySites: [60, 10_000],
  clusterSectors: [1, 2048],
  clusterPorts: 2048,
  phaseErrorDeg: [0, 180],
  controlDrops: [0, 100],
  videoMbps: [0.01, 10_000],
  framesPerSecond: [1, 1000],
  budgetSeconds: [0, 1],
  jitterSeconds: [0, 0.25],
  sizeDeviationPercent: [0, 50],
  wakeWaitSeconds: [0, 100],
  ssbPeriodSeconds: [0.005, 100],
  /** From 10 mW to 1 MW. */
  drawnPowerDbm: [10, 90],
  activeShare: [0.001, 1],
  lightLoadEfficiency: [0.5, 1],
  offeredMbps: [0.001, 100_000],
  fileMegabytes: [0.0001, 10_000],
  filesPerSlot: 100,
  p0Dbm: [-202, 24],
  positions: [2, 10_000_000],
  draws: [1, 100_000],
  precision: [0.0001, 0.5],
  seed: [0, Number.MAX_SAFE_INTEGER],
  threads: [1, 256],
  shards: 100_000,
  snrValues: 101,
  outageLevels: 16,
  titleCharacters: 200,
  figurePixels: [200, 10_000],
  /** Rounds of positions that `sampling.precision` may take. */
  rounds: 100,
  /** Of a sweep, and candidates of `optimize`. */
  sweepPoints: 1000,
  cost: [0, 1e12],
  /** In one round, over all the points of a sweep. */
  batches: 10_000_000,
  scenarioBytes: 1 << 20,
  /** Of a stored result. It is under the longest string that Node can hold. */
  resultBytes: 500e6,
  scenarioNesting: 32,
  /** Of an antenna pattern or a list of sites. */
  tableBytes: 128 << 20,
  /** Of a workbook, a KMZ or a .pafx file, once unpacked. */
  archiveBytes: 256 << 20,
  listRows: 500_000,
  /** Of a sheet in a workbook: its rows times its columns. */
  sheetCells: 20_000_000,
  /** In a folder of antenna patterns. */
  patternFiles: 20_000,
  /** Of a mast in a list or a change. */
  mastMetres: [1, 1000],
  /** Of the rasters that one key names, and of the window that is kept of them. A larger window gets coarser pixels. */
  rasterFiles: 50_000,
  terrainPixels: 32_000_000,
  terrainClutterMetres: [0, 250],
  /** Of each of a tuning's numbers. */
  tuningDb: [-100, 100],
  mapPixels: 16_000_000,
  mapStepMetres: [0.1, 100_000],
  patternAngles: 3600,
  sectors: 10_000,
  strongestInterferers: [0, 1000],
  /** From the middle of a network to its farthest site, or to the farthest corner of its area. */
  networkRadiusMetres: 500_000,
  areaCorners: [3, 1000],
  /** Without `network.area`, a point of the demand that is farther from every site is taken for a slip. */
  demandReachMetres: 100_000,
  demandPixels: 400_000_000,
  /** What a phone can report (TS 38.133, table 10.1.6.1-1). */
  rsrpDbm: [-156, -31],
  /** A map has 512 draws, of which five then lie beyond. */
  targetProbability: [0.01, 0.99],
  ssbGainDb: [-30, 30],
  /** Of one compressed array in an .npz or .mat file, once unpacked. */
  unpackedBytes: 1 << 30,
  /** Within the structs, cells and groups of one file, and the levels of those. */
  nestedArrays: 500_000,
  arrayNesting: 32,
  /** Of a file of paths: its sites, the paths of one link, and those that one place has room for. */
  pathSites: 1000,
  linkPaths: 1000,
  placePaths: 1_000_000,
  pathDelaySeconds: 0.001,
  snrDb: [-300, 300],
  /** Of `link`. Its eigenvalues are good to 14 digits, which is enough for these. */
  linkSnrDb: [-100, 100],
  linkSizes: 16,
  linkSnapshots: [1, 100_000_000],
  correlation: [0, 1],
  kFactorDb: [-50, 50],
  delaySpreadSeconds: [0, 1e-4],
  exportedSteps: [1, 100_000],
  /** Of one snapshot's arrays, over all its steps. */
  timeSeriesBytes: 1 << 28,
  exportedSnapshots: [1, 100_000_000],
} as const;

export type Bounds = readonly [least: number, most: number];
