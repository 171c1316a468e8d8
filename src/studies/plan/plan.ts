// The call `plan`: its checks, its search, and the maps on which its result is reported.
import { max, min, range, sum } from 'd3-array';
import { InputError, underKey } from '../../errors.js';
import { rounded } from '../../math/numbers.js';
import type { Platform } from '../../runtime/coordinator.js';
import { countProgress } from '../../runtime/count-progress.js';
import type { Host } from '../../runtime/executors/engine.js';
import { pacer } from '../../runtime/pacer.js';
import { buildNetwork } from '../../scenario/built-network.js';
import { namedFiles } from '../../scenario/embedded.js';
import { getKey, withKey } from '../../scenario/keys.js';
import { toParsed, type ParsedScenario } from '../../scenario/parsed.js';
import { modelsAt } from '../../scenario/readers/read.js';
import type { AnyScenario } from '../../scenario/schema.js';
import { pairOf } from '../../scenario/sites.js';
import { VERSION } from '../../version.js';
import { cornersOf, toGround } from '../map/grid.js';
import { layOut, mapJob, type MapLayout } from '../map/layout.js';
import { computeMap } from '../map/map.js';
import { loadLoops } from '../map/received.js';
import { resolveForMap } from '../map/street.js';
import type { PointsTable } from '../prediction/predictor.js';
import { readCandidates, type Changes } from './candidates.js';
import { choicesOf, type splitPlanOptions } from './options.js';
import { PLAN_FORMAT, type PlannedChange, type PlanResult } from './result.js';
import { ROUNDING, Search } from './search.js';
import { planSites, plannedChanges, valuesOf, type PlanSite, type Setting } from './sites.js';
import { TrialSet } from './trial-set.js';
import type { TrialSubject } from './trials.js';

type Request = ReturnType<typeof splitPlanOptions>;

/** How many points a plan is chosen on, for each sector and at the least and the most. The check has twice as many. */
const CHOOSING_POINTS = { perSector: 100, least: 6000, most: 30_000 };
/** The independent samples of those two sets. */
const SAMPLES = { 1: 4, 2: 8 };

const withNetwork = (given: AnyScenario, keys: PlanResult['network']): AnyScenario =>
  Object.entries(keys).reduce((own, [name, value]) => withKey(own, `network.${name}`, value), given);

/** The patterns of antenna models may be for the candidates alone, and a scenario that names no model refuses them. */
function withChanges(given: AnyScenario, changes: Changes): AnyScenario {
  const changed = Object.keys(changes).length > 0 ? withNetwork(given, { changes }) : given;
  const models = modelsAt(namedFiles(given, given.files).listedSites ?? []);
  const namesModel = models.length > 0 || Object.values(changes).some(({ antenna }) => antenna !== undefined);
  return namesModel ? changed : withKey(changed, 'network.patterns', undefined);
}

/** Builds the network with every sector at each end of its limits, which refuses a value that the scenario cannot take. */
function checkLimits(given: AnyScenario, changes: Changes, scenario: ParsedScenario, sites: PlanSite[]): void {
  const everyValue = sites.flatMap(({ sectors }) => sectors.map(({ choices }) => choices));
  if (everyValue.some(({ tilt, electricalTilt }) => tilt ?? electricalTilt) && scenario.bs.tiltDeg === undefined)
    throw new InputError(
      `${scenario.environment} has no elevation, so tilts have no effect. Choose a 38.901 environment.`,
    );
  if (everyValue.some(({ height }) => height) && scenario.bs.heightMetres === undefined)
    throw new InputError(`${scenario.environment} fixes the height of its masts.`);
  for (const end of [min, max] as ((values: number[]) => number | undefined)[]) {
    const settingAt = ({ choices }: PlanSite['sectors'][number]): Setting =>
      Object.fromEntries(Object.entries(choices).map(([knob, values]) => [knob, end(values)]));
    const states = sites.map(({ sectors }) => sectors.map(settingAt));
    buildNetwork(toParsed(resolveForMap(withChanges(given, plannedChanges(scenario, changes, sites, states)))));
  }
}

/** Where the area is the demand, it must take in every candidate, and stay the same whichever are built. */
function fixedArea({ plans: [{ scenario, built, origin }], grid }: MapLayout, hasCandidates: boolean) {
  if (!hasCandidates || scenario.network.area !== undefined || scenario.demandFile) return {};
  const area = cornersOf(grid).map((corner) =>
    (built.origin ? corner.toReversed() : pairOf(toGround(corner, origin))).map((value) => rounded(value, 9)),
  );
  return { area };
}

/** The network with every candidate built, laid out as for a map. */
export async function preparePlan(host: Host, given: AnyScenario, request: Request, table?: PointsTable) {
  const today = toParsed(resolveForMap(given));
  const own = (getKey(given, 'network.changes') ?? {}) as Changes;
  const standing = buildNetwork(table ? toParsed(resolveForMap(withChanges(given, own))) : today);
  const { candidates, warnings } = table
    ? await underKey('candidates', () => readCandidates(today, standing, table))
    : { candidates: new Map<string, Changes>(), warnings: [] };
  const whole = withChanges(given, Object.assign({}, own, ...candidates.values()));
  if (table) await underKey('candidates', async () => buildNetwork(toParsed(resolveForMap(whole))));
  const layout = layOut(mapJob(whole, request.settings, false));
  const [{ scenario, built }] = layout.plans;
  const sites = planSites(scenario, built, candidates, choicesOf(request.vary, built.sites));
  await underKey('vary', async () => checkLimits(given, own, scenario, sites));
  await host.loadTerrains!(layout.lands);
  const [land, { wrapShifts }] = [layout.lands[0], built.network];
  const subject: TrialSubject = {
    scenario,
    sites,
    wrapShifts,
    land,
    thresholds: layout.thresholds,
    loops: await loadLoops(host),
  };
  return { layout, subject, own, warnings, area: fixedArea(layout, candidates.size > 0) };
}

type Prepared = Awaited<ReturnType<typeof preparePlan>>;

/** The first set is for choosing, and the second for checking. Set 0 has the scenario's own seed, and so the maps' draws. */
function openTrials({ layout, subject }: Prepared, set: 0 | 1 | 2, pace?: () => Promise<void>) {
  const { perSector, least, most } = CHOOSING_POINTS;
  const count = Math.min(Math.max(perSector * sum(subject.sites, ({ sectors }) => sectors.length), least), most);
  const { seed } = subject.scenario.sampling;
  const seeds = set === 0 ? [seed] : range(SAMPLES[set]).map((part) => seed + (set * SAMPLES[2] + part) * 0x100000000);
  return TrialSet.open(subject, layout, seeds, set === 1 ? count : 2 * count, pace);
}

async function searchFor(prepared: Prepared, { limits, control: { signal, onProgress } }: Request) {
  const [{ sites }, turn] = [prepared.subject, pacer(signal)];
  const [choosing, checking] = [await openTrials(prepared, 1, turn), await openTrials(prepared, 2, turn)];
  const search = new Search({ sites, limits, pace, choosing, checking });
  const tell = countProgress(search.expected, onProgress);
  function pace(): Promise<void> {
    tell(Math.min(search.searched, search.expected - 1));
    return turn();
  }
  try {
    await search.run();
  } catch (error) {
    if (!signal?.aborted) throw error;
  }
  const complete = !signal?.aborted;
  search.prune();
  const ranked = search.changes().length > 0 ? search.rankChanges(await openTrials(prepared, 0)) : [];
  const changes = ranked.map(({ site: index, sector, gain }): PlannedChange => {
    const site = sites[index];
    if (sector === undefined)
      return { name: site.built.name, site: site.built.name, isNewSite: true, from: {}, to: {}, gain };
    const [setting, { present }] = [search.states[index][sector], site.sectors[sector]];
    const former = Object.fromEntries(
      Object.entries(present).filter(([knob, value]) => knob in setting && value !== undefined),
    );
    const [from, to] = [former, setting].map((own) => valuesOf(site, sector, own));
    return { name: site.built.sectors[sector].name, site: site.built.name, isNewSite: false, from, to, gain };
  });
  if (complete) tell(search.expected);
  return {
    changes,
    complete,
    states: search.states,
    trials: choosing.tried + checking.tried,
  };
}

const SLIGHT = "The changes paid in the search's own check, but their gain is too small for one map to show it.";
const UNCONFIRMED =
  'The search found changes, but on the map, whose points and draws are new, they gained nothing. None is proposed.';

export async function computePlan(
  platform: Platform,
  given: AnyScenario,
  request: Request,
  prepared: Prepared,
): Promise<PlanResult> {
  const { subject, own, area, layout } = prepared;
  const { threads, onWarning } = request.control;
  const found = await searchFor(prepared, request);
  const inArea = withNetwork(given, area);
  const against = withChanges(inArea, own);
  const mapOf = (changes: Changes) =>
    computeMap(
      platform,
      withChanges(inArea, changes),
      { ...request.settings, step: layout.grid.stepMetres, against, threads },
      false,
    );
  const proposed = plannedChanges(subject.scenario, own, subject.sites, found.states);
  const first = await mapOf(proposed);
  const isUnconfirmed = found.changes.length > 0 && !(first.change!.served!.mean > ROUNDING);
  const [changes, map] = isUnconfirmed ? [own, await mapOf(own)] : [proposed, first];
  const gain = map.change!.served!;
  const doubts = isUnconfirmed ? [UNCONFIRMED] : gain.mean > 0 && gain.mean < gain.halfWidth ? [SLIGHT] : [];
  const warnings = [...prepared.warnings, ...map.warnings, ...doubts];
  for (const warning of warnings) onWarning?.(warning);
  return {
    ...{ kind: 'plan', format: PLAN_FORMAT, version: VERSION, complete: found.complete },
    changes: isUnconfirmed ? [] : found.changes,
    before: { served: map.against!.served! },
    after: { served: map.served! },
    gain,
    network: { ...area, ...(Object.keys(changes).length > 0 && { changes }) },
    trials: found.trials,
    map,
    warnings,
  };
}
