// A job: the setups that an engine computes, the batch of snapshots at hand, and where the results go.
import { fromDecibels } from '../../math/portable-math.js';
import { portCount, type Antenna } from '../../radio/model/antenna.js';
import { pathsFileOf, placeLength } from '../../radio/model/paths.js';
import { isBound, type Setup } from '../../radio/model/setup.js';
import {
  address,
  block,
  bytesOf,
  flag,
  int,
  list,
  numbering,
  optional,
  real,
  type FieldsOf,
} from '../bridge/declare.js';
import { aligned, BlockWriter } from '../bridge/writer.js';
import { greatestPowerDbm } from './antennas.js';
import { DeliveryBlock, deliveryFields, modeBits, ModeChoice } from './delivery.js';
import { landTables, type LandTable } from './land.js';
import { writeStages, type SharingOptions } from './sharing.js';
import { SpectrumBlock } from './spectrum.js';

/** Amplitudes are relative to this loss, which keeps them well inside the range of single precision. */
export const REFERENCE_LOSS_DB = 100;

/** The doubles of one user's place. The index is the position's number in its replicate. */
export const Place = numbering('Place', ['x', 'y', 'index']);

/** The kernel's steps in order. The benchmark times each by stopping after it. */
export const Stage = numbering('Stage', [
  'draw',
  'antennas',
  'taps',
  'spectrum',
  'determinants',
  'eigenmodes',
  'waterfilling',
]);

/** The host writes it anew for each batch. */
export const BatchBlock = block('BatchBlock', {
  firstKey: int,
  secondKey: int,
  draws: int,
  snapshots: int,
  stratified: flag,
  /** A row of `Place` for each position and user. */
  places: address,
  /** With a user's own paths, a place of those for each of these rows. */
  paths: address,
  usersPerPosition: int,
  /** Room for a 32-bit word a snapshot, where the kernel lists the order in which it computes them. */
  order: address,
});

/** One setup. Each column is an array with a double for each snapshot, and `userRates` has one for each user too. */
const ResultBlock = block('ResultBlock', {
  spectrum: SpectrumBlock,
  rxPorts: int,
  /** From the sector with the most power, at a loss of `REFERENCE_LOSS_DB`. */
  snr: real,
  /** The loss, with the antennas' peak gains, at which the kernel's received power is 1. */
  unitLossDb: real,
  /** The modes whose rate is Shannon's bound. The others are those of `delivery`. */
  boundModes: int,
  delivery: optional(DeliveryBlock),
  bandShare: real,
  /** Whether single precision is known beforehand to be too coarse. */
  needsDouble: flag,
  sinrDb: address,
  couplingLossDb: address,
  serving: address,
  modes: list(block('ModeColumnsBlock', { mode: ModeChoice, capacity: address, userRates: address })),
});

export const JobBlock = block('JobBlock', {
  /** Those that share the most are side by side. */
  results: list(ResultBlock),
  batch: BatchBlock,
  lastStage: Stage,
});

export interface JobOptions extends SharingOptions {
  /** The least snapshots at a position. A user's own paths need room for each position. */
  draws?: number;
  /** Stop after this stage, leaving no result. */
  lastStage?: (typeof Stage.members)[number];
}

/** The addresses of one setup's columns. */
export type Columns = ReturnType<typeof reserveColumns>;

export interface JobLayout {
  writer: BlockWriter;
  job: number;
  batch: number;
  places: number;
  paths: number;
  /** The doubles from one place's paths to the next. */
  pathsLength: number;
  /** Each once. */
  lands: LandTable[];
  order: number;
  usersPerPosition: number;
  /** In step with the setups. */
  columns: Columns[];
  /** The room that the columns and places would take for a number of snapshots. */
  columnBytes(snapshots: number): number;
  /** Where the kernel's scratch begins, after all the rest. */
  scratch: number;
}

/** Past these lengths, the angles of single precision move a rate by more than about 0.001 b/s/Hz. */
const LONGEST_WAVELENGTHS = { array: 150, firstStep: 40 };

function isLong({ positions }: Antenna): boolean {
  const reach = (count: number): number => Math.max(...positions.slice(0, count).flat().map(Math.abs));
  return reach(positions.length) > LONGEST_WAVELENGTHS.array || reach(2) > LONGEST_WAVELENGTHS.firstStep;
}

/** @param column Reserves room for this many doubles for each snapshot, and returns its address. */
function reserveColumns({ modes, users }: Setup, column: (width?: number) => number) {
  return {
    sinrDb: column(),
    couplingLossDb: column(),
    serving: column(),
    modes: modes.map((mode) => ({ mode, capacity: column(), userRates: users ? column(users.count) : 0 })),
  };
}

function resultFields(
  writer: BlockWriter,
  setup: Setup,
  spectrum: number,
  columns: Columns,
): FieldsOf<typeof ResultBlock> {
  const unitLossDb = REFERENCE_LOSS_DB - setup.bs.gainDbi - setup.ms.gainDbi;
  return {
    ...columns,
    spectrum,
    rxPorts: portCount(setup.ms),
    snr: fromDecibels(greatestPowerDbm(setup) - unitLossDb - setup.radio.noiseDbm),
    unitLossDb,
    boundModes: modeBits(setup.modes.filter((mode) => isBound(setup, mode))),
    delivery: deliveryFields(writer, setup),
    bandShare: setup.interferers?.bandShare ?? 1,
    needsDouble: setup.fading !== 'rayleigh' && [setup.bs, setup.ms].some(isLong),
  };
}

/** Lays a job out from the address `start` on. */
export function layOutJob(
  setups: readonly Setup[],
  start: number,
  maxSnapshots: number,
  options: JobOptions = {},
): JobLayout {
  const writer = new BlockWriter(start);
  const snapshotBytes: number[] = [];
  const column = (width = 1): number => {
    snapshotBytes.push(Float64Array.BYTES_PER_ELEMENT * width);
    return writer.reserve(Float64Array.BYTES_PER_ELEMENT * width * maxSnapshots);
  };
  const usersPerPosition = Math.max(...setups.map(({ users }) => users?.count ?? 1));
  const lands = landTables(setups, usersPerPosition, column);
  const stages = writeStages(writer, setups, options, lands);
  const columns = setups.map((setup) => reserveColumns(setup, column));
  const results = setups
    .map((_, index) => index)
    .sort((a, b) => stages[a].map((block, stage) => block - stages[b][stage]).find(Boolean) ?? 0)
    .map((index) =>
      writer.write(ResultBlock, resultFields(writer, setups[index], stages[index].at(-1)!, columns[index])),
    );

  const places = column(Place.members.length * usersPerPosition);
  const order = column();
  const file = pathsFileOf(setups[0].propagation);
  const pathsLength = file ? placeLength(file) : 0;
  const pathsBytes = (snapshots: number): number =>
    Float64Array.BYTES_PER_ELEMENT * pathsLength * usersPerPosition * Math.ceil(snapshots / (options.draws ?? 1));
  const paths = writer.reserve(pathsBytes(maxSnapshots));
  const batch = writer.reserve(bytesOf(BatchBlock));
  const job = writer.write(JobBlock, { results, batch, lastStage: options.lastStage ?? 'waterfilling' });
  const columnBytes = (snapshots: number) =>
    snapshotBytes.reduce((total, bytes) => total + aligned(bytes * snapshots), aligned(pathsBytes(snapshots)));
  return {
    writer,
    job,
    batch,
    places,
    paths,
    pathsLength,
    lands: [...new Set(lands)].flatMap((own) => own ?? []),
    order,
    usersPerPosition,
    columns,
    columnBytes,
    scratch: writer.end,
  };
}
