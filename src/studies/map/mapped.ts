// From the totals of one scenario's strips to its part of a map.
import type { Demand } from '../../scenario/demand.js';
import { PLANNING_LAYERS, type GridTotals } from './engine.js';
import { networkFigures, sectorFigures, type Planned } from './figures.js';
import { toPosition } from './grid.js';
import type { MapLayout } from './layout.js';
import type { MapGrid, MapLayers, MappedNetwork } from './result.js';
import { sectorDemand, serviceFigures } from './service.js';

function placesOnGrid({ points }: Demand, grid: MapGrid, origin: Planned['origin']) {
  const positions = points.map((point) => toPosition(point, origin, grid.west));
  return {
    point: Float32Array.from(points, ({ index }) => index),
    column: Float32Array.from(positions, ([east]) => (east - grid.west) / grid.pixelWidth),
    row: Float32Array.from(positions, ([, north]) => (grid.north - north) / grid.pixelHeight),
  };
}

export function mappedNetwork({ plans, demands, grid }: MapLayout, index: number, totals: GridTotals): MappedNetwork {
  const [planned, points] = [plans[index], demands[index]];
  const { scenario, origin } = planned;
  const [pixels, sectors] = [grid.columns * grid.rows, sectorFigures(planned, totals.sums, grid.west)];
  const kept = Object.entries(totals.layers).filter(
    ([name]) => !totals.lacksPlanning || !PLANNING_LAYERS.some((own) => own === name),
  );
  const part = (first: number, end?: number) =>
    Object.fromEntries(kept.map(([name, values]) => [name, values.subarray(first, end)])) as unknown as MapLayers;
  const mapped = { scenario: scenario.written, layers: part(0, pixels), sectors, network: networkFigures(totals) };
  if (totals.lacksPlanning) return mapped;
  const { served, demand } = serviceFigures(scenario, totals.service);
  for (const sector of sectors) sector.demand = sectorDemand(scenario, demand.total, totals.service.get(sector.index));
  return {
    ...mapped,
    served,
    demand: { ...demand, ...(points && { layers: { ...part(pixels), ...placesOnGrid(points, grid, origin) } }) },
  };
}
