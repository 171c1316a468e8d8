// What a 5G NR network delivers, from drops that are simulated slot by slot.
import { ownScenarios, receivedJob } from '../../runtime/plan/job.js';
import { planOf } from '../../runtime/plan/plan.js';
import { keyRemarks, pointRemarks, sampledSpec, type SampledPoint, type Swept } from '../../runtime/sampled.js';
import type { Study } from '../../runtime/study.js';
import { listsNamed } from '../../runtime/summary/columns.js';
import { isSystemScenario } from './scenario.js';
import type { SystemScenario } from '../../scenario/schema.js';
import type { PolicyStamp } from '../../scenario/sweep.js';
import { FIRST_DROP_LISTS, migrateJob } from '../migrations.js';
import { dropSeconds } from './drop-trial.js';
import { ENGINE } from './engine.js';
import { RECORDED } from './metrics/counters.js';
import { dropWorkOf, type DropWork } from './plan.js';
import type { PolicyJob } from './policy/choices.js';
import { assembleSystem } from './results/assemble.js';
import { dropSetOf, finishedDrops, systemFigures } from './results/figures.js';
import { policyGainOf, withPolicyGains } from './results/policy-gain.js';
import type { SystemOutcome, SystemResult, SystemSweepResult } from './results/result.js';
import { targetLoads, xrCapacities } from './results/target-load.js';
import { packetTableWarnings, systemInputWarnings, systemResultWarnings, trustedDrops } from './results/warnings.js';
import { parseSystem, type SystemPoint } from './setup.js';

function sampled(point: SystemPoint, policy?: PolicyStamp): SampledPoint<SystemResult> {
  const { drops, precision } = point.scenario.sampling;
  return {
    ground: point.ground,
    shape: { columns: listsNamed(RECORDED), regions: 0, mapStep: 0 },
    firstColumns: listsNamed(FIRST_DROP_LISTS),
    precision,
    roundSamples: drops,
    roundReplicates: drops,
    leastRounds: Math.ceil(trustedDrops(point.system) / drops),
    samplesDone: finishedDrops,
    estimates(tally) {
      const set = dropSetOf(point, tally);
      const figures = set && systemFigures(point, set);
      return [figures?.averageEfficiency, figures?.fifthPercentileEfficiency];
    },
    assemble: (...details) => assembleSystem(point, policy, ...details),
  };
}

function sweepOf(swept: Swept<SystemResult>): SystemSweepResult {
  const points = withPolicyGains(swept.points);
  const loads = targetLoads(points);
  const capacities = xrCapacities(points);
  const scenario = swept.scenario as SystemScenario;
  return {
    kind: 'nr-sweep',
    ...swept,
    scenario,
    points,
    ...(loads.length > 0 && { targetLoads: loads }),
    ...(capacities.length > 0 && { xrCapacities: capacities }),
  };
}

export const NR: Study<PolicyJob, SystemOutcome, DropWork> = {
  kind: 'nr',
  numerics: 5,
  engine: ENGINE,
  usesKernel: true,
  sendsPreviews: true,
  read: (stored) => ({ ...migrateJob(stored), policies: undefined }),
  receive: receivedJob,
  parse({ policies = [undefined], ...job }) {
    const scenarios = ownScenarios(job, isSystemScenario);
    const points = scenarios.map(parseSystem);
    // The points take the policies in turn, since theirs is the last axis.
    const work = points.map((point, index) => dropWorkOf(point, index, policies[index % policies.length]));
    const isShown = (_: unknown, index: number): boolean => !job.points[index].isBaseline;
    return sampledSpec(NR, job, {
      unit: 'user-slots',
      samples: 'drops',
      points: points.map((point, index) => sampled(point, job.points[index].policy)),
      lands: points.map(({ system }) => system.setup.land),
      plan: () => ({ ...planOf(work), hasPolicy: policies.some(Boolean) }),
      warnings: () => [
        ...keyRemarks(scenarios.filter(isShown)),
        ...pointRemarks(
          points.map((point, index) => systemInputWarnings({ ...point, system: work[index].system })).filter(isShown),
        ),
      ],
      shown: (results) =>
        results.map((result, index) => {
          if (!result || !isShown(result, index)) return undefined;
          const baseline = job.points[index + 1]?.isBaseline && results[index + 1];
          return baseline ? { ...result, policyGain: policyGainOf(result.system, baseline.system) } : result;
        }),
      resultWarnings: (results) =>
        [systemResultWarnings, packetTableWarnings].flatMap((check) => pointRemarks(results.map(check))),
      sweepOf,
    });
  },
  trial: async (kernel, group, seconds, _, host) => (await dropSeconds(kernel, group, seconds, host)) / group.itemCost,
};
