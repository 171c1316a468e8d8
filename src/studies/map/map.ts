// Takes a scenario, and perhaps another to compare it with, to a map.
import { cross, extent, range } from 'd3-array';
import { polygonContains } from 'd3-polygon';
import { InputError, MimocellError } from '../../errors.js';
import { pacer } from '../../runtime/pacer.js';
import { buildNetwork, type BuiltNetwork } from '../../scenario/built-network.js';
import { isSystemScenario } from '../../scenario/engines.js';
import { givenOutline } from '../../scenario/network.js';
import { toParsed } from '../../scenario/parsed.js';
import { farthestFrom } from '../../scenario/reach.js';
import { keysSetIn, remarksOf } from '../../scenario/remarks.js';
import { resolveKeys } from '../../scenario/resolve.js';
import type { AnyResolved, AnyScenario } from '../../scenario/schema.js';
import { VERSION } from '../../version.js';
import { areaKm2, changeBetween, networkFigures, sectorFigures, sectorKeys, type Planned } from './figures.js';
import { centreOf, gridOver, toGround, toPosition, usualExtent, type Position } from './grid.js';
import { withLoads, type SystemRunner } from './loads.js';
import { readOptions, type MapOptions } from './options.js';
import { loopsUrl } from './received.js';
import { MAP_FORMAT, type CoverageMap, type MapGrid, type MapLayers } from './result.js';
import { onTheStreet } from './street.js';
import { addSums, createLayers, stripComputer, type MapJob, type Strip, type StripTask } from './strip.js';

/** Where strips are computed. */
export interface StripPool {
  /** How many it computes at once. */
  width: number;
  compute(task: StripTask): Promise<Strip>;
  close(): Promise<unknown>;
}

export function inlinePool(job: MapJob): StripPool {
  const compute = stripComputer(job);
  return { width: 1, compute: async (task) => compute(task), close: async () => {} };
}

/** A strip takes some hundredths of a second. Its size must not depend on the threads, since it orders the sums. */
const STRIP_PIXELS = 2048;
const PREVIEW_FACTORS = [8, 4, 2];

/** The keys of fast fading, of receivers and of the sampling of a run, none of which reach a map's layers. */
const IDLE_KEYS = [
  /^(csit|outage|users\.|sampling\.(?!seed)|radio\.subbands|network\.(interferers|strongestInterferers))/,
  /^channel\.(paths|aodRange|angleSpread|fastFading)|^link\.(receiver|rankAdaptation|groupSubbands|oversampling)/,
  /^(bs|ms)\.(spacing|array|polarisation|rows|rowSpacing|positions)$|^ms\.(tilt|speed|carSpeed)$/,
];

const WITH_NR =
  "Each sector's users, carried rate and resource use come from a system-level run, whose users are indoors or on the street as the map's mobile is. The layers and capacities do not: they follow the straight line from each sector, with no beamforming or scheduling.";

const WITH_UPLINK =
  "The layers, the coverage and the capacities are the downlink's, whatever nr.direction is. Only the sectors' loads follow that key.";

/** The pixels along each side among which the farthest from a site is looked for. */
const PROBES = 33;

function farthestPixel({ built, origin }: Planned, grid: MapGrid, outline?: Position[]): number {
  const along = (count: number): number[] => range(PROBES).map((at) => Math.round((at * (count - 1)) / (PROBES - 1)));
  const places = cross(along(grid.columns), along(grid.rows), (column, row) => centreOf(grid, column, row))
    .filter((position) => !outline || polygonContains(outline, position))
    .map((position) => toGround(position, origin));
  const shifts = [{ x: 0, y: 0 }, ...built.network.wrapShifts];
  const copies = cross(built.sites, shifts, (site, shift) => ({ x: site.x + shift.x, y: site.y + shift.y }));
  return farthestFrom(copies, places);
}

function warningsOf(scenario: AnyResolved, farthestMetres: number, hasLoads: boolean): string[] {
  const remarks = remarksOf(scenario, farthestMetres);
  if (isSystemScenario(scenario)) {
    const direction = scenario.nr.direction === 'uplink' ? [WITH_UPLINK] : [];
    return [...remarks, ...(hasLoads ? [WITH_NR] : []), ...direction];
  }
  const idle = keysSetIn(scenario).filter((key) => IDLE_KEYS.some((form) => form.test(key)));
  const reason =
    'a map follows the straight line from each sector, and rates a link with independent fading and equal power on every port';
  return [
    ...remarks,
    ...(idle.length > 0 ? [`${idle.join(', ')} ${idle.length > 1 ? 'have' : 'has'} no effect here: ${reason}.`] : []),
  ];
}

function plan(given: AnyScenario | undefined, origin: Planned['origin']): Planned {
  const scenario = toParsed(resolveKeys(onTheStreet(given ?? {}, resolveKeys(given))));
  const built = buildNetwork(scenario);
  return { scenario, built, origin: built.origin ?? origin };
}

function planBoth(
  given: AnyScenario | undefined,
  against: AnyScenario | undefined,
  origin: Planned['origin'],
): Planned[] {
  const plans = [plan(given, origin)];
  try {
    if (against !== undefined) plans.push(plan(against, origin));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`In the other scenario: ${error.message}`, 'against') : error;
  }
  if (origin && plans.every(({ built }) => built.origin)) {
    throw new InputError(
      'origin places sites that are given in metres, and these have latitudes and longitudes. Leave it out.',
      'origin',
    );
  }
  if (plans.some((own) => !own.origin !== !plans[0].origin)) {
    throw new InputError(
      'One scenario has its sites in metres and the other by latitude and longitude. Give the origin of the metres.',
      'origin',
    );
  }
  return plans;
}

/** The studied area is the first scenario's `network.area`, or else the other's, or else all that either covers. */
function extentOf(plans: Planned[]) {
  const nearDeg = plans[0].origin?.longitude;
  const outlines = plans.flatMap(({ scenario, built, origin }) => {
    const outline = givenOutline(scenario, built);
    return outline ? [outline.map((corner) => toPosition(corner, origin, nearDeg))] : [];
  });
  const usual = () =>
    plans.flatMap(({ scenario, built, origin }) =>
      usualExtent(scenario, built).map((corner) => toPosition(corner, origin, nearDeg)),
    );
  const isOtherArea =
    outlines.length > 1 && outlines[0].flat().some((value, at) => !(Math.abs(value - outlines[1].flat()[at]) < 1e-7));
  const widens = ({ scenario, built }: Planned): boolean => {
    const boxOf = (own: BuiltNetwork) =>
      (['x', 'y'] as const).map((axis) => extent(usualExtent(scenario, own), (corner) => corner[axis]));
    return String(boxOf(built)) !== String(boxOf({ ...built, sites: [] }));
  };
  const isWidened = outlines.length === 0 && plans.some(widens);
  return {
    outline: outlines.at(0),
    corners: outlines.at(0) ?? usual(),
    warnings: [
      ...(isOtherArea ? ['The two scenarios have different areas. Both are mapped over that of the first.'] : []),
      ...(isWidened
        ? [
            'The map is widened to take in a new or moved site, and every figure is over that wider area. To keep one area, set network.area.',
          ]
        : []),
    ],
  };
}

async function computeGrid(
  pool: StripPool,
  scenario: number,
  grid: MapGrid,
  onStrip: (pixels: number) => Promise<void>,
): Promise<Strip> {
  const pixels = grid.columns * grid.rows;
  const [whole, running]: [Strip, Promise<Strip>[]] = [{ layers: createLayers(pixels), sums: new Map() }, []];
  for (let [done, sent] = [0, 0]; done < pixels; done += STRIP_PIXELS) {
    for (; sent < pixels && running.length < 2 * pool.width - 1; sent += STRIP_PIXELS) {
      running.push(pool.compute({ scenario, grid, first: sent, end: Math.min(sent + STRIP_PIXELS, pixels) }));
      // A failure is thrown when its strip's turn comes.
      running.at(-1)!.catch(() => {});
    }
    const strip = await running.shift()!;
    for (const name of Object.keys(whole.layers) as (keyof MapLayers)[])
      whole.layers[name].set(strip.layers[name], done);
    addSums(whole.sums, strip);
    await onStrip(strip.layers.server.length);
  }
  return whole;
}

export interface MapPlatform {
  read(url: URL): Promise<BufferSource>;
  /** @param work How many pixels, times sectors, there are to compute. */
  createPool(job: MapJob, work: number): StripPool;
  /** Without it, the sectors of a system-level scenario get no loads. */
  simulate?: SystemRunner;
}

async function loadLoops({ read }: MapPlatform): Promise<WebAssembly.Module> {
  try {
    return await WebAssembly.compile(await read(loopsUrl()));
  } catch (error) {
    throw new MimocellError(`The map's module, wasm/map.wasm, could not be loaded: ${(error as Error).message}`);
  }
}

export async function computeMap(
  given: AnyScenario | undefined,
  options: MapOptions,
  platform: MapPlatform,
): Promise<CoverageMap> {
  const { stepMetres, origin, thresholds } = readOptions(options);
  const plans = planBoth(given, options.against, origin);
  const [{ outline, corners, ...covered }, unit] = [
    extentOf(plans),
    plans[0].origin ? ('degrees' as const) : ('metres' as const),
  ];
  const finest = gridOver(corners, unit, stepMetres);
  const grids = [
    ...(options.onPreview ? PREVIEW_FACTORS : []).map((factor) => gridOver(corners, unit, factor * finest.stepMetres)),
    finest,
  ];
  const scenarios = plans.map(({ scenario }) => scenario.written);
  const [own, others = []] = plans.map((planned) =>
    warningsOf(planned.scenario.written, farthestPixel(planned, finest, outline), platform.simulate !== undefined),
  );
  const warnings = [
    ...own,
    ...others.filter((text) => !own.includes(text)).map((text) => `In the other scenario: ${text}`),
    ...covered.warnings,
  ];
  for (const warning of warnings) options.onWarning?.(warning);
  options.signal?.throwIfAborted();

  const total = plans.length * grids.reduce((count, { columns, rows }) => count + columns * rows, 0);
  const pool = platform.createPool(
    { loops: await loadLoops(platform), scenarios, origins: plans.map((own) => own.origin), outline, thresholds },
    total * sectorKeys(plans[0]).length,
  );
  const pace = pacer(options.signal);
  let done = 0;
  async function mapOn(grid: MapGrid): Promise<CoverageMap | undefined> {
    const strips: Strip[] = [];
    for (const scenario of plans.keys()) {
      strips.push(
        await computeGrid(
          pool,
          scenario,
          grid,
          (pixels) => (options.onProgress?.({ done: (done += pixels), total }), pace()),
        ),
      );
    }
    if (strips[0].sums.size === 0) return undefined;
    const mapped = strips.map(({ layers, sums }, at) => ({
      scenario: scenarios[at],
      layers,
      sectors: sectorFigures(plans[at], sums, grid.west),
      network: networkFigures(sums),
    }));
    const comparison = mapped.length > 1 && {
      against: mapped[1],
      change: changeBetween(mapped, plans.map(sectorKeys)),
    };
    return {
      kind: 'map',
      format: MAP_FORMAT,
      version: VERSION,
      grid,
      ...(outline && { outline }),
      areaKm2: areaKm2(strips[0].sums),
      thresholds,
      ...mapped[0],
      ...comparison,
      warnings,
    };
  }
  try {
    for (const grid of grids.slice(0, -1)) {
      const preview = await mapOn(grid);
      if (preview) options.onPreview!(preview);
    }
    const map = await mapOn(finest);
    if (map) return platform.simulate ? withLoads(map, platform.simulate, options.onWarning) : map;
    throw new InputError(
      `No pixel's centre lies in network.area at a step of ${finest.stepMetres} m. Take a smaller step.`,
      'step',
    );
  } finally {
    await pool.close();
  }
}
