// The block of the second stage: the sectors, and the element at each end.
import { cosDeg, pow10, sinDeg } from '../../math/portable-math.js';
import { slantsOf, type Antenna } from '../../radio/model/antenna.js';
import { antennaOf, sectorsOf, streamOf } from '../../radio/model/sectors.js';
import { keptInterferers, type Sector, type Setup } from '../../radio/model/setup.js';
import {
  address,
  block,
  choice,
  flag,
  int,
  list,
  optional,
  real,
  reals,
  type Block,
  type FieldsOf,
} from '../bridge/declare.js';
import type { BlockWriter } from '../bridge/writer.js';
import { ActivityBlock, activityFields } from './activity.js';
import { turns } from './angles.js';
import { LinksBlock, linksFields } from './links.js';

/** A tabulated cut through a pattern. Its rows run from a little before −180° to a little past 180°. */
const CutBlock = block('CutBlock', {
  stepsPerTurn: real,
  /** The row of angle 0. */
  middleRow: int,
  /** Two singles for each step: the gain, and its rise to the next step. */
  rows: address,
});

/** An array, apart from where its ports stand. Its gains are base-2 logarithms of amplitude. */
const ElementBlock = block('ElementBlock', {
  shape: choice('Shape', ['isotropic', 'parabolic', 'table']),
  parabola: optional(block('ParabolaBlock', reals('azimuthCurvature', 'elevationCurvature', 'floor'))),
  azimuthCut: optional(CutBlock),
  elevationCut: optional(CutBlock),
  slants: list(block('SlantBlock', reals('cos', 'sin'))),
  isDipole: flag,
  /** It is set for every sector if any is tilted, so that a lane's bits do not depend on the sectors in the others. */
  isTilted: flag,
  ...reals('tiltCos', 'tiltSin', 'patternTilt'),
  subarray: optional(
    block('SubarrayBlock', {
      rows: int,
      columns: int,
      ...reals('rowSpacingWavelengths', 'columnSpacingWavelengths', 'steerSin', 'steerRight'),
    }),
  ),
  /** Whether a later stage needs the part of a direction that lies along the boresight. */
  needsBoresightAxis: flag,
});

const DECLARED = block('AntennasBlock', {
  links: LinksBlock,
  /** For what all sectors share: their slants, the size of their sub-arrays, and whether any is tilted. */
  bs: ElementBlock,
  ms: ElementBlock,
  /** The amplitude is relative to that of the sector with the most power and gain. The sent one is without the gain. */
  sectors: list(
    block('SectorBlock', {
      site: int,
      stream: int,
      element: ElementBlock,
      ...reals('boresight', 'amplitude', 'sentAmplitude'),
    }),
  ),
  /** Whether the sectors' elements differ. */
  hasOwnAntennas: flag,
  /** The number of each site's first sector, and then the number of sectors. */
  firstSectors: list(int),
  /** How many interferers are kept as matrices, if not all, and which sectors they are chosen from. */
  strongest: optional(block('StrongestBlock', { count: int, activity: ActivityBlock })),
});

// With a name of its own, this type is not spelt out again in that of every later block, which would grow too long to compile.
// eslint-disable-next-line @typescript-eslint/no-empty-object-type
export interface AntennasFields extends FieldsOf<typeof DECLARED> {}
export const AntennasBlock: Block<AntennasFields> = DECLARED;

/** From decibels of power to the base-2 logarithm of amplitude. */
const logAmplitude = (decibels: number): number => (decibels * Math.LN10) / (20 * Math.LN2);

/** It keeps a gain within the range of powers of 2 that the kernel can form. */
const LEAST_GAIN_DB = -600;

function cutFields(writer: BlockWriter, gainsDb: readonly number[]): FieldsOf<typeof CutBlock> {
  const [steps, middleRow] = [gainsDb.length, Math.ceil(gainsDb.length / 2) + 1];
  const gainAt = (row: number) => logAmplitude(Math.max(gainsDb[(row - middleRow + 2 * steps) % steps], LEAST_GAIN_DB));
  const rows = () =>
    Array.from({ length: 2 * middleRow + 1 }, (_, row) => [gainAt(row), gainAt(row + 1) - gainAt(row)]);
  return {
    stepsPerTurn: steps,
    middleRow,
    rows: writer.data(`cut ${gainsDb.join()}`, () => Float32Array.from(rows().flat())),
  };
}

function elementFields(
  writer: BlockWriter,
  antenna: Antenna,
  { fading }: Setup,
  isTilted: boolean,
): FieldsOf<typeof ElementBlock> {
  const { pattern, subarray, downtiltDeg = 0, patternTiltDeg = 0 } = antenna;
  const table = pattern.kind === 'table' ? pattern : undefined;
  const curvature = (beamwidthDeg = Infinity) => logAmplitude(-12) / (turns(beamwidthDeg) * turns(beamwidthDeg));
  return {
    shape: pattern.kind,
    parabola:
      pattern.kind === 'parabolic'
        ? {
            azimuthCurvature: curvature(pattern.beamwidthDeg),
            elevationCurvature: curvature(pattern.verticalBeamwidthDeg),
            floor: logAmplitude(-pattern.floorDb),
          }
        : undefined,
    azimuthCut: table && cutFields(writer, table.gainsDb),
    elevationCut: table?.elevationGainsDb && cutFields(writer, table.elevationGainsDb),
    slants: slantsOf(antenna).map((slant) => ({ cos: cosDeg(slant), sin: sinDeg(slant) })),
    isDipole: antenna.dipole ?? false,
    isTilted,
    patternTilt: turns(patternTiltDeg),
    tiltCos: cosDeg(downtiltDeg),
    tiltSin: sinDeg(downtiltDeg),
    subarray: subarray && {
      ...subarray,
      steerSin: sinDeg(subarray.downtiltDeg),
      steerRight: 0 - cosDeg(subarray.downtiltDeg) * sinDeg(subarray.azimuthDeg ?? 0),
    },
    needsBoresightAxis: fading === 'kronecker' || antenna.positions.some(([along]) => along !== 0),
  };
}

/** A sector's power, plus the gain that its antenna has over `bs`. */
const levelDbm = (setup: Setup, sector: Sector): number =>
  sector.powerDbm + (antennaOf(setup, sector).gainDbi - setup.bs.gainDbi);

/** That level, of the sector that sends the most. */
export function greatestPowerDbm(setup: Setup): number {
  return Math.max(...sectorsOf(setup.network).map((sector) => levelDbm(setup, sector)));
}

export function antennasFields(
  writer: BlockWriter,
  setup: Setup,
  keepsEmptyTaps: boolean,
  landLinks = 0,
): AntennasFields {
  const [{ sites }, greatestDbm] = [setup.network, greatestPowerDbm(setup)];
  const count = keptInterferers(setup);
  const isTilted = sectorsOf(setup.network).some((sector) => antennaOf(setup, sector).downtiltDeg);
  const write = (antenna: Antenna) => writer.write(ElementBlock, elementFields(writer, antenna, setup, isTilted));
  const bs = write(setup.bs);
  const sectors = sites.flatMap((own, site) =>
    own.sectors.map((sector, place) => ({
      site,
      stream: streamOf(sector, place),
      element: sector.antenna ? write(antennaOf(setup, sector)) : bs,
      boresight: turns(sector.boresightDeg),
      amplitude: pow10((levelDbm(setup, sector) - greatestDbm) / 20),
      sentAmplitude: pow10((sector.powerDbm - greatestDbm) / 20),
    })),
  );
  let counted = 0;
  return {
    links: writer.write(LinksBlock, linksFields(setup, keepsEmptyTaps, landLinks)),
    bs,
    ms: elementFields(writer, setup.ms, setup, Boolean(setup.ms.downtiltDeg)),
    sectors,
    hasOwnAntennas: sectors.some(({ element }) => element !== sectors[0].element),
    firstSectors: [0, ...sites.map(({ sectors }) => (counted += sectors.length))],
    strongest: count === undefined ? undefined : { count, activity: activityFields(setup) },
  };
}
