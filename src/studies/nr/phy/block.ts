// The block of a system-level drop, for assembly/system.
import { rollup, sum } from 'd3-array';
import { antennasFields, greatestPowerDbm } from '../../../kernel/blocks/antennas.js';
import { BatchBlock, REFERENCE_LOSS_DB } from '../../../kernel/blocks/job.js';
import { TapsBlock, tapsFields } from '../../../kernel/blocks/taps.js';
import {
  address,
  block,
  choice,
  flag,
  int,
  list,
  numbering,
  optional,
  real,
  type FieldsOf,
} from '../../../kernel/bridge/declare.js';
import type { KernelInterface } from '../../../kernel/bridge/interface.js';
import type { BlockWriter } from '../../../kernel/bridge/writer.js';
import { fromDecibels } from '../../../math/portable-math.js';
import { beamGrid, cqiSinrs, etype2Sizes, openLoopPrecoders, rootsOfUnity } from '../csi/codebooks.js';
import { csiRsPoints } from '../csi/csi-rs.js';
import { CSI_KINDS } from '../csi/feedback.js';
import { type1Codebook } from '../csi/type1.js';
import { uplinkCodebook } from '../csi/uplink-codebook.js';
import { groupStarts } from '../grid.js';
import {
  csiImSamples,
  csiRsError,
  hasStep,
  keepsMatrices,
  PRECODERS,
  schedulerLimits,
  servesOwnUsers,
  shapeOf,
  SHORTLISTED_BEAMS,
  spansSamples,
  TIE_FACTOR,
  ZF_LOADING,
  type SystemSetup,
} from '../system-setup.js';
import type { DropKey } from '../population.js';
import { EXCHANGE_ARRAYS, VIEWS, type Exchange } from './phy.js';

const forEachArray = <Value>(value: (name: keyof Exchange) => Value) =>
  Object.fromEntries(EXCHANGE_ARRAYS.map((name) => [name, value(name)])) as Record<keyof Exchange, Value>;

const PanelBlock = block('PanelBlock', {
  columns: int,
  rows: int,
  halves: int,
  /** The port of each (row, column, half). */
  ports: list(int),
  beamColumns: int,
  beamRows: int,
  /** As many roots of unity as there are beams. */
  phasors: address,
});

/** As `Type1Rank` describes it. */
const Type1RankBlock = block('Type1RankBlock', {
  firstWords: list(int),
  wordsPerBeam: int,
  phases: int,
  wordColumns: list(int),
});

const Type1Block = block('Type1Block', { columns: address, ranks: list(Type1RankBlock) });

const Etype2Block = block('Etype2Block', {
  beams: int,
  ranks: list(block('Etype2RankBlock', { delays: int, kept: int })),
  /** Roots of unity: as many as there are sub-bands, and the 16 that a coefficient's phase is rounded to. */
  subbandPhasors: address,
  phases: address,
});

/** What a drop's shared memory holds. A user's room is followed by one for each of its reports, and a sector's begins with its header. */
export const Room = numbering('Room', ['servingLink', 'otherLink', 'rays', 'user', 'report', 'sector', 'sectorHeader']);

const ViewNumbers = numbering('View', VIEWS);

/** Where the host writes for the kernel. */
const ADDRESSES = {
  /** Its positions are the lanes' mobiles, each with one snapshot. */
  batch: BatchBlock,
  /** By lane: the doubles of `fieldValuesOf`, and words for its beam or its member, and its link's room. Then doubles: its turns, and its beam's gain. */
  laneFields: address,
  laneSectors: address,
  laneRooms: address,
  laneTurns: address,
  laneGains: address,
  /** Tables with a word for each link, user and beam: the address of its room. */
  linkRooms: address,
  userRooms: address,
  sectorRooms: address,
};

export type DropAddresses = Record<keyof typeof ADDRESSES, number>;

export const DropBlock = block('DropBlock', {
  taps: TapsBlock,
  ...ADDRESSES,
  firstKey: int,
  secondKey: int,
  exchange: block(
    'ExchangeBlock',
    forEachArray(() => address),
  ),
  isUplink: flag,
  interferes: flag,
  /** From the sector with the most power, at a loss of `REFERENCE_LOSS_DB`. */
  snr: real,

  /** Each analogue beam counts as a sector in the kernel, and so does a whole cluster. */
  nearbyBeams: int,
  links: int,
  subbands: int,
  points: int,
  groups: int,
  groupStarts: list(int),
  rbgs: int,
  layers: int,
  singleSymbolLayers: int,
  members: int,
  memberPorts: int,
  servesOwnUsers: flag,
  sectorPorts: int,
  mobilePorts: int,
  reports: int,
  maxRank: int,
  mostSectorUsers: int,
  mostInterferingUsers: int,
  mostInterferingLayers: int,

  /** In the uplink, by point and sub-band: its RBG counted from 1, or 0, and its share of the sub-band's PRBs. */
  pointRbgs: address,
  pointShares: address,
  /** An entry for one symbol of DM-RS, and one for two. */
  dataShares: list(real),
  greatestSinr: real,
  /** It is 0 with ideal estimates. */
  covarianceSamples: int,
  spansSamples: flag,
  /** The variance of the error in a mobile's whitened estimate from CSI-RS, or 0, and the points that share one error. */
  csiRsError: real,
  csiRsPoints: int,
  csiImSamples: int,
  precoder: choice('Precoder', PRECODERS),

  feedback: choice('Feedback', CSI_KINDS),
  keepsMatrices: flag,
  takesReports: flag,
  cqiSinrs: list(real),
  panel: optional(PanelBlock),
  type1: optional(Type1Block),
  etype2: optional(Etype2Block),
  openLoopPrecoders: address,
  /** For each rank from 1 on. */
  uplinkCodebook: list(block('UplinkRankBlock', { count: int, entries: address })),
});

export const DROP_INTERFACE: KernelInterface = {
  types: [DropBlock, Room, ViewNumbers],
  constants: { SHORTLISTED_BEAMS, TIE_FACTOR, ZF_LOADING },
};

const doubles = (writer: BlockWriter, key: string, values: () => number[]): number =>
  writer.data(key, () => Float64Array.from(values()));

const roots = (writer: BlockWriter, count: number): number =>
  doubles(writer, `roots ${count}`, () => rootsOfUnity(count));

function type1Fields(writer: BlockWriter, system: SystemSetup): FieldsOf<typeof Type1Block> {
  const { column, columnCount, ranks } = type1Codebook(system);
  return {
    columns: doubles(writer, 'codebook', () => Array.from({ length: columnCount }, (_, index) => column(index)).flat()),
    ranks: ranks.map(({ words, ...layout }) => ({ ...layout, wordColumns: words.flat() })),
  };
}

function feedbackFields(writer: BlockWriter, system: SystemSetup) {
  const [{ kind }, grid] = [system.feedback, beamGrid(system.setup.bs)];
  const isUplink = system.direction === 'uplink';
  const hasEtype2 = !isUplink && (kind === 'etype2' || kind === 'srs');
  const hasBeams = hasEtype2 || kind === 'type1';
  const uplinkWords = isUplink ? uplinkCodebook(system.powerControl.ports, system.feedback.maxRank) : [];
  return {
    feedback: kind,
    keepsMatrices: keepsMatrices(system),
    takesReports: hasStep(system, 'report'),
    cqiSinrs: cqiSinrs(system),
    panel: hasBeams ? { ...grid, phasors: roots(writer, grid.beamColumns * grid.beamRows) } : undefined,
    type1: kind === 'type1' ? type1Fields(writer, system) : undefined,
    etype2: hasEtype2
      ? {
          ...etype2Sizes(system),
          subbandPhasors: roots(writer, system.grid.subbandPrbs.length),
          phases: roots(writer, 16),
        }
      : undefined,
    openLoopPrecoders: kind === 'none' ? doubles(writer, 'open loop', () => openLoopPrecoders(system)) : 0,
    uplinkCodebook: uplinkWords.map((words, index) => ({
      count: words.length,
      entries: doubles(writer, `uplink codebook ${index}`, () => words.flat()),
    })),
  };
}

function pointFields(writer: BlockWriter, { grid: { subbandPrbs, points, places } }: SystemSetup) {
  const totals = rollup(
    places,
    (own) => sum(own, ({ prbs }) => prbs),
    ({ subband }) => subband,
  );
  function byPoint(valueOf: (place: (typeof places)[number]) => number): number[] {
    const values = new Array<number>(points * subbandPrbs.length).fill(0);
    for (const place of places) values[place.point * subbandPrbs.length + place.subband] = valueOf(place);
    return values;
  }
  return {
    pointRbgs: doubles(writer, 'RBGs', () => byPoint(({ rbg }) => rbg + 1)),
    pointShares: doubles(writer, 'shares', () => byPoint(({ prbs, subband }) => prbs / totals.get(subband)!)),
  };
}

/** In the uplink a sector takes the matrices of at most so many users of other sectors in a slot. */
const MOST_INTERFERING_USERS = 1000;

/** @param drop Its `exchange` has views of the kernel's memory. A drop is measured without it. */
export function dropFields(
  writer: BlockWriter,
  system: SystemSetup,
  addresses: DropAddresses,
  drop?: { exchange: Exchange; key: DropKey },
): FieldsOf<typeof DropBlock> {
  const [{ setup, feedback }, shape, limits] = [system, shapeOf(system), schedulerLimits(system)];
  const isUplink = system.direction === 'uplink';
  const antennas = { ...antennasFields(writer, setup, false), strongest: undefined };
  const mostInterferingUsers = isUplink ? Math.min(shape.users, MOST_INTERFERING_USERS) : 0;
  const unitLossDb = REFERENCE_LOSS_DB - setup.bs.gainDbi - setup.ms.gainDbi;
  return {
    ...shape,
    groupStarts: groupStarts(shape.points, shape.groups),
    ...limits,
    ...pointFields(writer, system),
    ...feedbackFields(writer, system),
    taps: { ...tapsFields(setup), antennas, needsEverySector: false, needsLongTerm: false, keepsEverySite: false },
    ...addresses,
    firstKey: drop?.key[0] ?? 0,
    secondKey: drop?.key[1] ?? 0,
    exchange: forEachArray((name) => drop?.exchange[name].byteOffset ?? 0),
    isUplink,
    servesOwnUsers: servesOwnUsers(system),
    interferes: setup.interference,
    snr: fromDecibels(greatestPowerDbm(setup) - unitLossDb - setup.radio.noiseDbm),
    maxRank: feedback.maxRank,
    mostInterferingUsers,
    mostInterferingLayers: isUplink
      ? Math.min(mostInterferingUsers * feedback.maxRank, shape.beams * shape.points * shape.layers)
      : (shape.links - 1) * shape.layers,
    covarianceSamples: system.estimation?.covarianceSamples ?? 0,
    spansSamples: spansSamples(system),
    csiRsError: csiRsError(system),
    csiRsPoints: csiRsPoints(system.grid),
    csiImSamples: csiImSamples(system),
    precoder: system.precoder,
  };
}
