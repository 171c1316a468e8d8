// A network as a map computes it: groups of sectors that have one mast, one height and one band.
import { groups } from 'd3-array';
import { fastLandLinks } from '../../kernel/terrain.js';
import { cosDeg, fromDecibels, sinDeg } from '../../math/portable-math.js';
import { largeScaleOf } from '../../radio/large-scale.js';
import { antennaOf, propagationAt } from '../../radio/model/sectors.js';
import type { Site } from '../../radio/model/setup.js';
import type { Land, LinkFinder } from '../../radio/terrain/land.js';
import type { BuiltNetwork } from '../../scenario/built-network.js';
import { sectorArray } from '../../scenario/own-antennas.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { toPropagation } from '../../scenario/setup.js';
import { pairOf } from '../../scenario/sites.js';
import { createDraws, type SiteDraws } from './draws.js';
import { gainTabulator, type GainTables } from './gains.js';
import { tabulateLosses, type LossTables } from './losses.js';

/** As much of a built network as can be posted to a worker. */
export type MapNetwork = Pick<BuiltNetwork, 'listed' | 'sites' | 'network'>;

export interface MapSector {
  index: number;
  /** In mW: what it sends, and that with the element's peak gain. */
  sent: number;
  power: number;
  cos: number;
  sin: number;
  tiltCos: number;
  tiltSin: number;
  gains: GainTables;
}

export interface Transmitter {
  x: number;
  y: number;
  /** Above its ground, where that is not the scenario's usual height. */
  heightMetres?: number;
  dropMetres: number;
  band: number;
  losses: LossTables;
  /** With terrain or tuning. */
  linkTo?: LinkFinder;
  draws: SiteDraws;
  sectors: MapSector[];
}

/** What makes a site the same in two scenarios: its name, or its place if its list gives it none. */
export function siteKey(
  { listedSites }: ParsedScenario,
  { listed }: MapNetwork,
  site: { name: string; stream: number },
): string {
  const isUnnamed = listedSites?.[site.stream] && listedSites[site.stream].name === undefined;
  return isUnnamed ? pairOf(listed[site.stream].place).join() : site.name;
}

/** Gives a site its transmitters. Tables and draws are made once, whichever sites ask for them. */
export function transmitterMaker(scenario: ParsedScenario, land?: Land) {
  const links = land && fastLandLinks(land);
  const setup = { propagation: toPropagation(scenario), bs: sectorArray(scenario) };
  const largeScale = largeScaleOf(setup.propagation);
  const [draws, gainsOf] = [
    createDraws(scenario.sampling.seed, largeScale, scenario.written.targets !== undefined),
    gainTabulator(),
  ];
  const byHeight = new Map<number | undefined, Pick<Transmitter, 'dropMetres' | 'losses'>>();
  const bySite = new Map<string, SiteDraws>();
  function tablesAt(heightMetres?: number) {
    if (!byHeight.has(heightMetres)) {
      const own = largeScaleOf(propagationAt(setup, { heightMetres }));
      byHeight.set(heightMetres, { dropMetres: own.dropMetres, losses: tabulateLosses(own) });
    }
    return byHeight.get(heightMetres)!;
  }
  /** @param key The site's `siteKey`. Its sectors are numbered from `firstIndex` on. */
  function transmittersAt(site: Site, key: string, firstIndex = 0): Transmitter[] {
    const { dropMetres, losses } = tablesAt(site.heightMetres);
    const name = `${losses.shadowingsDb} ${key}`;
    const own = bySite.get(name) ?? bySite.set(name, draws.ofSite(key, losses.shadowingsDb)).get(name)!;
    const numbered = site.sectors.map((sector, place) => ({ sector, index: firstIndex + place }));
    return groups(numbered, ({ sector }) => sector.band ?? 0).map(([band, members]) => {
      const sectors = members.map(({ sector, index }): MapSector => {
        const antenna = antennaOf(setup, sector);
        const [{ boresightDeg, powerDbm }, { gainDbi, downtiltDeg = 0 }] = [sector, antenna];
        const [cos, sin, tiltCos, tiltSin] = [boresightDeg, downtiltDeg].flatMap((degrees) => [
          cosDeg(degrees),
          sinDeg(degrees),
        ]);
        const [sent, power] = [powerDbm, powerDbm + gainDbi].map(fromDecibels);
        return { index, sent, power, cos, sin, tiltCos, tiltSin, gains: gainsOf(antenna) };
      });
      const { x, y, heightMetres } = site;
      return { x, y, heightMetres, dropMetres, band, losses, linkTo: links?.(site), draws: own, sectors };
    });
  }
  return { transmittersAt, mobileLosses: draws.mobileLosses, meanMobileLossDb: largeScale.meanMobileLossDb };
}

export function transmittersOf(scenario: ParsedScenario, built: MapNetwork, land?: Land) {
  const { transmittersAt, ...mobiles } = transmitterMaker(scenario, land);
  const byPlace = new Map(built.sites.map((site) => [`${site.x} ${site.y}`, site]));
  let sectorCount = 0;
  const transmitters = built.network.sites.flatMap((site) => {
    const own = transmittersAt(site, siteKey(scenario, built, byPlace.get(`${site.x} ${site.y}`)!), sectorCount);
    sectorCount += site.sectors.length;
    return own;
  });
  return { transmitters, sectorCount, ...mobiles };
}
