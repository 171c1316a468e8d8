// What the map's controls write into `network.changes`.
import { greatest, group } from 'd3-array';
import type { LatLon } from '../../radio/geometry/earth.js';
import { sectorName } from '../../radio/model/sectors.js';
import { buildNetwork } from '../../scenario/built-network.js';
import { getKey, isTree, withKey } from '../../scenario/keys.js';
import { patternsOfModel } from '../../scenario/own-antennas.js';
import { toParsed } from '../../scenario/parsed.js';
import type { Scenario } from '../../scenario/schema.js';
import type { Change } from '../../scenario/sections/planning.js';
import { onCompass } from '../../scenario/sites.js';
import { sectorFigures } from '../../studies/map/figures.js';
import { toGround, type Position } from '../../studies/map/grid.js';
import type { CoverageMap, SectorFigures } from '../../studies/map/result.js';
import { changeOf } from '../../studies/plan/candidates.js';
import { attempt } from '../state/use-reading.js';

export function changesOf(scenario: object = {}): Record<string, Change> {
  const changes = getKey(scenario, 'network.changes');
  return isTree(changes) ? (changes as Record<string, Change>) : {};
}

/** Sets some parts of one entry. Those that are undefined go, and so does an entry that is left empty. */
export function withChange<Own extends object>(scenario: Own, name: string, parts: object): Own {
  const changes = changesOf(scenario);
  const entry = Object.entries({ ...changes[name], ...parts }).filter(([, value]) => value !== undefined);
  if (entry.length > 0) return withKey(scenario, 'network.changes', { ...changes, [name]: Object.fromEntries(entry) });
  return withKey(
    scenario,
    'network.changes',
    Object.fromEntries(Object.entries(changes).filter(([own]) => own !== name)),
  );
}

export const isOff = (change?: Change): boolean => Boolean(change?.off) || change?.add === false;

/** The parts that switch an entry's site or sector on. */
export const switchedOn = ({ add }: Change): Change => ({ off: undefined, add: add === undefined ? add : true });

/** A site that was added takes the changes to its sectors with it. */
export function withoutChange(scenario: Scenario, name: string, listed: SectorFigures[]): Scenario {
  const isAdded = !listed.some(({ site }) => site === name);
  const kept = Object.entries(changesOf(scenario)).filter(
    ([own]) => own !== name && !(isAdded && own.startsWith(`${name}/`)),
  );
  return withKey(scenario, 'network.changes', Object.fromEntries(kept));
}

/** The name of the entry that changes a sector, which may go by its own name or by its site and azimuth. */
export function entryOf(
  scenario: Scenario | undefined,
  { name, site }: SectorFigures,
  listed: SectorFigures[],
): string {
  const byAzimuth = sectorName(site, listed.find((own) => own.name === name)?.azimuthDeg ?? NaN);
  return Object.hasOwn(changesOf(scenario), byAzimuth) ? byAzimuth : name;
}

/** A new sector faces the middle of the widest gap between the site's others. */
export function newSectorName(site: string, sectors: SectorFigures[]): string {
  const own = sectors.filter((sector) => sector.site === site);
  const azimuths = own.map(({ azimuthDeg }) => azimuthDeg).sort((a, b) => a - b);
  const gaps = azimuths.map((azimuthDeg, at) => onCompass(azimuths[(at + 1) % azimuths.length] - azimuthDeg) || 360);
  const widest = gaps.indexOf(Math.max(...gaps));
  let azimuthDeg = Math.round(azimuths[widest] + gaps[widest] / 2);
  while (own.some(({ name }) => name === sectorName(site, azimuthDeg))) azimuthDeg++;
  return sectorName(site, azimuthDeg);
}

/** The sectors that have the network's commonest antenna model. */
export const withUsualAntenna = (sectors: SectorFigures[]): SectorFigures[] =>
  greatest(group(sectors, ({ antenna }) => antenna).values(), ({ length }) => length)!;

/**
 * A new site with the mast and the antenna of another sector.
 * @param origin Where sites in metres were put on the Earth, if they were.
 */
export function newSite(
  { sectors, grid, scenario }: CoverageMap,
  position: Position,
  like: SectorFigures,
  origin?: LatLon,
): [string, Change] {
  const taken = [...sectors.map(({ site }) => site), ...Object.keys(changesOf(scenario))];
  let number = 1;
  while (taken.includes(`New ${number}`)) number++;
  const [{ x, y }, [longitude, latitude]] = [
    toGround(position, origin),
    position.map((degrees) => Number(degrees.toFixed(6))),
  ];
  const parsed = toParsed(scenario);
  const { own } = buildNetwork(parsed).sites.flatMap((site) => site.sectors)[like.index];
  // A change may name only a model that has a pattern.
  const values = changeOf(parsed, { ...own, antenna: patternsOfModel(parsed, own.antenna) && own.antenna });
  const place = grid.unit === 'degrees' && !origin ? { latitude, longitude } : { x: Math.round(x), y: Math.round(y) };
  return [`New ${number}`, { ...place, ...values }];
}

/** A map's sectors, and then those that are switched off, whether the list has them or a change adds them. */
export function withSectorsOff({ sectors, scenario, grid }: CoverageMap, origin?: LatLon): SectorFigures[] {
  const entries = Object.entries(changesOf(scenario));
  if (!entries.some(([, change]) => isOff(change))) return sectors;
  const parsed = toParsed(entries.reduce((own, [name, change]) => withChange(own, name, switchedOn(change)), scenario));
  // Switched on again, the sectors may break a limit.
  const built = attempt(() => buildNetwork(parsed)).value;
  const all = built
    ? sectorFigures({ scenario: parsed, built, origin: built.origin ?? origin }, new Map(), grid.west)
    : [];
  const sending = new Set(sectors.map(({ name }) => name));
  return [...sectors, ...all.filter(({ name }) => !sending.has(name))];
}
