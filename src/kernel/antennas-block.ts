// The blocks of the second stage: the sectors, and each end's element.
import { slantsOf, type Antenna, type Pattern } from '../model/antenna.js';
import { cosDeg, pow10, sinDeg } from '../model/portable-math.js';
import type { Setup } from '../model/setup.js';
import type { Blocks, Fields } from './blocks.js';
import { Antennas, Cut, Element, Shape } from './layout.js';
import { linksBlock, turns } from './links-block.js';

/** From decibels of power to the base-2 logarithm of amplitude, within what the kernel can raise 2 to. */
const octaves = (decibels: number): number => (decibels * Math.LN10) / (20 * Math.LN2);
const LEAST_GAIN_DB = -600;

/** Its rows run from a little before −180° to a little past 180°. */
function cutBlock(blocks: Blocks, gainsDb: readonly number[]): number {
  const [steps, middle] = [gainsDb.length, Math.ceil(gainsDb.length / 2) + 1];
  const gainAt = (row: number) => octaves(Math.max(gainsDb[(row - middle + 2 * steps) % steps], LEAST_GAIN_DB));
  const rows = () => Array.from({ length: 2 * middle + 1 }, (_, row) => [gainAt(row), gainAt(row + 1) - gainAt(row)]);
  return blocks.block({
    [Cut.StepsPerTurn]: steps,
    [Cut.Middle]: middle,
    [Cut.Rows]: blocks.keyed(`cut ${gainsDb.join()}`, () => Float32Array.from(rows().flat())),
  });
}

function patternFields(blocks: Blocks, pattern: Pattern): Fields {
  const curvature = (beamwidthDeg = Infinity) => octaves(-12) / (turns(beamwidthDeg) * turns(beamwidthDeg));
  switch (pattern.kind) {
    case 'isotropic':
      return { [Element.Shape]: Shape.Isotropic };
    case 'parabolic':
      return {
        [Element.Shape]: Shape.Parabolic,
        [Element.AzimuthCurvature]: curvature(pattern.beamwidthDeg),
        [Element.ElevationCurvature]: curvature(pattern.verticalBeamwidthDeg),
        [Element.Floor]: octaves(-pattern.floorDb),
      };
    case 'table':
      return {
        [Element.Shape]: Shape.Table,
        [Element.AzimuthCut]: cutBlock(blocks, pattern.gainsDb),
        [Element.ElevationCut]: pattern.elevationGainsDb && cutBlock(blocks, pattern.elevationGainsDb),
      };
  }
}

function elementBlock(blocks: Blocks, antenna: Antenna, { fading }: Setup): number {
  const { subarray, downtiltDeg = 0 } = antenna;
  return blocks.block({
    ...patternFields(blocks, antenna.pattern),
    [Element.Slants]: blocks.table(slantsOf(antenna).flatMap((slant) => [cosDeg(slant), sinDeg(slant)])),
    [Element.SlantCount]: slantsOf(antenna).length,
    [Element.Dipole]: antenna.dipole,
    [Element.TiltCos]: cosDeg(downtiltDeg),
    [Element.TiltSin]: sinDeg(downtiltDeg),
    [Element.Rows]: subarray?.rows,
    [Element.Columns]: subarray?.columns,
    [Element.RowSpacing]: subarray?.rowSpacingWavelengths,
    [Element.ColumnSpacing]: subarray?.columnSpacingWavelengths,
    [Element.SteerSin]: subarray && sinDeg(subarray.downtiltDeg),
    [Element.Deep]: fading === 'kronecker' || antenna.positions.some(([along]) => along !== 0),
  });
}

export function strongestDbm({ network }: Setup): number {
  return Math.max(...network.sites.flatMap(({ sectors }) => sectors.map(({ powerDbm }) => powerDbm)));
}

export function antennasBlock(blocks: Blocks, setup: Setup): number {
  const [{ sites }, peakDbm] = [setup.network, strongestDbm(setup)];
  const sectors = sites.flatMap((site) => site.sectors);
  let counted = 0;
  return blocks.block({
    [Antennas.Links]: linksBlock(blocks, setup),
    [Antennas.Bs]: elementBlock(blocks, setup.bs, setup),
    [Antennas.Ms]: elementBlock(blocks, setup.ms, setup),
    [Antennas.FirstSectors]: blocks.table([0, ...sites.map((site) => (counted += site.sectors.length))]),
    [Antennas.Sectors]: blocks.table(
      sectors.flatMap((sector) => [turns(sector.boresightDeg), pow10((sector.powerDbm - peakDbm) / 20)]),
    ),
    [Antennas.SectorCount]: sectors.length,
    [Antennas.MostSectors]: Math.max(...sites.map((site) => site.sectors.length)),
  });
}
