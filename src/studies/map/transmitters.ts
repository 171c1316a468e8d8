// A network as a map computes it: groups of sectors that have one mast, one height and one band.
import { groups } from 'd3-array';
import { fastLandLinks } from '../../kernel/terrain.js';
import { cosDeg, fromDecibels, sinDeg } from '../../math/portable-math.js';
import { largeScaleOf } from '../../radio/large-scale.js';
import { antennaOf, propagationAt } from '../../radio/model/sectors.js';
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
  /** In mW, with the element's peak gain. */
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

export function transmittersOf(scenario: ParsedScenario, built: MapNetwork, land?: Land) {
  const links = land && fastLandLinks(land);
  const setup = { propagation: toPropagation(scenario), bs: sectorArray(scenario) };
  const largeScale = largeScaleOf(setup.propagation);
  const [draws, gainsOf] = [createDraws(scenario.sampling.seed, largeScale), gainTabulator()];
  const byHeight = new Map(
    [...new Set(built.network.sites.map(({ heightMetres }) => heightMetres))].map((heightMetres) => {
      const own = largeScaleOf(propagationAt(setup, { heightMetres }));
      return [heightMetres, { dropMetres: own.dropMetres, losses: tabulateLosses(own) }];
    }),
  );
  const byPlace = new Map(built.sites.map((site) => [`${site.x} ${site.y}`, site]));
  let index = 0;
  const transmitters = built.network.sites.flatMap((site): Transmitter[] => {
    const { dropMetres, losses } = byHeight.get(site.heightMetres)!;
    const key = siteKey(scenario, built, byPlace.get(`${site.x} ${site.y}`)!);
    const own = draws.ofSite(key, losses.shadowingsDb);
    const numbered = site.sectors.map((sector) => ({ sector, index: index++ }));
    return groups(numbered, ({ sector }) => sector.band ?? 0).map(([band, members]) => {
      const sectors = members.map(({ sector, index }): MapSector => {
        const antenna = antennaOf(setup, sector);
        const [{ boresightDeg, powerDbm }, { gainDbi, downtiltDeg = 0 }] = [sector, antenna];
        const [cos, sin, tiltCos, tiltSin] = [boresightDeg, downtiltDeg].flatMap((degrees) => [
          cosDeg(degrees),
          sinDeg(degrees),
        ]);
        return { index, power: fromDecibels(powerDbm + gainDbi), cos, sin, tiltCos, tiltSin, gains: gainsOf(antenna) };
      });
      const { x, y, heightMetres } = site;
      return { x, y, heightMetres, dropMetres, band, losses, linkTo: links?.(site), draws: own, sectors };
    });
  });
  return {
    transmitters,
    sectorCount: index,
    mobileLosses: draws.mobileLosses,
    meanMobileLossDb: largeScale.meanMobileLossDb,
  };
}
