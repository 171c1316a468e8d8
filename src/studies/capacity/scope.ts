// What a result is of, where a reader could take it for more: a bound, one site of many, users who are pooled.
import { toGround } from '../../scenario/network.js';
import { toParsed } from '../../scenario/parsed.js';
import type { ResolvedScenario } from '../../scenario/schema.js';

export interface Scope {
  /** For the heading of a table or a figure. */
  label: string;
  /** In full, as a warning. */
  text: string;
}

const MOST_NAMES = 5;

function studiedSites(scenario: ResolvedScenario): Scope | undefined {
  const listed = toParsed(scenario).listedSites;
  if (!listed || scenario.network.area || scenario.channel.file) return undefined;
  const { area, listed: built } = toGround(scenario);
  const centres = new Set('polygons' in area ? area.polygons.map(({ centre }) => `${centre?.x} ${centre?.y}`) : []);
  const names = built.filter(({ x, y }) => centres.has(`${x} ${y}`)).map(({ name }) => name);
  const more = names.length > MOST_NAMES ? ` and ${names.length - MOST_NAMES} more` : '';
  const sites = `${names.length === 1 ? 'site' : 'sites'} ${names.slice(0, MOST_NAMES).join(', ')}${more}`;
  const label = `${sites} alone, of ${listed.length} listed`;
  const advice = listed.some(({ study }) => study)
    ? 'The study column chooses them.'
    : 'It is the one nearest their middle. To study others, give network.area or a study column.';
  return { label, text: `The result is of ${label}. ${advice}` };
}

function multiUserBound({ users }: ResolvedScenario): Scope | undefined {
  if (!users?.multiUser) return undefined;
  return {
    label: 'an idealised multi-user bound',
    text: 'users.multiUser gives an idealised bound: the sector knows every channel exactly and at once, and has no pilots, control channels or block errors. It can be three or four times what 3GPP reports for a real sector.',
  };
}

function pooledUsers(scenario: ResolvedScenario): Scope | undefined {
  if (!scenario.users || (typeof scenario.network.sites === 'number' && !scenario.network.area)) return undefined;
  return {
    label: 'users of different sectors pooled',
    text: 'Users of different sectors are pooled: each is served by its own strongest sector, and all are then scheduled as one sector’s. So the result is not that of any one real sector.',
  };
}

function changedSectors(scenario: ResolvedScenario): Scope | undefined {
  if (!scenario.network.changes) return undefined;
  const { listed, sites } = toGround(scenario);
  const [before, after] = [listed, sites].map((own) =>
    own.flatMap(({ sectors }) => sectors.map(({ name }) => name)).join(),
  );
  if (before === after) return undefined;
  return {
    label: 'mean links, with sectors added or switched off',
    text: 'network.changes adds or switches off sectors. The result is still a mean link times the sectors that a site had, so it leaves out the capacity that they bring or take. For the network’s total, use mimocell map with --against.',
  };
}

export const scopeOf = (scenario: ResolvedScenario): Scope[] =>
  [studiedSites, multiUserBound, pooledUsers, changedSectors].flatMap((check) => check(scenario) ?? []);
