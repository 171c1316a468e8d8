// The one number by which candidates are judged, and the scenario that gives it with the least work.
import { tidy } from '../../../math/numbers.js';
import type { Estimate } from '../../../math/estimate.js';
import { refuse } from '../../../scenario/keys.js';
import type { ResolvedScenario, Scenario } from '../../../scenario/schema.js';
import { bandOf, measure } from '../../../scenario/units.js';
import type { Result } from '../result.js';
import type { ResolvedGoal } from './goal.js';
import type { Optimum } from './optimum.js';

export interface Objective {
  metric: Optimum['metric'];
  /** In the metric's unit. */
  target?: number;
  /** Of the final estimates. */
  sampling: { positions: number; draws: number };
  read(result: Result): Estimate;
}

const OUTAGE_LEVEL = 0.1;
/** A mean needs no draws at one place, and with one each, an eighth of the snapshots give it about as narrowly. */
const DRAWS_A_POSITION = 8;

/** The scenario with one mode, and the outage level if that is the metric. */
export function narrowed(scenario: Scenario, goal: ResolvedGoal): Scenario {
  const [modes, levels] = [scenario.csit, scenario.outage].map((given) => [given ?? []].flat());
  if (modes.length > 1)
    throw refuse(scenario, 'csit', `Candidates are judged in one mode. Name it, as in csit: ${modes[0]}.`);
  if (levels.length > (goal.metric === 'outage' ? 1 : 0)) {
    const advice = goal.metric === 'outage' ? 'Name one level.' : 'Leave it out, or make outage the metric.';
    throw refuse(scenario, 'outage', `Candidates are judged by one metric, ${goal.metric}. ${advice}`);
  }
  return {
    ...scenario,
    csit: scenario.csit ?? (scenario.users?.multiUser ? 'full' : 'none'),
    outage: goal.metric !== 'outage' ? [] : levels.length > 0 ? scenario.outage : OUTAGE_LEVEL,
  };
}

/** @param scenario Any candidate's, after `narrowed`. */
export function objectiveOf(scenario: ResolvedScenario, goal: ResolvedGoal): Objective {
  const {
    csit: [csit],
    outage: [outage],
    sampling: { positions, draws },
    radio,
    users,
  } = scenario;
  const [name, band] = [goal.metric, bandOf(radio)];
  const ofUsers = name === 'fifth-percentile';
  const fault = (key: string, advice: string) => refuse({ optimize: goal }, `optimize.${key}`, advice);
  if (ofUsers && !users) throw fault('metric', 'It needs users, such as users.perSector: 10.');
  const target = goal.target && tidy(measure('rate', goal.target, band) * (ofUsers ? band.bandwidthHz / 1e6 : 1));
  if (target !== undefined && !(Number(target) > 0 && Number.isFinite(target)))
    throw fault('target', 'It must be above 0.');
  return {
    metric: { name, csit, ...(outage && { outage }), unit: ofUsers ? 'Mb/s' : 'b/s/Hz per cell' },
    target: target as number | undefined,
    sampling: outage ? { positions, draws } : { positions: positions * Math.ceil(draws / DRAWS_A_POSITION), draws: 1 },
    read: (result) =>
      ofUsers
        ? result.users![csit]!.fifthPercentileMbps
        : (result.capacity[csit]!.outage[outage] ?? result.capacity[csit]!.ergodic),
  };
}
