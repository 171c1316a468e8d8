// Lays a scenario out on the ground, and perhaps another to compare it with, and finds the grid of their map.
import { cross, extent, range } from 'd3-array';
import { polygonContains } from 'd3-polygon';
import { InputError } from '../../errors.js';
import { rounded, signed } from '../../math/numbers.js';
import { boxAround, distanceBetween } from '../../radio/geometry/polygon.js';
import type { Point } from '../../radio/model/setup.js';
import type { Land } from '../../radio/terrain/land.js';
import { buildNetwork, type BuiltNetwork } from '../../scenario/built-network.js';
import { demandOn, type Demand } from '../../scenario/demand.js';
import { isSystemScenario } from '../nr/scenario.js';
import { landOf, putOnEarth } from '../../scenario/land.js';
import { givenOutline } from '../../scenario/network.js';
import { toParsed } from '../../scenario/parsed.js';
import { farthestFrom } from '../../scenario/reach.js';
import { keysSetIn, remarksOf } from '../../scenario/remarks.js';
import type { AnyResolved, AnyScenario } from '../../scenario/schema.js';
import { toRadio } from '../../scenario/sections/radio.js';
import type { Planned } from './figures.js';
import { centreOf, gridOver, toGround, toPosition, usualExtent, type Position } from './grid.js';
import { readSettings, type MapSettings } from './options.js';
import type { CoverageMap, MapGrid } from './result.js';
import { rsrpOffsetDb } from './rsrp.js';
import { resolveForMap } from './street.js';
import { leastLevels } from './targets.js';

export interface MapJob extends Omit<MapSettings, 'against'> {
  /** The scenario, and perhaps the other. */
  scenarios: AnyResolved[];
  /** Whether the sectors of a system-level scenario get their loads from a run. */
  hasLoads: boolean;
  /** Whether even the far sites of a large network are computed one by one, with no floor. */
  keepsEverySite?: boolean;
}

/** The keys of fast fading, of receivers and of the sampling of a run, none of which reach a map's layers. */
const IDLE_KEYS = [
  /^(csit|outage|users\.|sampling\.(?!seed)|radio\.subbands|network\.(interferers|strongestInterferers))/,
  /^channel\.(paths|aodRange|angleSpread|fastFading)|^link\.(receiver|rankAdaptation|groupSubbands|oversampling)/,
  /^(bs|ms)\.(spacing|array|rows|rowSpacing|positions)$|^ms\.(tilt|speed|carSpeed)$/,
];

const WITH_NR =
  "Each sector's users, carried rate and resource use come from a system-level run, whose users are indoors or on the street as the map's mobile is. The layers and capacities do not: they follow the straight line from each sector, with no scheduling.";

const WITH_UPLINK =
  "The SINR, the coverage and the capacities are the downlink's, whatever nr.direction is. The sectors' loads follow that key.";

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

/** Goes through a map's scenarios, and says so if a fault is in the other one. */
export const eachScenario = <Own, Value>(scenarios: Own[], make: (scenario: Own) => Value): Value[] =>
  scenarios.map((scenario, index) => {
    try {
      return make(scenario);
    } catch (error) {
      if (index === 0 || !(error instanceof InputError)) throw error;
      throw new InputError(`In the other scenario: ${error.message}`, 'against');
    }
  });

/** The warnings of the first scenario, and then those that only the other has. */
export const joinWarnings = ([own, others = []]: string[][]): string[] => [
  ...own,
  ...others.filter((text) => !own.includes(text)).map((text) => `In the other scenario: ${text}`),
];

export function mapJob(scenario: AnyScenario = {}, { against, ...settings }: MapSettings, hasLoads = true): MapJob {
  const given = against === undefined ? [scenario] : [scenario, against];
  const scenarios = eachScenario(given, resolveForMap);
  return { ...settings, scenarios, hasLoads };
}

function planBoth(scenarios: AnyResolved[], origin: Planned['origin']): Planned[] {
  const plans = eachScenario(scenarios, (written): Planned => {
    const scenario = toParsed(written);
    const built = buildNetwork(scenario);
    return { scenario, built, origin: built.origin ?? origin };
  });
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

/** A margin of this share of its diagonal keeps the outermost homes off the map's edge. */
const DEMAND_MARGIN = 0.02;

function demandBox(demand?: Demand): Point[] {
  if (!demand) return [];
  const [corner, , opposite] = boxAround(demand.points, 0);
  return boxAround(
    [corner, opposite],
    (demand.cellMetres ?? 0) / 2 + DEMAND_MARGIN * distanceBetween(corner, opposite),
  );
}

/** Both scenarios count the demand of one studied area. */
function demandsOf(plans: Planned[]): (Demand | undefined)[] {
  const giver = plans.find(({ scenario }) => scenario.network.area !== undefined);
  const outline = giver && givenOutline(giver.scenario, giver.built)!;
  return eachScenario(plans, ({ scenario, built, origin }) => {
    const moved = outline?.map((corner) => toGround(toPosition(corner, giver!.origin), origin));
    return demandOn(scenario, built, built === giver?.built ? outline : moved);
  });
}

/** The studied area is the first scenario's `network.area`, or else the other's, or else all that either covers. */
function extentOf(plans: Planned[], demands: (Demand | undefined)[]) {
  const nearDeg = plans[0].origin?.longitude;
  const outlines = plans.flatMap(({ scenario, built, origin }) => {
    const outline = givenOutline(scenario, built);
    return outline ? [outline.map((corner) => toPosition(corner, origin, nearDeg))] : [];
  });
  const usual = () =>
    plans.flatMap(({ scenario, built, origin }, index) =>
      [...usualExtent(scenario, built), ...demandBox(demands[index])].map((corner) =>
        toPosition(corner, origin, nearDeg),
      ),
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
      ...(new Set(plans.map(({ scenario }) => JSON.stringify([scenario.targets, scenario.demandFile?.weights]))).size >
      1
        ? [
            'The two scenarios have different targets or demand, so the change in what is served is not that of the network alone.',
          ]
        : []),
      ...(isOtherArea ? ['The two scenarios have different areas. Both are mapped over that of the first.'] : []),
      ...(isWidened && !demands[0]
        ? [
            'The map is widened to take in a new or moved site, and every figure is over that wider area. To keep one area, set network.area.',
          ]
        : []),
    ],
  };
}

function hasStudiedPixel(grid: MapGrid, outline?: Position[]): boolean {
  for (let row = 0; row < grid.rows; row++) {
    for (let column = 0; column < grid.columns; column++)
      if (!outline || polygonContains(outline, centreOf(grid, column, row))) return true;
  }
  return false;
}

/** Its box holds the pixels of every grid over these corners. A grid of degrees has curved edges on the ground. */
function landOver({ scenario, built, origin }: Planned, corners: Position[]): Land | undefined {
  const along = (axis: number): number[] => {
    const [least, most] = extent(corners, (corner) => corner[axis]) as number[];
    return [least, (least + most) / 2, most];
  };
  const land = landOf(
    scenario,
    built,
    cross(along(0), along(1), (...position) => toGround(position, origin)),
  );
  putOnEarth(land, origin);
  return land;
}

/** A power over the whole band that lies under its noise was most likely meant as an RSRP. */
function powerRemarks({ scenario }: Planned, { powerDbm = Infinity }: CoverageMap['thresholds']): string[] {
  if (powerDbm >= toRadio(scenario.radio, scenario.network.reuse).noiseDbm) return [];
  const rsrpDbm = Math.round(powerDbm + rsrpOffsetDb(scenario));
  return [
    `minPower is a power over the whole band, and ${signed(rounded(powerDbm, 5))} dBm there is an RSRP of ${signed(rsrpDbm)} dBm. If you mean an RSRP, set targets.rsrp instead.`,
  ];
}

export type MapLayout = ReturnType<typeof layOut>;

export function layOut(job: MapJob) {
  const { stepMetres, origin, thresholds } = readSettings(job);
  const plans = planBoth(job.scenarios, origin);
  eachScenario(plans, ({ scenario }) => Object.keys(scenario.targets).length > 0 && leastLevels(scenario));
  const demands = demandsOf(plans);
  const { outline, corners, warnings } = extentOf(plans, demands);
  const grid = gridOver(corners, plans[0].origin ? 'degrees' : 'metres', stepMetres);
  if (!hasStudiedPixel(grid, outline)) {
    const fault = `No pixel's centre lies in network.area at a step of ${grid.stepMetres} m.`;
    throw new InputError(`${fault} Take a smaller step.`, 'step');
  }
  return {
    ...{ job, plans, grid, outline, thresholds, warnings: [...warnings, ...powerRemarks(plans[0], thresholds)] },
    /** For each scenario. */
    demands,
    lands: eachScenario(plans, (planned) => landOver(planned, corners)),
    remarks: plans.map((own, index) => [
      ...warningsOf(own.scenario.written, farthestPixel(own, grid, outline), job.hasLoads),
      ...(demands[index]?.remarks ?? []),
    ]),
    /** The grid at some times the step, if it has a pixel in the studied area. */
    coarser(factor: number): MapGrid | undefined {
      const coarse = gridOver(corners, grid.unit, factor * grid.stepMetres);
      return hasStudiedPixel(coarse, outline) ? coarse : undefined;
    },
  };
}
