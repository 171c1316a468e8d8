// From a scenario to its studied area. It follows from the sites before their changes, so that before and after are
// studied over the same ground.
import { least } from 'd3-array';
import type { Area } from '../radio/geometry/area.js';
import { cellFinder } from '../radio/geometry/cells.js';
import { hallWalls, type Hall } from '../radio/geometry/hall.js';
import { cellOutline, cornerDistance } from '../radio/geometry/hexagon.js';
import { SiteIndex } from '../radio/geometry/nearby-sites.js';
import { hasRoom, type PolygonArea } from '../radio/geometry/polygon-area.js';
import {
  areaOf,
  boxAround,
  contains,
  crossesItself,
  distanceBetween,
  hullOf,
  meanOf,
  voronoiCell,
} from '../radio/geometry/polygon.js';
import type { PathsFile } from '../radio/model/paths.js';
import type { Point } from '../radio/model/setup.js';
import { studyKeysOf } from '../studies/keys.js';
import { buildNetwork, REACH, type BuiltNetwork } from './built-network.js';
import { demandOn } from './demand.js';
import type { ListedSite } from './embedded.js';
import { LIMITS } from './limits.js';
import { toParsed, type ParsedScenario } from './parsed.js';
import type { AnyResolved } from './schema.js';
import { asMetres, type BuiltSite } from './sites.js';
import { refuse } from './tree.js';

export interface Ground extends BuiltNetwork {
  area: Area;
  /** The mean number of sectors at a studied site, before any change. A cell's capacity is a link's times this. */
  sectorsPerCell: number;
  hall?: Hall;
}

/** A cell that reaches this many times the network's radius beyond it counts as having no edge. */
const OPEN_CELL_RADII = 4;

/** The polygon of `network.area`, on the ground. */
export function givenOutline(scenario: ParsedScenario, { listed: sites, locate }: BuiltNetwork): Point[] | undefined {
  const { areaFile, network } = scenario;
  const corners = (areaFile?.corners ?? (network.area as number[][]))?.map(locate).map(({ x, y }) => ({ x, y }));
  if (!corners) return undefined;
  const fault = (advice: string) => refuse(scenario.written, 'network.area', advice);
  if (areaFile && areaFile.isInMetres !== (locate === asMetres)) {
    const [own, others] = areaFile.isInMetres ? ['metres of no named grid', 'degrees'] : ['degrees', 'metres'];
    throw fault(`Its polygon is in ${own}, and the sites are in ${others}. Give both in the same way.`);
  }
  const middle = meanOf(sites);
  if (!corners.every((corner) => distanceBetween(corner, middle) <= LIMITS.networkRadiusMetres)) {
    const form = locate === asMetres ? '[x, y] in metres' : '[latitude, longitude]';
    const corner = areaFile ? 'Its corners' : `Its corners are ${form}, as the sites are, and`;
    throw fault(`${corner} must lie within ${REACH} of the sites.`);
  }
  const outline = corners.filter((corner, at) => distanceBetween(corner, corners[(at + 1) % corners.length]) > 0);
  if (crossesItself(outline)) throw fault('Its edges cross. List the corners in their order round the area.');
  if (!(areaOf(outline) >= 1)) throw fault('It encloses less than a square metre.');
  return outline;
}

/**
 * The sites that the file marks. If none is marked, the sites inside the given area. If there are none, the one site
 * nearest to the middle of the area, or of the network.
 */
function studiedSites(sites: BuiltSite[], listed: ListedSite[] = [], outline?: Point[]): BuiltSite[] {
  const marked = sites.filter((_, index) => listed[index]?.study);
  const chosen = marked.length > 0 || !outline ? marked : sites.filter((site) => contains(outline, site));
  if (chosen.length > 0) return chosen;
  const middle = meanOf(outline ?? sites);
  return [least(sites, (site) => distanceBetween(site, middle))!];
}

function closedCells(scenario: ParsedScenario, sites: BuiltSite[], studied: BuiltSite[]): PolygonArea['polygons'] {
  const middle = meanOf(sites);
  const reach = (1 + OPEN_CELL_RADII) * Math.max(1, ...sites.map((site) => distanceBetween(site, middle)));
  const cellOf = cellFinder(sites, boxAround([middle], 2 * reach));
  return studied.map((site) => {
    const outline = cellOf(site);
    if (outline.every((corner) => distanceBetween(corner, middle) < reach)) {
      return { outline, centre: { x: site.x, y: site.y } };
    }
    const advice = `The cell of the studied site ${site.name} is unbounded, since sites do not surround it. Give network.area, a polygon for the mobiles, or mark an inner site in a study column.`;
    throw refuse(scenario.written, 'network.sites', advice);
  });
}

function overPolygons(
  scenario: ParsedScenario,
  built: BuiltNetwork,
  studied: BuiltSite[],
  polygons: PolygonArea['polygons'],
): Ground {
  // Mobiles keep clear of a site that is switched off too, so that they stay where they were.
  const places = new Map([...built.listed, ...built.sites].map(({ x, y }) => [`${x} ${y}`, { x, y }]));
  const area = {
    polygons,
    sites: [...places.values()],
    minDistance: scenario.network.minDistanceMetres,
    ...(typeof scenario.network.sites === 'number' && { siteDistance: scenario.network.siteDistanceMetres }),
  };
  if (!hasRoom(area)) {
    const advice = 'That leaves no room for a mobile: under a hundredth of the studied area is so far from every site.';
    throw refuse(scenario.written, 'network.minDistance', advice);
  }
  return { ...built, area, sectorsPerCell: studied.flatMap(({ sectors }) => sectors).length / studied.length };
}

/** Sites that are farther apart than this many spacings have empty land between them. */
const NEIGHBOUR_SPACINGS = 3;

/** A listed site's cell takes in the ground between it and its neighbours, and reaches half a spacing beyond them. */
function listedCell(site: Point, sites: readonly Point[], index: SiteIndex, spacingMetres: number): Point[] {
  const within = (metres: number): Point[] => index.within(site, metres).map((other) => sites[other]);
  const nearest = distanceBetween(site, sites[index.nearest(site, within(0).length + 1).at(-1)!]);
  const reach = NEIGHBOUR_SPACINGS * Math.max(nearest, spacingMetres);
  const frame = hullOf(within(reach).flatMap((own) => boxAround([own], spacingMetres / 2)));
  // A site cuts the frame only if it is less than twice as far as the frame's corners.
  return voronoiCell(site, within(2 * (reach + spacingMetres)), frame);
}

/** A drop's users are in every site's cell. */
function wholeNetwork(scenario: ParsedScenario, built: BuiltNetwork): Ground {
  const spacingMetres = built.spacingMetres();
  const index = new SiteIndex(built.listed);
  const cells = built.listed.map((site) => ({
    outline: scenario.listedSites
      ? listedCell(site, built.listed, index, spacingMetres)
      : cellOutline(site, spacingMetres),
    centre: { x: site.x, y: site.y },
  }));
  return overPolygons(scenario, built, built.listed, cells);
}

function listedGround(scenario: ParsedScenario, built: BuiltNetwork): Ground {
  const outline = givenOutline(scenario, built);
  if (!outline && studyKeysOf(scenario.written).fillsNetwork) return wholeNetwork(scenario, built);
  const studied = studiedSites(built.listed, scenario.listedSites, outline);
  return overPolygons(scenario, built, studied, outline ? [{ outline }] : closedCells(scenario, built.listed, studied));
}

function gridGround(scenario: ParsedScenario, built: BuiltNetwork): Ground {
  const { sectors = 3, wrapAround, changes, minDistanceMetres: minDistance } = scenario.network;
  const [siteDistance, sites] = [scenario.network.siteDistanceMetres!, built.listed];
  const corner = cornerDistance(siteDistance);
  if (minDistance >= corner * (1 - 1e-4)) {
    const advice = `That leaves no room for a mobile: with network.siteDistance ${scenario.written.network.siteDistance}, the cell's corners are ${corner.toFixed(1)} m from its site.`;
    throw refuse(scenario.written, 'network.minDistance', advice);
  }
  const outline = givenOutline(scenario, built);
  if (
    outline &&
    wrapAround &&
    outline.some((point) => sites.every((site) => distanceBetween(point, site) > 1.01 * corner))
  ) {
    throw refuse(scenario.written, 'network.area', "With network.wrapAround, it must lie within the grid's cells.");
  }
  if (!outline && studyKeysOf(scenario.written).fillsNetwork) return wholeNetwork(scenario, built);
  // With three or six sectors an unchanged grid repeats every 120°, so a third of the cell stands for all of it.
  const isEven = !changes && scenario.terrain.elevation === undefined && !scenario.tuning.sites;
  if (!outline && isEven && sectors > 1)
    return { ...built, area: { siteDistance, minDistance }, sectorsPerCell: sectors };
  const cell = { outline: cellOutline(sites[0], siteDistance), centre: { x: 0, y: 0 } };
  return overPolygons(scenario, built, [sites[0]], [outline ? { outline } : cell]);
}

/** No part of a hall stands for the rest, so mobiles are spread over its whole floor. */
function hallGround(scenario: ParsedScenario, built: BuiltNetwork): Ground {
  const { network, bs, written } = scenario;
  const [length, width] = [network.hallLengthMetres!, network.hallWidthMetres!];
  const walls = hallWalls(length, width);
  const outline = givenOutline(scenario, built) ?? walls;
  if (outline.some(({ x, y }) => Math.abs(x) > length / 2 || Math.abs(y) > width / 2)) {
    const advice = `It must lie within the hall, where x is within ±${length / 2} m and y within ±${width / 2} m.`;
    throw refuse(written, 'network.area', advice);
  }
  const facing = bs.pattern === 'isotropic' ? 'everywhere' : bs.tiltDeg === 90 ? 'floor' : 'boresight';
  return { ...overPolygons(scenario, built, built.listed, [{ outline }]), hall: { walls, facing } };
}

/** So that one place, or a line of them, has a frame too. */
const FRAME_MARGIN_METRES = 1;

function tracedGround(built: BuiltNetwork, { corners, sha256 }: PathsFile): Ground {
  const outline = boxAround(corners.map(asMetres), FRAME_MARGIN_METRES);
  return {
    ...built,
    area: { polygons: [{ outline }], sites: [], minDistance: 0, pathsHash: sha256 },
    sectorsPerCell: built.listed[0].sectors.length,
  };
}

/** A drop's users are then where the demand is, and the one polygon is only a frame round them. */
function withDemand(scenario: ParsedScenario, ground: Ground): Ground {
  const given = givenOutline(scenario, ground);
  const demand = demandOn(scenario, ground, given);
  if (!demand) return ground;
  const { points, cellMetres = 0 } = demand;
  const outline = given ?? boxAround([...points, ...ground.listed], cellMetres / 2 + FRAME_MARGIN_METRES);
  const area = { ...(ground.area as PolygonArea), polygons: [{ outline }], demand: { points, cellMetres } };
  if (hasRoom(area)) return { ...ground, area };
  throw refuse(scenario.written, 'network.minDistance', 'Nearly all of the demand is nearer than that to a site.');
}

export function groundOf(scenario: ParsedScenario): Ground {
  if (scenario.pathsFile) return tracedGround(buildNetwork(scenario), scenario.pathsFile);
  const over = scenario.listedSites ? listedGround : scenario.network.sites === 'hall' ? hallGround : gridGround;
  const ground = over(scenario, buildNetwork(scenario));
  return studyKeysOf(scenario.written).fillsNetwork ? withDemand(scenario, ground) : ground;
}

export const toGround = (scenario: AnyResolved): Ground => groundOf(toParsed(scenario));
