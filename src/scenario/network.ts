// From a scenario to its sites and its studied area. Whatever cannot be laid out is refused here.
import { least } from 'd3-array';
import type { Area } from '../geometry/area.js';
import { fromCompass, middleOf, project, type LatLon } from '../geometry/earth.js';
import { hallGrid, hallSites, hallWalls, type Hall } from '../geometry/hall.js';
import { cellOutline, cornerDistance, evenBoresightsDeg, hexagonalSites, wrapShifts } from '../geometry/hexagon.js';
import { hasRoom, type PolygonArea } from '../geometry/polygon-area.js';
import {
  areaOf,
  boxAround,
  contains,
  crossesItself,
  distanceBetween,
  meanOf,
  voronoiCell,
} from '../geometry/polygon.js';
import { reuseBySector, reuseBySite, reuseInHall } from '../geometry/reuse.js';
import { cosDeg } from '../model/portable-math.js';
import type { Network, Point, Site } from '../model/setup.js';
import type { ListedSite } from './embedded.js';
import { LIMITS } from './limits.js';
import { toParsed, type ParsedScenario } from './parsed.js';
import type { ResolvedScenario } from './schema.js';
import { refuse } from './tree.js';

export interface Ground {
  network: Network;
  area: Area;
  /** The mean number of sectors at a studied site. A cell's capacity is a link's times this. */
  sectorsPerCell: number;
  hall?: Hall;
}

/** A cell that reaches this many times the network's radius beyond it counts as having no edge. */
const OPEN_CELL_RADII = 4;
const REACH = `${LIMITS.networkRadiusMetres / 1000} km`;

/** From a pair of coordinates, in the order and units of the sites', to the ground. */
type Locate = (pair: readonly number[]) => Point & { northDeg?: number };

const asMetres: Locate = ([x, y]) => ({ x, y });

function locatorOf(listed: ListedSite[]): Locate {
  if ('x' in listed[0]) return asMetres;
  const origin = middleOf(listed as LatLon[]);
  return ([latitude, longitude]) =>
    // The far side of the Earth would land on the plane too.
    Math.abs(latitude - origin.latitude) < 45 && cosDeg(longitude - origin.longitude) > 0
      ? project({ latitude, longitude }, origin)
      : { x: Infinity, y: Infinity };
}

function placeSites(scenario: ParsedScenario, listed: ListedSite[], locate: Locate): Site[] {
  const sites = listed.map((site): Site => {
    const { x, y, northDeg = 0 } = locate('x' in site ? [site.x, site.y] : [site.latitude, site.longitude]);
    const powerDbm = site.powerDbm ?? scenario.bs.powerDbm!;
    const sectors =
      site.sectors?.map((own) => ({
        boresightDeg: fromCompass(own.azimuthDeg - northDeg),
        powerDbm: own.powerDbm ?? powerDbm,
      })) ?? evenBoresightsDeg(scenario.network.sectors!).map((boresightDeg) => ({ boresightDeg, powerDbm }));
    return { x, y, sectors };
  });
  const fault = (advice: string) => refuse(scenario.written, 'network.sites', advice);
  const sectors = sites.flatMap((site) => site.sectors).length;
  if (sectors > LIMITS.sectors) throw fault(`It makes ${sectors} sectors, and the limit is ${LIMITS.sectors}.`);
  const middle = meanOf(sites);
  if (!sites.every((site) => distanceBetween(site, middle) <= LIMITS.networkRadiusMetres)) {
    throw fault(`Its sites must lie within ${REACH} of their middle. Look for a mistyped coordinate.`);
  }
  if (new Set(sites.map(({ x, y }) => `${x} ${y}`)).size < sites.length) throw fault('Two sites stand in one place.');
  return sites;
}

function givenOutline(scenario: ParsedScenario, sites: Site[], locate: Locate): Point[] | undefined {
  const corners = scenario.network.area?.map(locate).map(({ x, y }) => ({ x, y }));
  if (!corners) return undefined;
  const fault = (advice: string) => refuse(scenario.written, 'network.area', advice);
  const middle = meanOf(sites);
  if (!corners.every((corner) => distanceBetween(corner, middle) <= LIMITS.networkRadiusMetres)) {
    const form = locate === asMetres ? '[x, y] in metres' : '[latitude, longitude]';
    throw fault(`Its corners are ${form}, as the sites are, and must lie within ${REACH} of them.`);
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
function studiedSites(sites: Site[], listed: ListedSite[] = [], outline?: Point[]): Site[] {
  const marked = sites.filter((_, index) => listed[index]?.study);
  const chosen = marked.length > 0 || !outline ? marked : sites.filter((site) => contains(outline, site));
  if (chosen.length > 0) return chosen;
  const middle = meanOf(outline ?? sites);
  return [least(sites, (site) => distanceBetween(site, middle))!];
}

function closedCells(scenario: ParsedScenario, sites: Site[], studied: Site[]): PolygonArea['polygons'] {
  const middle = meanOf(sites);
  const reach = (1 + OPEN_CELL_RADII) * Math.max(1, ...sites.map((site) => distanceBetween(site, middle)));
  return studied.map((site) => {
    const outline = voronoiCell(site, sites, boxAround([middle], 2 * reach));
    if (outline.every((corner) => distanceBetween(corner, middle) < reach)) {
      return { outline, centre: { x: site.x, y: site.y } };
    }
    const index = sites.indexOf(site);
    const name = scenario.listedSites![index].name ?? `number ${index + 1}`;
    const advice = `The cell of the studied site ${name} is unbounded, since sites do not surround it. Give network.area, a polygon for the mobiles, or mark an inner site in a study column.`;
    throw refuse(scenario.written, 'network.sites', advice);
  });
}

function overPolygons(
  scenario: ParsedScenario,
  network: Network,
  studied: Site[],
  polygons: PolygonArea['polygons'],
): Ground {
  const area = {
    polygons,
    sites: network.sites.map(({ x, y }) => ({ x, y })),
    minDistance: scenario.network.minDistanceMetres,
    ...(typeof scenario.network.sites === 'number' && { siteDistance: scenario.network.siteDistanceMetres }),
  };
  if (!hasRoom(area)) {
    const advice = 'That leaves no room for a mobile: under a hundredth of the studied area is so far from every site.';
    throw refuse(scenario.written, 'network.minDistance', advice);
  }
  return { network, area, sectorsPerCell: studied.flatMap(({ sectors }) => sectors).length / studied.length };
}

function listedGround(scenario: ParsedScenario, listed: ListedSite[]): Ground {
  const locate = locatorOf(listed);
  const sites = placeSites(scenario, listed, locate);
  const outline = givenOutline(scenario, sites, locate);
  const studied = studiedSites(sites, listed, outline);
  const polygons = outline ? [{ outline }] : closedCells(scenario, sites, studied);
  return overPolygons(scenario, { sites, wrapShifts: [] }, studied, polygons);
}

function gridGround(scenario: ParsedScenario, count: 1 | 7 | 19): Ground {
  const { sectors = 3, wrapAround, minDistanceMetres: minDistance } = scenario.network;
  const siteDistance = scenario.network.siteDistanceMetres!;
  if (wrapAround && count === 1) throw refuse(scenario.written, 'network.wrapAround', 'It needs 7 or 19 sites.');
  const corner = cornerDistance(siteDistance);
  if (minDistance >= corner * (1 - 1e-4)) {
    const advice = `That leaves no room for a mobile: with network.siteDistance ${scenario.written.network.siteDistance}, the cell's corners are ${corner.toFixed(1)} m from its site.`;
    throw refuse(scenario.written, 'network.minDistance', advice);
  }
  const sites = hexagonalSites(count, siteDistance, scenario.bs.powerDbm!, sectors);
  const network = { sites, wrapShifts: wrapAround && count !== 1 ? wrapShifts(count, siteDistance) : [] };
  const outline = givenOutline(scenario, sites, asMetres);
  if (
    outline &&
    wrapAround &&
    outline.some((point) => sites.every((site) => distanceBetween(point, site) > 1.01 * corner))
  ) {
    throw refuse(scenario.written, 'network.area', "With network.wrapAround, it must lie within the grid's cells.");
  }
  // With three or six sectors the network repeats every 120°, so a third of the cell stands for all of it.
  if (!outline && sectors > 1) return { network, area: { siteDistance, minDistance }, sectorsPerCell: sectors };
  const cell = { outline: cellOutline(sites[0], siteDistance), centre: { x: 0, y: 0 } };
  return overPolygons(scenario, network, [sites[0]], [outline ? { outline } : cell]);
}

/** No part of a hall stands for the rest, so mobiles are spread over its whole floor. */
function hallGround(scenario: ParsedScenario): Ground {
  const { network, bs, written } = scenario;
  const [length, width, siteDistance] = [
    network.hallLengthMetres!,
    network.hallWidthMetres!,
    network.siteDistanceMetres!,
  ];
  const [grid, walls] = [hallGrid(length, width, siteDistance), hallWalls(length, width)];
  const sectors = grid.columns * grid.rows * network.sectors!;
  if (sectors > LIMITS.sectors) {
    const advice = `That puts ${sectors} sectors in the hall, and the limit is ${LIMITS.sectors}.`;
    throw refuse(written, 'network.siteDistance', advice);
  }
  const sites = hallSites(grid, siteDistance, bs.powerDbm!, network.sectors!);
  const outline = givenOutline(scenario, sites, asMetres) ?? walls;
  if (outline.some(({ x, y }) => Math.abs(x) > length / 2 || Math.abs(y) > width / 2)) {
    const advice = `It must lie within the hall, where x is within ±${length / 2} m and y within ±${width / 2} m.`;
    throw refuse(written, 'network.area', advice);
  }
  const facing = bs.pattern === 'isotropic' ? 'everywhere' : bs.tiltDeg === 90 ? 'floor' : 'boresight';
  return { ...overPolygons(scenario, { sites, wrapShifts: [] }, sites, [{ outline }]), hall: { walls, facing } };
}

function inThirds(scenario: ParsedScenario, { network: { sites }, area: { siteDistance }, hall }: Ground): Site[] {
  if (sites.every(({ sectors }) => sectors.length % 3 === 0)) return sites.map(reuseBySector);
  if (hall) return reuseInHall(sites, scenario.network.siteDistanceMetres!);
  const fault = (advice: string) => refuse(scenario.written, 'network.reuse', advice);
  if (siteDistance === undefined) throw fault('It needs three or six sectors at every site of the file.');
  if (scenario.network.wrapAround) {
    throw fault(
      'Sites of one sector take the thirds in a pattern that does not wrap. Set network.wrapAround to false.',
    );
  }
  return sites.map((site) => reuseBySite(site, siteDistance));
}

export function groundOf(scenario: ParsedScenario): Ground {
  const { sites, reuse } = scenario.network;
  const ground =
    typeof sites === 'number'
      ? gridGround(scenario, sites)
      : sites === 'hall'
        ? hallGround(scenario)
        : listedGround(scenario, scenario.listedSites!);
  return reuse === 3 ? { ...ground, network: { ...ground.network, sites: inThirds(scenario, ground) } } : ground;
}

export const toGround = (scenario: ResolvedScenario): Ground => groundOf(toParsed(scenario));
