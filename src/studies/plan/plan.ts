// The call `plan`: its checks, and the maps on which its result is reported.
import { max, min } from 'd3-array';
import { InputError, underKey } from '../../errors.js';
import { rounded } from '../../math/numbers.js';
import type { Platform } from '../../runtime/coordinator.js';
import type { Host } from '../../runtime/executors/engine.js';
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
import type { FoundChanges } from './find-changes.js';
import { choicesOf, type PlanRequest } from './options.js';
import { PLAN_FORMAT, type PlanResult } from './result.js';
import { ROUNDING } from './search.js';
import { planSites, plannedChanges, type PlanSite, type Setting } from './sites.js';
import type { TrialSubject } from './trials.js';

export const withNetwork = (given: AnyScenario, keys: PlanResult['network']): AnyScenario =>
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
export async function preparePlan(host: Host, given: AnyScenario, request: PlanRequest, table?: PointsTable) {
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

const SLIGHT = "The changes paid in the search's own check, but their gain is too small for one map to show it.";
const UNCONFIRMED =
  'The search found changes, but on the map, whose points and draws are new, they gained nothing. None is proposed.';

/** Maps the network before and after the changes that were found. */
export async function reportPlan(
  platform: Platform,
  given: AnyScenario,
  request: PlanRequest,
  prepared: Prepared,
  found: FoundChanges,
): Promise<PlanResult> {
  const { subject, own, area, layout } = prepared;
  const { threads, onWarning } = request.control;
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
