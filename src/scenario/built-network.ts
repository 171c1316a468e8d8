// From a scenario to its sites, before and after its changes. Sites that cannot be laid out are refused here.
import { greatest, mean } from 'd3-array';
import { environmentNamed } from '../radio/environments/registry.js';
import { fromCompass, type LatLon } from '../radio/geometry/earth.js';
import { hallGrid, hallSites } from '../radio/geometry/hall.js';
import { hexagonalSites, wrapShifts } from '../radio/geometry/hexagon.js';
import { SiteIndex } from '../radio/geometry/nearby-sites.js';
import { distanceBetween, meanOf } from '../radio/geometry/polygon.js';
import { reuseBySector, reuseBySite, reuseInHall } from '../radio/geometry/reuse.js';
import type { Network, Point } from '../radio/model/setup.js';
import { applyChanges } from './changes.js';
import type { ListedSite } from './embedded.js';
import { LIMITS } from './limits.js';
import { checkAboveClutter, checkPlanningKeys, checkUnderCeiling, siteMaker } from './own-antennas.js';
import type { ParsedScenario } from './parsed.js';
import { asMetres, buildSites, locateAbout, originOf, type BuiltSite, type Locate } from './sites.js';
import { quote, refuse } from './tree.js';

export interface BuiltNetwork {
  /** As the list or the grid has them. */
  listed: BuiltSite[];
  /** After `network.changes`. */
  sites: BuiltSite[];
  /** The same for engines, with the sectors in the same order. */
  network: Network;
  origin?: LatLon;
  locate: Locate;
  /** Between neighbouring listed sites: the grid's own, or the mean distance to the nearest on another roof. */
  spacingMetres(): number;
}

export const REACH = `${LIMITS.networkRadiusMetres / 1000} km`;
const LONE_SITE_METRES = 1000;

/** Masts nearer than this share a roof, and say nothing of how far the network's cells reach. */
const SAME_ROOF_METRES = { outdoors: 50, inHall: 3 };

function meanSpacing(sites: Point[], scenario: ParsedScenario): number {
  const { minDistanceMetres } = scenario.network;
  const isHall = environmentNamed(scenario.environment).hall !== undefined;
  const leastMetres = Math.max(SAME_ROOF_METRES[isHall ? 'inHall' : 'outdoors'], 2 * minDistanceMetres);
  const index = new SiteIndex(sites);
  const nearest = sites.map((site) =>
    index
      .nearest(site, index.within(site, leastMetres).length + 1)
      .map((other) => distanceBetween(site, sites[other]))
      .find((metres) => metres >= leastMetres),
  );
  return mean(nearest) ?? LONE_SITE_METRES;
}

function checkSites(scenario: ParsedScenario, key: string, sites: BuiltSite[]): void {
  const fault = (advice: string) => refuse(scenario.written, key, advice);
  const sectors = sites.flatMap((site) => site.sectors).length;
  if (sectors > LIMITS.sectors) throw fault(`It makes ${sectors} sectors, and the limit is ${LIMITS.sectors}.`);
  const middle = meanOf(sites);
  // A site on the far side of the Earth has no place on the plane, and leaves the sites without a middle.
  const farthest = sites.find(({ x }) => x === Infinity) ?? greatest(sites, (site) => distanceBetween(site, middle));
  if (farthest && !(distanceBetween(farthest, middle) <= LIMITS.networkRadiusMetres)) {
    throw fault(
      `Its sites must lie within ${REACH} of their middle. Look for a mistyped coordinate, first at ${quote(farthest.name)}.`,
    );
  }
  // A file of paths may have a mast's antennas at several heights.
  if (!scenario.pathsFile && new Set(sites.map(({ x, y }) => `${x} ${y}`)).size < sites.length)
    throw fault('Two sites stand in one place.');
}

/** A site's stream is its number in the file of paths. */
function checkTraced({ written }: ParsedScenario, listed: BuiltSite[], sites: BuiltSite[]): void {
  const stray = sites.find(
    ({ stream, name, x, y }) => listed[stream]?.name !== name || distanceBetween(listed[stream], { x, y }) > 0,
  );
  if (stray)
    throw refuse(
      written,
      'network.changes',
      `It adds or moves ${quote(stray.name)}, and channel.file has no paths from there.`,
    );
}

function inThirds(scenario: ParsedScenario, sites: BuiltSite[]): BuiltSite[] {
  if (sites.every(({ sectors }) => sectors.length % 3 === 0)) return sites.map(reuseBySector);
  const fault = (advice: string) => refuse(scenario.written, 'network.reuse', advice);
  const { siteDistanceMetres, wrapAround } = scenario.network;
  if (siteDistanceMetres === undefined) throw fault('It needs three or six sectors at every site of the file.');
  if (scenario.network.sites === 'hall') return reuseInHall(sites, siteDistanceMetres);
  if (wrapAround) {
    throw fault(
      'Sites of one sector take the thirds in a pattern that does not wrap. Set network.wrapAround to false.',
    );
  }
  return sites.map((site) => reuseBySite(site, siteDistanceMetres));
}

/** The sites of an unchanged grid need no names or streams, since theirs follow from their order. */
const bareSites = (sites: BuiltSite[], powerDbm: number): Network['sites'] =>
  sites.map(({ x, y, sectors }) => ({
    x,
    y,
    sectors: sectors.map(({ boresightDeg, band }) => ({ boresightDeg, powerDbm, ...(band !== undefined && { band }) })),
  }));

/** The sites of a list, of the hexagonal grid or of a hall, in the one form of a list. */
function placesOf({ network, listedSites, written }: ParsedScenario): ListedSite[] {
  if (listedSites) return listedSites;
  const [count, siteDistance] = [network.sites, network.siteDistanceMetres!];
  if (typeof count === 'number') return hexagonalSites(count, siteDistance, 0).map(({ x, y }) => ({ x, y }));
  const grid = hallGrid(network.hallLengthMetres!, network.hallWidthMetres!, siteDistance);
  const sectors = grid.columns * grid.rows * network.sectors!;
  if (sectors > LIMITS.sectors) {
    throw refuse(
      written,
      'network.siteDistance',
      `That puts ${sectors} sectors in the hall, and the limit is ${LIMITS.sectors}.`,
    );
  }
  // The same turn takes a bearing to a boresight, and back.
  return hallSites(grid, siteDistance, 0, network.sectors!).map((site) => ({
    ...site,
    sectors: site.sectors.map(({ boresightDeg }) => ({ azimuthDeg: fromCompass(boresightDeg) })),
  }));
}

export function buildNetwork(scenario: ParsedScenario): BuiltNetwork {
  const { sites: count, sectors, siteDistanceMetres, wrapAround, reuse, changes } = scenario.network;
  if (wrapAround && count === 1) throw refuse(scenario.written, 'network.wrapAround', 'It needs 7 or 19 sites.');
  const origin = originOf(scenario.listedSites);
  const locate = origin ? locateAbout(origin) : asMetres;
  const placed = buildSites(placesOf(scenario), locate, sectors!);
  checkSites(scenario, 'network.sites', placed);
  const listed = reuse === 3 ? inThirds(scenario, placed) : placed;
  const sites = applyChanges(listed, scenario, locate);
  if (changes) checkSites(scenario, 'network.changes', sites);
  if (scenario.pathsFile) checkTraced(scenario, listed, sites);
  checkPlanningKeys(scenario, [...listed, ...sites]);
  checkAboveClutter(scenario, sites);
  checkUnderCeiling(scenario, sites);
  const network = {
    sites:
      changes || scenario.listedSites ? sites.flatMap(siteMaker(scenario)) : bareSites(sites, scenario.bs.powerDbm!),
    wrapShifts: wrapAround && (count === 7 || count === 19) ? wrapShifts(count, siteDistanceMetres!) : [],
  };
  return {
    listed,
    sites,
    network,
    origin,
    locate,
    spacingMetres: () => siteDistanceMetres ?? meanSpacing(listed, scenario),
  };
}
