// Applies `network.changes`. A site or sector that stays keeps its name and its random stream, whatever happens to the others.
import { distance } from 'fastest-levenshtein';
import { InputError } from '../errors.js';
import { fromCompass } from '../radio/geometry/earth.js';
import { reuseBySector } from '../radio/geometry/reuse.js';
import { hashOf, sectorName } from '../radio/model/sectors.js';
import type { OwnValues } from './embedded.js';
import { findKey, quote } from './keys.js';
import type { ParsedScenario } from './parsed.js';
import type { Change } from './sections/planning.js';
import {
  asMetres,
  buildSite,
  nameKey,
  onCompass,
  pairOf,
  type BuiltSector,
  type BuiltSite,
  type Locate,
} from './sites.js';
import { formatMeasure, measure, type Quantity } from './units.js';

/** An added site's stream follows from its name. It lies in this range, or past the listed sites if they are more. */
const FIRST_ADDED_SITE = 1000;
const ADDED_STREAMS = 4096;
/** An added sector's stream follows from its azimuth in the same way. */
const FIRST_ADDED_SECTOR = 1024;
const USUAL_SECTORS = 3;
/** A sector answers to its azimuth when that is rounded to a whole degree. */
const SAME_AZIMUTH_DEG = 0.5;

const ONLY_USED_ROWS = "The list's rows that are left out, such as those of another band, cannot be changed.";

/** One entry of `network.changes`. */
interface Entry {
  name: string;
  change: Change;
}

const keyOf = ({ name }: Entry, part?: string): string => `network.changes.${name}${part ? `.${part}` : ''}`;
const fault = (entry: Entry, advice: string) =>
  new InputError(`network.changes has ${quote(entry.name)}. ${advice}`, keyOf(entry));

/** A quantity of a change, checked against its bounds. */
function measured(entry: Entry, part: keyof Change, value = entry.change[part]): number | undefined {
  if (value === undefined) return undefined;
  const { dimension, bounds } = findKey(keyOf(entry, part));
  const number = measure(dimension!, value as Quantity, { carrierHz: NaN, bandwidthHz: NaN });
  if (number >= bounds![0] && number <= bounds![1]) return number;
  const [least, most] = bounds!.map((bound) => formatMeasure(dimension!, bound));
  throw new InputError(
    `${keyOf(entry, part)} is ${quote(value)}. It must be from ${least} to ${most}.`,
    keyOf(entry, part),
  );
}

function changedValues(entry: Entry): OwnValues {
  const values = {
    powerDbm: measured(entry, 'power'),
    heightMetres: measured(entry, 'height'),
    tiltDeg: measured(entry, 'tilt'),
    electricalTiltDeg: measured(entry, 'electricalTilt'),
    gainDbi: measured(entry, 'gain'),
    antenna: entry.change.antenna,
  };
  return Object.fromEntries(Object.entries(values).filter(([, value]) => value !== undefined));
}

const azimuthsOf = (entry: Entry): number[] =>
  [entry.change.azimuth ?? []].flat().map((own) => measured(entry, 'azimuth', own)!);

function placeOf(entry: Entry, locate: Locate): BuiltSite['place'] | undefined {
  const { x, y, latitude, longitude } = entry.change;
  const [own, other] =
    locate === asMetres
      ? [
          [x, y],
          [latitude, longitude],
        ]
      : [
          [latitude, longitude],
          [x, y],
        ];
  if ([...own, ...other].every((value) => value === undefined)) return undefined;
  if (own.includes(undefined) || other.some((value) => value !== undefined)) {
    throw fault(
      entry,
      `Its place must be ${locate === asMetres ? 'x and y' : 'latitude and longitude'}, as the sites' places are.`,
    );
  }
  return locate === asMetres
    ? { x: measured(entry, 'x')!, y: measured(entry, 'y')! }
    : { latitude: latitude!, longitude: longitude! };
}

function aim(site: BuiltSite, sector: BuiltSector, azimuthDeg: number): void {
  Object.assign(sector, { azimuthDeg: onCompass(azimuthDeg), boresightDeg: fromCompass(azimuthDeg - site.northDeg) });
}

function move(site: BuiltSite, place: BuiltSite['place'], locate: Locate): void {
  const { x, y, northDeg = 0 } = locate(pairOf(place));
  Object.assign(site, { x, y, northDeg, place });
  for (const sector of site.sectors) aim(site, sector, sector.azimuthDeg);
}

/** The site and the azimuth in a name of the form `site/azimuth`. */
function partsOf(name: string): { siteName: string; azimuthDeg?: number } {
  const [, siteName, azimuth] = /^(.+)\/(-?\d{1,3}(?:\.\d+)?)°?$/s.exec(name) ?? [];
  return siteName ? { siteName, azimuthDeg: Number(azimuth) } : { siteName: name };
}

/** The sectors that a name stands for, by the azimuths that they had before any change. */
function find(
  sites: BuiltSite[],
  listedDeg: Map<BuiltSector, number>,
  name: string,
): { site?: BuiltSite; sector?: BuiltSector } | undefined {
  const whole = sites.find((site) => site.name === name);
  if (whole) return { site: whole };
  for (const site of sites) {
    const sector = site.sectors.find((own) => own.name === name);
    if (sector) return { site, sector };
  }
  const { siteName, azimuthDeg } = partsOf(name);
  const site = sites.find((own) => own.name === siteName);
  const offDeg = (own: BuiltSector) =>
    Math.abs(onCompass((listedDeg.get(own) ?? own.azimuthDeg) - azimuthDeg! + 180) - 180);
  const sector = site?.sectors.find((own) => offDeg(own) <= SAME_AZIMUTH_DEG);
  return sector && { site, sector };
}

/** A name as the network spells it, where it differs only in case from that of one site or sector. */
function asListed(sites: BuiltSite[], entry: Entry): string {
  const names = [...new Set(sites.flatMap((site) => [site.name, ...site.sectors.map(({ name }) => name)]))];
  const { siteName } = partsOf(entry.name);
  if (names.includes(entry.name) || names.includes(siteName)) return entry.name;
  const spelled = (written: string): string[] =>
    names.filter((name) => nameKey(name) === nameKey(written)).map((name) => name + entry.name.slice(written.length));
  const alike = spelled(entry.name).length > 0 ? spelled(entry.name) : spelled(siteName);
  if (alike.length > 1) throw fault(entry, `It may be any of ${quote(alike)}. Write it as one of them.`);
  return alike[0] ?? entry.name;
}

function addSite(
  sites: BuiltSite[],
  listedCount: number,
  entry: Entry,
  scenario: ParsedScenario,
  locate: Locate,
): BuiltSite {
  const [place, { siteName, azimuthDeg }] = [placeOf(entry, locate), partsOf(entry.name)];
  if (!place) {
    const nearest = sites.map(({ name }) => name).sort((a, b) => distance(a, siteName) - distance(b, siteName));
    const leftOut = scenario.listedSites ? ` ${ONLY_USED_ROWS}` : '';
    throw fault(
      entry,
      `No site or sector has that name.${leftOut} The nearest names of sites are ${quote(nearest.slice(0, 3))}. A new site needs its place.`,
    );
  }
  const azimuths = azimuthDeg === undefined ? azimuthsOf(entry) : [azimuthDeg];
  if (azimuths.length > 0 && entry.change.sectors)
    throw fault(entry, 'Give its azimuths or its number of sectors, not both.');
  let stream = Math.max(FIRST_ADDED_SITE, listedCount) + (hashOf(siteName) % ADDED_STREAMS);
  while (sites.some((site) => site.stream === stream)) stream++;
  const listed = { ...place, sectors: azimuths.length > 0 ? azimuths.map((own) => ({ azimuthDeg: own })) : undefined };
  const site = buildSite(
    listed,
    siteName,
    stream,
    locate,
    entry.change.sectors ?? scenario.network.sectors ?? USUAL_SECTORS,
  );
  return sites[sites.push(scenario.network.reuse === 3 ? reuseBySector(site) : site) - 1];
}

function addSector(site: BuiltSite, entry: Entry, azimuthDeg: number, reuse: number): BuiltSector {
  const { add, x, latitude } = entry.change;
  if (add === undefined && x === undefined && latitude === undefined) {
    const names = site.sectors.map((sector) => sectorName(site.name, sector.azimuthDeg));
    throw fault(entry, `The sectors of that site are ${quote(names)}. To add one, give it add: true.`);
  }
  const sector: BuiltSector = {
    name: sectorName(site.name, azimuthDeg),
    stream: FIRST_ADDED_SECTOR + Math.round(onCompass(azimuthDeg)),
    azimuthDeg,
    boresightDeg: 0,
    ...(reuse === 3 && { band: site.sectors.length % 3 }),
    own: { ...site.sectors[0].own },
  };
  aim(site, sector, azimuthDeg);
  site.sectors.push(sector);
  return sector;
}

/** The sites after the changes, without what is switched off. The listed ones keep their order, and added ones follow. */
export function applyChanges(listed: BuiltSite[], scenario: ParsedScenario, locate: Locate): BuiltSite[] {
  const entries = Object.entries(scenario.network.changes ?? {}).map(([name, change]) => ({
    name: scenario.listedSites ? asListed(listed, { name, change }) : name,
    change,
  }));
  if (entries.length === 0) return listed;
  const sites = structuredClone(listed);
  const listedDeg = new Map(
    sites.flatMap(({ sectors }) => sectors.map((sector) => [sector, sector.azimuthDeg] as const)),
  );
  const off = new Set<BuiltSector | BuiltSite>();
  // A sector's own change wins over its site's, wherever it is written.
  const isOfSector = ({ name }: Entry) =>
    Number(find(sites, listedDeg, name)?.sector !== undefined || partsOf(name).azimuthDeg !== undefined);
  for (const entry of entries.toSorted((a, b) => isOfSector(a) - isOfSector(b))) {
    const [found, { siteName, azimuthDeg }, { change }] = [
      find(sites, listedDeg, entry.name),
      partsOf(entry.name),
      entry,
    ];
    if (found && change.add !== undefined)
      throw fault(entry, 'It is there already, so it cannot be added. Leave out add.');
    const known = found?.site ?? sites.find((own) => own.name === siteName);
    const site = known ?? addSite(sites, listed.length, entry, scenario, locate);
    const isNewSector = !found && azimuthDeg !== undefined;
    const sector = !isNewSector
      ? found?.sector
      : known
        ? addSector(site, entry, azimuthDeg, scenario.network.reuse)
        : site.sectors[0];
    const [targets, place, azimuths] = [sector ? [sector] : site.sectors, placeOf(entry, locate), azimuthsOf(entry)];
    if (known && change.sectors)
      throw fault(entry, 'Only a new site takes sectors. Add or switch off single sectors instead.');
    if (known && place && String(pairOf(place)) !== String(pairOf(site.place))) {
      if (sector)
        throw fault(entry, `A sector stands at its site. To move the site, give the place to ${quote(site.name)}.`);
      move(site, place, locate);
    }
    if ((known || sector) && azimuths.length > 0) {
      if (azimuths.length !== targets.length)
        throw fault(
          entry,
          `It needs an azimuth for each of its sectors, of which it has ${targets.length}. To turn one, name it, such as ${quote(site.sectors[0].name)}.`,
        );
      targets.forEach((target, at) => aim(site, target, azimuths[at]));
    }
    for (const target of targets) {
      // The list's gain and beamwidths are those of the antenna that is replaced.
      if (change.antenna !== undefined)
        for (const name of ['gainDbi', 'beamwidthDeg', 'verticalBeamwidthDeg'] as const) delete target.own[name];
      Object.assign(target.own, changedValues(entry));
    }
    if (change.off || change.add === false) off.add(sector ?? site);
  }
  const sending = sites
    .map((site) => ({ ...site, sectors: off.has(site) ? [] : site.sectors.filter((sector) => !off.has(sector)) }))
    .filter(({ sectors }) => sectors.length > 0);
  if (sending.length === 0)
    throw new InputError('network.changes switches off every sector. Leave one on.', 'network.changes');
  return sending;
}
