// Received power, best server, SINR, rate and coverage on a grid, with each sector's figures.
import { sum } from 'd3-array';
import { grouped } from '../../math/numbers.js';
import { terrainCost } from '../../radio/terrain/cost.js';
import { outlineOf, planOf, type Plan } from '../../runtime/plan/plan.js';
import { numericsWarnings, type Maker, type Provenance } from '../../runtime/result.js';
import { scenarioFacts } from '../../runtime/storage/identity.js';
import type { Fact, Reducer, Spec, Study } from '../../runtime/study.js';
import { listsNamed } from '../../runtime/summary/columns.js';
import { OrderedReducer } from '../../runtime/summary/ordered-reducer.js';
import { HEADER, listsIn } from '../../runtime/summary/summary.js';
import { terrainRemarks } from '../../runtime/terrain.js';
import { putOnEarth } from '../../scenario/land.js';
import { sectorArray } from '../../scenario/own-antennas.js';
import { resolveKeys } from '../../scenario/resolve.js';
import { migrateScenario } from '../migrations.js';
import { NR } from '../nr/study.js';
import { addStrip, createLayers, ENGINE, FIRST_LISTS, listsOf, type GridTotals, type MapWork } from './engine.js';
import { areaKm2, changeBetween, sectorKeys } from './figures.js';
import { joinWarnings, layOut, type MapJob, type MapLayout } from './layout.js';
import { loadReducer, loadRunsOf, type LoadRun } from './loads.js';
import { mappedNetwork } from './mapped.js';
import { MAP_FORMAT, type CoverageMap, type MapLayers } from './result.js';
import { MOST_NEAR_SECTORS } from './tiles.js';

/** A strip takes some hundredths of a second. Its size orders the sums, so it is part of the numerics version. */
const STRIP_PIXELS = 2048;
/** Of one sector at one pixel. */
const SECTOR_COST = 75;
/** What a pixel of each scenario takes in memory: its layers, their changes, and one layer as it is written. */
const BYTES_PER_PIXEL = 72;

function workOf({ job, plans, lands, demands, grid, outline, thresholds }: MapLayout, index: number): MapWork {
  const [planned, land] = [plans[index], lands[index]];
  const { listed, sites, network } = planned.built;
  const sectors = sectorKeys(planned).length;
  return {
    ...{ ...planned, built: { listed, sites, network }, land, grid, outline, thresholds, sectors },
    keepsEverySite: job.keepsEverySite,
    seed: planned.scenario.sampling.seed,
    demand: demands[index]?.points,
    items: grid.columns * grid.rows + (demands[index]?.points.length ?? 0),
    replicates: 1,
    batchItems: STRIP_PIXELS,
    itemSize: 1,
    itemCost:
      SECTOR_COST * (job.keepsEverySite || land?.terrain ? sectors : Math.min(sectors, MOST_NEAR_SECTORS)) +
      terrainCost(land),
  };
}

function gapRemarks({ gaps }: Partial<MapLayers> = {}): string[] {
  const count = sum(gaps ?? []);
  const text = `The terrain lacks heights on the way from the server to ${grouped(count)} of ${grouped(gaps?.length ?? 0)} pixels. The pictures hatch them.`;
  return count > 0 ? [text] : [];
}

/**
 * @param runs The system-level runs, and which scenario each is of.
 * @param layers Of each scenario, once they are computed.
 */
function warningsOf(
  { remarks, lands, warnings }: MapLayout,
  runs: { index: number; warnings?: string[] }[],
  layers: MapLayers[] = [],
): string[] {
  const ofScenario = (own: string[], index: number): string[] => [
    ...own,
    ...terrainRemarks([lands[index]]),
    ...gapRemarks(layers[index]),
    ...(runs.find((run) => run.index === index)?.warnings ?? []),
  ];
  return [...joinWarnings(remarks.map((own, index) => [...new Set(ofScenario(own, index))])), ...warnings];
}

const WITHOUT_PLANNING =
  'Its checkpoint is from a release without RSRP, the rates of a lone user and targets, so this map lacks those. A new map has them.';

function reducerOf(
  layout: MapLayout,
  strips: Plan<MapWork>,
  runs: LoadRun[],
  numerics: number,
  maker: Maker,
): Reducer<CoverageMap> {
  const { plans, grid, outline, thresholds } = layout;
  const { groups, batchesPerRound } = strips;
  const stripCount = groups.at(-1)!.endBatch;
  const totals = groups.map((group): GridTotals => ({
    layers: createLayers(group.items, group),
    sums: new Map(),
    lattices: new Map(),
    service: new Map(),
  }));
  const ordered = new OrderedReducer((summary) => {
    const { groupIndex, first } = outlineOf(strips, summary[HEADER.batch]);
    addStrip(totals[groupIndex], first, listsIn(summary));
  });
  const loads = runs.map((run) => loadReducer(run, batchesPerRound, maker));
  const isStrip = (batch: number): boolean => batch % batchesPerRound < stripCount;
  const loadOf = (batch: number) => loads.find(({ endBatch }) => batch % batchesPerRound < endBatch)!;
  const isFinished = (): boolean => ordered.next === stripCount && loads.every((load) => load.isFinished());

  function assemble(made: Provenance): CoverageMap {
    const mapped = totals.map((own, index) => mappedNetwork(layout, index, own));
    const results = loads.map(({ index, result }) => ({ index, ...result(made) }));
    for (const { index, system } of results) {
      // Both lists are in the order of the sectors' indices.
      for (const [sector, { users, mbps, resourceUse }] of system.sectors.entries())
        mapped[index].sectors[sector].load = { users, mbps, resourceUse };
    }
    return {
      kind: 'map',
      complete: true,
      format: MAP_FORMAT,
      version: made.version,
      grid,
      ...(outline && { outline }),
      areaKm2: areaKm2(totals[0].sums),
      thresholds,
      ...mapped[0],
      ...(mapped.length > 1 && { against: mapped[1], change: changeBetween(mapped, plans.map(sectorKeys)) }),
      warnings: [
        ...warningsOf(
          layout,
          results,
          mapped.map(({ layers }) => layers),
        ),
        ...(totals.some((own) => own.lacksPlanning) ? [WITHOUT_PLANNING] : []),
        ...numericsWarnings(made, numerics),
      ],
    };
  }

  return {
    // Only the drops have later rounds.
    has: (batch) => (isStrip(batch) ? batch >= stripCount || ordered.has(batch) : loadOf(batch).has(batch)),
    accept: (summary) => (isStrip(summary[HEADER.batch]) ? ordered : loadOf(summary[HEADER.batch])).accept(summary),
    isFinished,
    likelyRounds: () => Math.max(1, ...loads.map((load) => load.likelyRounds())),
    result: (made) => (isFinished() ? assemble(made) : undefined),
  };
}

export function mapSpec(layout: MapLayout): Spec<CoverageMap> {
  const { job, plans, grid, outline, thresholds } = layout;
  const { groups, batchesPerRound: stripCount } = planOf(plans.map((_, index) => workOf(layout, index)));
  const runs = job.hasLoads ? loadRunsOf(job.scenarios, stripCount) : [];
  for (const { index, spec } of runs) for (const land of spec.lands ?? []) putOnEarth(land, plans[index].origin);
  const batchesPerRound = runs.at(-1)?.group.endBatch ?? stripCount;
  const strips = { groups, batchesPerRound, resultBytes: BYTES_PER_PIXEL * groups.length * groups[0].items };
  const roundKey = runs.find(({ spec }) => spec.roundKey)?.spec.roundKey;
  const drops = { groups: runs.map(({ group }) => group), batchesPerRound, hasPrecision: roundKey !== undefined };
  // The sum rises whenever either does.
  const numerics = MAP.numerics + (runs.length > 0 ? NR.numerics : 0);
  const columns = groups.map((group) => listsNamed(listsOf(group)));
  return {
    ...{ kind: MAP.kind, numerics, job, scenarios: job.scenarios, roundKey },
    unit: runs.length > 0 ? 'pixels and user-slots' : 'pixels',
    columns: [...columns, ...runs.flatMap(({ spec }) => spec.columns)],
    firstColumns: [...groups.map(() => listsNamed(FIRST_LISTS)), ...runs.flatMap(({ spec }) => spec.firstColumns!)],
    lands: [...layout.lands, ...runs.flatMap(({ spec }) => spec.lands ?? [])],
    stages: () => [{ study: MAP, plan: strips }, ...(runs.length > 0 ? [{ study: NR, plan: drops }] : [])],
    warnings: () =>
      warningsOf(
        layout,
        runs.map(({ index, spec }) => ({ index, warnings: spec.warnings() })),
      ),
    facts: (digest) => [
      ['the number of scenarios', plans.length],
      // The names of sites count here, since a site's draws follow from its name.
      ...groups.flatMap(({ scenario, built, origin, demand }): Fact[] => [
        ...scenarioFacts(
          scenario.written,
          scenario.written.files && digest(JSON.stringify([built, sectorArray(scenario), ...(demand ? [demand] : [])])),
        ),
        ['the origin', origin && `${origin.latitude},${origin.longitude}`],
      ]),
      ['the step in metres', grid.stepMetres],
      ['the least SINR in dB', thresholds.sinrDb],
      ['the least power in dBm', thresholds.powerDbm],
      ['the digest of the area', digest(JSON.stringify([grid, outline]))],
    ],
    reducer: (maker) => reducerOf(layout, strips, runs, numerics, maker),
  };
}

export const MAP: Study<MapJob, CoverageMap, MapWork> = {
  kind: 'map',
  numerics: 2,
  engine: ENGINE,
  usesKernel: false,
  threadCost: 3e8,
  read(stored) {
    const job = stored as MapJob;
    return { ...job, scenarios: job.scenarios.map((scenario) => resolveKeys(migrateScenario(scenario))) };
  },
  parse: (job) => mapSpec(layOut(job)),
  shortcut: () => ({ change: 'twice the --step', speedup: 4, price: 'The map then has a quarter of the pixels.' }),
};
