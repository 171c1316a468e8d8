// A list of places for new sites, as the entries of `network.changes` that would build them.
import { greatest, groups } from 'd3-array';
import { InputError } from '../../errors.js';
import { sectorName } from '../../radio/model/sectors.js';
import { distanceBetween } from '../../radio/geometry/polygon.js';
import { REACH, type BuiltNetwork } from '../../scenario/built-network.js';
import type { ListedSite, OwnValues } from '../../scenario/embedded.js';
import { LIMITS } from '../../scenario/limits.js';
import { familyOf, patternsOfModel } from '../../scenario/own-antennas.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { modelsAt } from '../../scenario/readers/read.js';
import { parseSites } from '../../scenario/readers/sites-file.js';
import type { Change } from '../../scenario/sections/planning.js';
import { nameKey, pairOf } from '../../scenario/sites.js';
import { quote } from '../../scenario/tree.js';
import type { PointsTable } from '../prediction/predictor.js';

export type Changes = Record<string, Change>;

/** As a change writes them. An environment without elevation takes no tilt. */
export function changeOf(scenario: ParsedScenario, own: OwnValues): Change {
  const withUnit = (value: number | undefined, unit: string) => (value === undefined ? undefined : `${value} ${unit}`);
  const change = {
    antenna: scenario.network.patterns && own.antenna,
    gain: withUnit(own.gainDbi, 'dBi'),
    height: scenario.bs.heightMetres && withUnit(own.heightMetres, 'm'),
    power: withUnit(own.powerDbm, 'dBm'),
    ...(familyOf(scenario).hasElevation && { tilt: own.tiltDeg, electricalTilt: own.electricalTiltDeg }),
  };
  return Object.fromEntries(Object.entries(change).filter(([, value]) => value !== undefined));
}

/** The commonest of each value among the sectors. A gain goes with its antenna. */
function usualValues({ sites }: BuiltNetwork): OwnValues {
  const all = sites.flatMap(({ sectors }) => sectors.map(({ own }) => own));
  const commonest = <Name extends keyof OwnValues>(name: Name, among = all): OwnValues[Name] =>
    greatest(
      groups(among, (own) => own[name]),
      ([, members]) => members.length,
    )![0];
  const antenna = commonest('antenna');
  return {
    antenna,
    gainDbi: commonest(
      'gainDbi',
      all.filter((own) => own.antenna === antenna),
    ),
    heightMetres: commonest('heightMetres'),
    powerDbm: commonest('powerDbm'),
    tiltDeg: commonest('tiltDeg'),
    electricalTiltDeg: commonest('electricalTiltDeg'),
  };
}

function entriesOf(scenario: ParsedScenario, usual: OwnValues, name: string, site: ListedSite): Changes {
  const place = 'x' in site ? { x: site.x, y: site.y } : { latitude: site.latitude, longitude: site.longitude };
  const valuesOf = (own: OwnValues): Change =>
    changeOf(scenario, { ...usual, ...(own.antenna !== undefined && { gainDbi: undefined }), ...own });
  if (!site.sectors) return { [name]: { ...place, ...valuesOf(site) } };
  const sectors = site.sectors.map((sector) => [sectorName(name, sector.azimuthDeg), valuesOf({ ...site, ...sector })]);
  return {
    [name]: { ...place, azimuth: site.sectors.map(({ azimuthDeg }) => azimuthDeg) },
    ...Object.fromEntries(sectors),
  };
}

/** By each candidate's name. What it does not give, it takes from the network's commonest sector. */
export async function readCandidates(scenario: ParsedScenario, built: BuiltNetwork, table: PointsTable) {
  const { contents, name: source } = table;
  const options = { sectors: scenario.network.sectors, carrierHz: scenario.radio.carrierHz };
  const read = (crs?: string) => parseSites(contents, source, { ...options, crs });
  const plain = await read();
  const isOnGrid = built.origin && 'x' in plain.sites[0] && scenario.network.crs !== undefined;
  const { sites, warnings = [] } = isOnGrid ? await read(String(scenario.network.crs)) : plain;
  if ('x' in sites[0] === (built.origin !== undefined)) {
    const [own, others] = built.origin
      ? ['x and y', 'latitudes and longitudes']
      : ['latitudes and longitudes', 'x and y'];
    throw new InputError(`${source} has ${own}, but the sites have ${others}. Give both in the same way.`);
  }
  const usual = usualValues(built);
  const taken = new Set([...built.listed, ...built.sites].map(({ name }) => nameKey(name)));
  const candidates = new Map<string, Changes>();
  for (const [at, site] of sites.entries()) {
    const name = site.name ?? `Candidate ${at + 1}`;
    if (taken.has(nameKey(name)))
      throw new InputError(`${source} has ${quote(name)}, and another site has that name. Give each its own.`);
    taken.add(nameKey(name));
    if (!(distanceBetween(built.locate(pairOf(site)), built.sites[0]) <= LIMITS.networkRadiusMetres))
      throw new InputError(
        `${source} has ${quote(name)} over ${REACH} from the sites. Look for a mistyped coordinate, or two that are swapped.`,
      );
    candidates.set(name, entriesOf(scenario, usual, name, site));
  }
  const unknown = [...new Set(modelsAt(sites))].filter((model) => !patternsOfModel(scenario, model));
  const lacking = `${source} names the antenna models ${quote(unknown)}, which have no pattern, so those sectors take bs.pattern. Give each its file in network.patterns.`;
  return { candidates, warnings: [...warnings, ...(unknown.length > 0 ? [lacking] : [])] };
}
