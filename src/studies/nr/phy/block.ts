// The block of a system-level drop, for assembly/system.
import { activityFields } from '../../../kernel/blocks/activity.js';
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
  optional,
  real,
  type FieldsOf,
} from '../../../kernel/bridge/declare.js';
import type { KernelInterface } from '../../../kernel/bridge/interface.js';
import type { BlockWriter } from '../../../kernel/bridge/writer.js';
import { fromDecibels } from '../../../math/portable-math.js';
import { beamGrid, cqiSinrs, etype2Sizes, openLoopPrecoders, rootsOfUnity, type1Codebook } from '../csi/codebooks.js';
import { pilotsPerPrb, SINGLE_SYMBOL_LAYERS } from '../mac/overhead.js';
import {
  CSI_KINDS,
  keepsMatrices,
  PRECODERS,
  schedulerLimits,
  shapeOf,
  SHORTLISTED_BEAMS,
  TIE_FACTOR,
  totalPrbs,
  ZF_LOADING,
  type SystemSetup,
} from '../system-setup.js';
import { EXCHANGE_ARRAYS, FIELD_VALUES, type Exchange } from './phy.js';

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

/** A rank's codewords come beam by beam, and those that differ only in the phase between polarisations follow each other. */
const Type1RankBlock = block('Type1RankBlock', {
  firstBeams: int,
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

export const DropBlock = block('DropBlock', {
  taps: TapsBlock,
  /** Each user is the one snapshot at its position. */
  batch: BatchBlock,
  exchange: block(
    'ExchangeBlock',
    forEachArray(() => address),
  ),
  isUplink: flag,
  interferes: flag,
  /** From the sector with the most power, at a loss of `REFERENCE_LOSS_DB`. */
  snr: real,
  fieldValues: int,

  users: int,
  /** Each analogue beam counts as a sector here. */
  sectors: int,
  links: int,
  subbands: int,
  layers: int,
  sectorPorts: int,
  mobilePorts: int,
  reports: int,
  maxRank: int,
  /** The most layers that a sector grants over the whole band, if they differ from one sub-band to the next. */
  picks: int,
  mostSectorUsers: int,
  mostInterferingLayers: int,

  prbs: real,
  subbandPrbs: address,
  /** These two have an entry for one symbol of DM-RS, and one for two. */
  pilotsPerPrb: list(real),
  dataShares: list(real),
  greatestSinr: real,
  hasNoisyEstimates: flag,
  precoder: choice('Precoder', PRECODERS),

  feedback: choice('Feedback', CSI_KINDS),
  keepsMatrices: flag,
  cqiSinrs: list(real),
  panel: optional(PanelBlock),
  type1: optional(Type1Block),
  etype2: optional(Etype2Block),
  openLoopPrecoders: address,
});

export const DROP_INTERFACE: KernelInterface = {
  types: [DropBlock],
  constants: { SHORTLISTED_BEAMS, SINGLE_SYMBOL_LAYERS, TIE_FACTOR, ZF_LOADING },
};

const doubles = (writer: BlockWriter, key: string, values: () => number[]): number =>
  writer.data(key, () => Float64Array.from(values()));

const roots = (writer: BlockWriter, count: number): number =>
  doubles(writer, `roots ${count}`, () => rootsOfUnity(count));

function type1Fields(writer: BlockWriter, system: SystemSetup): FieldsOf<typeof Type1Block> {
  const { column, columnCount, ranks, firstBeams, phases } = type1Codebook(system);
  return {
    columns: doubles(writer, 'codebook', () => Array.from({ length: columnCount }, (_, index) => column(index)).flat()),
    ranks: ranks.map((words, index) => ({
      firstBeams: firstBeams[index],
      wordsPerBeam: words.length / firstBeams[index],
      phases: phases[index],
      wordColumns: words.flat(),
    })),
  };
}

function feedbackFields(writer: BlockWriter, system: SystemSetup) {
  const [{ kind }, grid] = [system.feedback, beamGrid(system.setup.bs)];
  const hasBeams = kind === 'type1' || kind === 'etype2';
  return {
    feedback: kind,
    keepsMatrices: keepsMatrices(system),
    cqiSinrs: cqiSinrs(system),
    panel: hasBeams ? { ...grid, phasors: roots(writer, grid.beamColumns * grid.beamRows) } : undefined,
    type1: kind === 'type1' ? type1Fields(writer, system) : undefined,
    etype2:
      kind === 'etype2'
        ? {
            ...etype2Sizes(system),
            subbandPhasors: roots(writer, system.subbandPrbs.length),
            phases: roots(writer, 16),
          }
        : undefined,
    openLoopPrecoders: kind === 'none' ? doubles(writer, 'open loop', () => openLoopPrecoders(system)) : 0,
  };
}

/** @param exchange Views of the kernel's memory. A drop is measured without them. */
export function dropFields(
  writer: BlockWriter,
  system: SystemSetup,
  batch: number,
  exchange?: Exchange,
): FieldsOf<typeof DropBlock> {
  const [{ setup, subbandPrbs, feedback }, shape, limits] = [system, shapeOf(system), schedulerLimits(system)];
  const isUplink = system.direction === 'uplink';
  const strongest = { count: shape.links - 1, activity: activityFields(setup, system.beamsPerSector) };
  const antennas = { ...antennasFields(writer, setup, false), strongest };
  const unitLossDb = REFERENCE_LOSS_DB - setup.bs.gainDbi - setup.ms.gainDbi;
  return {
    ...shape,
    sectors: shape.beams,
    ...limits,
    ...feedbackFields(writer, system),
    taps: { ...tapsFields(setup), antennas, needsEverySector: false, needsLongTerm: false, keepsEverySite: false },
    batch,
    exchange: forEachArray((name) => exchange?.[name].byteOffset ?? 0),
    isUplink,
    interferes: setup.interference,
    snr: fromDecibels(greatestPowerDbm(setup) - unitLossDb - setup.radio.noiseDbm),
    fieldValues: FIELD_VALUES,
    maxRank: feedback.maxRank,
    mostInterferingLayers: isUplink
      ? Math.min(shape.users * feedback.maxRank, shape.beams * limits.picks)
      : (shape.links - 1) * shape.layers,
    prbs: totalPrbs(system),
    subbandPrbs: doubles(writer, 'PRBs', () => subbandPrbs),
    pilotsPerPrb: [SINGLE_SYMBOL_LAYERS, SINGLE_SYMBOL_LAYERS + 1].map(pilotsPerPrb),
    hasNoisyEstimates: system.hasNoisyEstimates,
    precoder: system.precoder,
  };
}
