// The sites as a plan sees them: what each may become, what that counts as, and how it is written in a scenario.
import { rollup, sum } from 'd3-array';
import { tidy } from '../../math/numbers.js';
import { sectorName } from '../../radio/model/sectors.js';
import type { BuiltNetwork } from '../../scenario/built-network.js';
import type { OwnValues } from '../../scenario/embedded.js';
import { patternOfSector } from '../../scenario/own-antennas.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { onCompass, type BuiltSector, type BuiltSite } from '../../scenario/sites.js';
import { siteKey } from '../map/transmitters.js';
import { changeOf, type Changes } from './candidates.js';
import type { Choices, Knob } from './options.js';
import type { SectorValues } from './result.js';

/** The values of one sector that differ from those it has today. Its azimuth is a turn from where it stands. */
export type Setting = Partial<Record<Knob, number>>;

/** A candidate that is not built has no settings. */
export type SiteState = Setting[];

export interface PlanSite {
  built: BuiltSite;
  /** For its draws. */
  key: string;
  /** Of a candidate: the entries of `network.changes` that build it. */
  entries?: Changes;
  sectors: { present: Setting; choices: Choices; changeName: string }[];
}

export function planSites(
  scenario: ParsedScenario,
  built: BuiltNetwork,
  candidates: Map<string, Changes>,
  choicesAt: (site: BuiltSite, sector: BuiltSector) => Choices,
): PlanSite[] {
  const { bs } = scenario;
  const names = built.sites.flatMap(({ name, sectors }) => [name, ...sectors.map((own) => own.name)]);
  const uses = rollup(
    names,
    ({ length }) => length,
    (name) => name,
  );
  const listed = new Map(built.listed.map((site) => [site.name, site]));
  /** A name that another site or sector has too would change that one, so the sector then goes by its listed azimuth. */
  function changeNameOf(site: BuiltSite, sector: BuiltSector): string {
    if (uses.get(sector.name) === 1) return sector.name;
    const { azimuthDeg } = listed.get(site.name)?.sectors.find(({ stream }) => stream === sector.stream) ?? sector;
    return sectorName(site.name, azimuthDeg);
  }
  const presentOf = (own: OwnValues): Setting => ({
    tilt: own.tiltDeg ?? bs.tiltDeg,
    electricalTilt: own.electricalTiltDeg ?? bs.electricalTiltDeg ?? patternOfSector(scenario, own)?.pattern.tiltDeg,
    azimuth: 0,
    height: own.heightMetres ?? bs.heightMetres,
    power: own.powerDbm ?? bs.powerDbm,
  });
  return built.sites.map((site) => ({
    built: site,
    key: siteKey(scenario, built, site),
    entries: candidates.get(site.name),
    sectors: site.sectors.map((sector) => ({
      present: presentOf(sector.own),
      choices: choicesAt(site, sector),
      changeName: changeNameOf(site, sector),
    })),
  }));
}

export const presentState = ({ entries, sectors }: PlanSite): SiteState => (entries ? [] : sectors.map(() => ({})));

export const isChanged = (setting: Setting): boolean => Object.keys(setting).length > 0;

/** A new site is one change, however its sectors are set. */
export const changeCount = ({ entries }: PlanSite, state: SiteState): number =>
  entries ? Math.min(state.length, 1) : sum(state, (setting) => Number(isChanged(setting)));

const ownValuesOf = ({ tilt, electricalTilt, height, power }: Setting): OwnValues =>
  Object.fromEntries(
    Object.entries({ tiltDeg: tilt, electricalTiltDeg: electricalTilt, heightMetres: height, powerDbm: power }).filter(
      ([, value]) => value !== undefined,
    ),
  );

export const builtAs = ({ built }: PlanSite, state: SiteState): BuiltSite => ({
  ...built,
  sectors: state.map((setting, at) => {
    const sector = built.sectors[at];
    // A bearing turns clockwise, and a boresight the other way.
    const boresightDeg = sector.boresightDeg - (setting.azimuth ?? 0);
    return { ...sector, boresightDeg, own: { ...sector.own, ...ownValuesOf(setting) } };
  }),
});

/** With a compass bearing for the turn. */
export const valuesOf = ({ built }: PlanSite, sector: number, { azimuth, ...others }: Setting): SectorValues => ({
  ...others,
  ...(azimuth !== undefined && { azimuth: tidy(onCompass(built.sectors[sector].azimuthDeg + azimuth)) }),
});

/** The scenario's own changes, with those that give the sites these states. */
export function plannedChanges(
  scenario: ParsedScenario,
  own: Changes,
  sites: PlanSite[],
  states: SiteState[],
): Changes {
  const changes = { ...own };
  sites.forEach((site, index) => {
    if (states[index].length > 0) Object.assign(changes, site.entries);
    states[index].forEach((setting, at) => {
      if (!isChanged(setting)) return;
      const [{ changeName }, { azimuth }] = [site.sectors[at], valuesOf(site, at, setting)];
      const change = { ...changeOf(scenario, ownValuesOf(setting)), ...(azimuth !== undefined && { azimuth }) };
      const former = changes[changeName];
      // Of two entries that spell one sector differently, the later wins.
      if (!former?.add) delete changes[changeName];
      changes[changeName] = { ...former, ...change };
    });
  });
  return changes;
}
