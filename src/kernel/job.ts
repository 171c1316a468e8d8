// Lays a list of setups out for the kernel, so that they share as much work as they can.
import { portCount, type Antenna } from '../model/antenna.js';
import { fromDecibels } from '../model/portable-math.js';
import { isBound, type Setup } from '../model/setup.js';
import { antennasBlock, strongestDbm } from './antennas-block.js';
import { aligned, Blocks, tableOf, valuesOf } from './blocks.js';
import { deliveryBlock, modeBits } from './delivery-block.js';
import { Column, Field, Job, Place, Reference, Result, Spectrum, Stage } from './layout.js';
import { linksBlock } from './links-block.js';
import { spectrumFields, type Algorithms } from './spectrum-block.js';
import { tapsBlock } from './taps-block.js';

export interface JobOptions extends Algorithms {
  /** Stop after this stage, leaving no result. */
  lastStage?: Stage;
  /** Form the taps of sectors that do not matter to the capacity too. */
  everySector?: boolean;
}

/** Addresses. The scratch begins at `blocks.end`. */
export interface JobLayout {
  blocks: Blocks;
  job: number;
  places: number;
  /** Places at each position. */
  users: number;
  /** One a setup. */
  columns: number[];
}

/** Past these, single precision's angles move a rate by more than about 0.001 b/s/Hz. */
const LONGEST_WAVELENGTHS = { array: 150, firstStep: 40 };

function isLong({ positions }: Antenna): boolean {
  const reach = (count: number): number => Math.max(...positions.slice(0, count).flat().map(Math.abs));
  return reach(positions.length) > LONGEST_WAVELENGTHS.array || reach(2) > LONGEST_WAVELENGTHS.firstStep;
}

const beginsWith = (whole: Antenna, part: Antenna): boolean =>
  part.positions.every((position, index) => position.every((value, axis) => value === whole.positions[index]?.[axis]));

const entries = ({ bs, ms }: Setup): number => portCount(bs) * portCount(ms);

/** Each setup's blocks from the first stage to the fourth. Taps are formed for the largest arrays that hold its own. */
function stageBlocks(blocks: Blocks, setups: readonly Setup[], options: JobOptions): number[][] {
  const antennas = setups.map((setup) => antennasBlock(blocks, setup));
  const taps = setups.map((setup, index) => {
    const kin = setups.filter((other, at) => antennas[at] === antennas[index] && other.fading === setup.fading);
    const holders = kin.filter((other) => beginsWith(other.bs, setup.bs) && beginsWith(other.ms, setup.ms));
    const largest = holders.reduce((most, other) => (entries(other) > entries(most) ? other : most));
    return tapsBlock(blocks, largest, antennas[index], {
      everySector: options.everySector || holders.some((other) => other.interference),
      longTerm: holders.some(({ modes }) => modes.includes('covariance')),
    });
  });
  const spectra = setups.map((setup, index) => spectrumFields(blocks, setup, taps[index], options));
  const keys = spectra.map((fields) => valuesOf(fields).join());
  return setups.map((setup, index) => {
    const rx = Math.max(...setups.filter((_, at) => keys[at] === keys[index]).map(({ ms }) => portCount(ms)));
    return [
      linksBlock(blocks, setup),
      antennas[index],
      taps[index],
      blocks.block({ ...spectra[index], [Spectrum.Rx]: rx }),
    ];
  });
}

const usersAtMost = (setups: readonly Setup[]): number => Math.max(...setups.map(({ users }) => users?.count ?? 1));

/** For each snapshot: the bytes of its users' places, and then of each setup's results. */
export function snapshotBytes(setups: readonly Setup[]): number[] {
  const results = setups.map(({ modes, users }) => 8 * (Column.Size + modes.length * (users?.count ?? 0)));
  return [Field.Bytes * Place.Size * usersAtMost(setups), ...results];
}

function resultBlock(blocks: Blocks, setup: Setup, spectrum: number, columns: number, length: number): number {
  const unitLossDb = Reference.LossDb - setup.bs.gainDbi - setup.ms.gainDbi;
  return blocks.block({
    [Result.Spectrum]: spectrum,
    [Result.Rx]: portCount(setup.ms),
    [Result.Snr]: fromDecibels(strongestDbm(setup) - unitLossDb - setup.radio.noiseDbm),
    [Result.UnitLossDb]: unitLossDb,
    [Result.Modes]: modeBits(setup.modes.filter((mode) => isBound(setup, mode))),
    [Result.Delivery]: deliveryBlock(blocks, setup),
    [Result.BandShare]: setup.interferers?.bandShare ?? 1,
    [Result.Exact]: setup.fading !== 'rayleigh' && [setup.bs, setup.ms].some(isLong),
    [Result.Columns]: columns,
    [Result.ColumnLength]: length,
    [Result.UserRates]: columns + 8 * Column.Size * length,
    [Result.Doubts]: 0,
  });
}

export function layOutJob(
  setups: readonly Setup[],
  start: number,
  maxSnapshots: number,
  options: JobOptions = {},
): JobLayout {
  const blocks = new Blocks(start);
  const stages = stageBlocks(blocks, setups, options);
  const [places, ...columns] = snapshotBytes(setups).map((bytes) => blocks.reserve(bytes * maxSnapshots));
  const results = setups
    .map((_, index) => index)
    .sort((a, b) => stages[a].map((block, stage) => block - stages[b][stage]).find(Boolean) ?? 0)
    .map((index) => resultBlock(blocks, setups[index], stages[index][Stage.Spectrum], columns[index], maxSnapshots));
  const resultTable = blocks.table(results);
  const job = blocks.keyed('job', () =>
    tableOf(
      valuesOf({
        [Job.Results]: resultTable,
        [Job.ResultCount]: results.length,
        [Job.Places]: places,
        [Job.UsersPerPosition]: usersAtMost(setups),
        [Job.Scratch]: blocks.end + aligned(Job.Size * Field.Bytes),
        [Job.LastStage]: options.lastStage ?? Stage.Waterfilling,
      }),
    ),
  );
  return { blocks, job, places, users: usersAtMost(setups), columns };
}
