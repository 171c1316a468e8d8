// From a map's sums to each sector's figures, the network's, and the change from another network.
import { mean, median } from 'd3-array';
import { differenceOf, estimateMean, scaleEstimate } from '../../math/estimate.js';
import type { LatLon } from '../../radio/geometry/earth.js';
import { sectorsOf } from '../../radio/model/sectors.js';
import { range, sum } from '../../radio/reference/link.js';
import type { BuiltNetwork } from '../../scenario/built-network.js';
import { familyOf, sectorArray } from '../../scenario/own-antennas.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { REPLICATES } from './draws.js';
import { createLayers, SUMS, worstInterferers, type GridTotals, type SectorSums } from './engine.js';
import { toPosition } from './grid.js';
import type { CoverageMap, MappedNetwork, NetworkFigures, SectorFigures } from './result.js';
import { withGridError } from './service.js';
import { siteKey } from './transmitters.js';

const WORST_INTERFERERS = 3;

/** A scenario that is ready to be mapped. */
export interface Planned {
  scenario: ParsedScenario;
  built: BuiltNetwork;
  origin?: LatLon;
}

function servedFigures(sums: SectorSums, names: string[]) {
  const { km2, rateMbps, sinrDb, coverage } = sums;
  const meanOf = (row: Float64Array): number => sum([...row]) / (REPLICATES * km2);
  const worst = worstInterferers(sums, WORST_INTERFERERS);
  return {
    areaKm2: km2,
    capacityMbps: estimateMean([...rateMbps].map((rate) => rate / km2)),
    sinrDb: meanOf(sinrDb),
    coverage: meanOf(coverage),
    interferers: worst.map(([index, share]) => ({ name: names[index], share: share / km2 })),
  };
}

/** @param nearDeg A longitude on the map. */
export function sectorFigures(
  { scenario, built, origin }: Planned,
  sums: GridTotals['sums'],
  nearDeg: number,
): SectorFigures[] {
  const [{ bs }, { hasElevation }, shared] = [scenario, familyOf(scenario), sectorArray(scenario)];
  const [names, sent] = [
    built.sites.flatMap(({ sectors }) => sectors.map(({ name }) => name)),
    sectorsOf(built.network),
  ];
  return built.sites
    .flatMap((site) => site.sectors.map((sector) => ({ site, sector })))
    .map(({ site, sector: { name, azimuthDeg, own } }, index) => ({
      index,
      name,
      site: site.name,
      azimuthDeg,
      position: toPosition(site, origin, nearDeg),
      heightMetres: bs.heightMetres && (own.heightMetres ?? bs.heightMetres),
      tiltDeg: hasElevation ? (own.tiltDeg ?? bs.tiltDeg) : undefined,
      electricalTiltDeg: hasElevation ? (own.electricalTiltDeg ?? bs.electricalTiltDeg) : undefined,
      antenna: own.antenna,
      powerDbm: sent[index].powerDbm,
      gainDbi: sent[index].antenna?.gainDbi ?? shared.gainDbi,
      ...(sums.has(index) ? servedFigures(sums.get(index)!, names) : { areaKm2: 0, interferers: [] }),
    }));
}

export const areaKm2 = (sums: GridTotals['sums']): number => sum([...sums.values()].map(({ km2 }) => km2));

/** A sector that serves under this share of the mean area is left out of the median, or it would raise the others' weights. */
const SLIVER_SHARE = 0.1;

/**
 * How far a sector counts in the total: in full if it serves the median sector's area, and otherwise in proportion.
 * A sector with few places to serve has few users, however fast their links are.
 */
function weightAmong(served: SectorSums[]): (sector: SectorSums) => number {
  const areas = served.map(({ km2 }) => km2);
  const sliverKm2 = SLIVER_SHARE * mean(areas)!;
  const medianKm2 = median(areas.filter((km2) => km2 >= sliverKm2))!;
  return ({ km2 }) => Math.min(km2 / medianKm2, 1);
}

export function networkFigures({ sums, lattices, lacksPlanning }: GridTotals): NetworkFigures {
  const [served, km2] = [[...sums.values()], areaKm2(sums)];
  /** The sum of a figure of `SUMS` over all sectors, each times its factor. `ownMean` is what a further piece of its area would leave unchanged. */
  function total(
    name: (typeof SUMS)[number],
    factor: (own: SectorSums) => number,
    ownMean: (own: SectorSums) => number,
  ) {
    const values = range(REPLICATES).map((at) => sum(served.map((own) => factor(own) * own[name][at])));
    const first = (1 + SUMS.indexOf(name)) * REPLICATES;
    const errorOn = (lattice: number) =>
      [...sums].map(([index, own]) => {
        const row = lattices.get(index)!;
        return REPLICATES * factor(own) * (row[first + lattice] - ownMean(own) * row[lattice]);
      });
    const errors = range(REPLICATES).map((lattice) => (lacksPlanning ? 0 : sum(errorOn(lattice))));
    return withGridError(values, (lattice) => errors[lattice] - mean(errors)!);
  }
  function meanOver(name: (typeof SUMS)[number]) {
    const whole = sum(served.map((own) => mean(own[name])!)) / km2;
    return total(
      name,
      () => 1 / km2,
      () => whole,
    );
  }
  const weightOf = weightAmong(served);
  const totalMbps = total(
    'rateMbps',
    (own) => weightOf(own) / own.km2,
    // Where a sector counts in proportion to its area, its term is a sum and not a mean.
    (own) => (weightOf(own) < 1 ? 0 : mean(own.rateMbps)! / own.km2),
  );
  return {
    coverage: meanOver('coverage'),
    sinrDb: meanOver('sinrDb'),
    rateMbps: meanOver('rateMbps'),
    sectorMbps: scaleEstimate(totalMbps, 1 / sum(served.map(weightOf))),
    totalMbps,
  };
}

/** What makes each sector the same in two scenarios, in the order of their indices. */
export const sectorKeys = ({ scenario, built }: Planned): string[] =>
  built.sites.flatMap((site) =>
    site.sectors.map(({ name }) => `${siteKey(scenario, built, site)} ${name.replace(site.name, '')}`),
  );

export function changeBetween(
  [after, before]: MappedNetwork[],
  [afterKeys, beforeKeys]: string[][],
): CoverageMap['change'] {
  const layers = createLayers(after.layers.server.length);
  for (const name of ['power', 'sinr', 'rate', 'coverage', 'loss', 'rsrp', 'downlink', 'uplink', 'chance'] as const)
    layers[name] = after.layers[name]?.map((value, at) => value - before.layers[name]![at]) as Float32Array;
  const [isServed, wasServed] = [after, before].map((own) => (at: number) => own.layers.targets![at] === 0);
  layers.targets = after.layers.targets?.map((_, at) => (isServed(at) === wasServed(at) ? 0 : isServed(at) ? 1 : 2));
  const indexBefore = new Map([...beforeKeys.entries()].map(([index, key]) => [key, index] as const).reverse());
  const formerIndices = afterKeys.map((key) => indexBefore.get(key));
  layers.server = after.layers.server.map((index, at) => Number(formerIndices[index] !== before.layers.server[at]));
  const names = Object.keys(after.network) as (keyof NetworkFigures)[];
  return {
    layers,
    network: Object.fromEntries(
      names.map((name) => [name, differenceOf(after.network[name], before.network[name])]),
    ) as Record<keyof NetworkFigures, NetworkFigures['coverage']>,
    ...(after.served && before.served && { served: differenceOf(after.served, before.served) }),
  };
}
