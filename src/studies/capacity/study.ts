// The capacity of a cell, from snapshots at many positions.
import { mapStep, REGION_NAMES } from '../../radio/geometry/area.js';
import { ownScenarios, receivedJob, type Job } from '../../runtime/plan/job.js';
import { sampledSpec, type SampledPoint } from '../../runtime/sampled.js';
import type { Study } from '../../runtime/study.js';
import { columnsOf } from '../../runtime/summary/columns.js';
import { isSystemScenario } from '../nr/scenario.js';
import { groundOf } from '../../scenario/network.js';
import { toParsed } from '../../scenario/parsed.js';
import type { AnyResolved, ResolvedScenario } from '../../scenario/schema.js';
import { setupOf } from '../../scenario/setup.js';
import { firstSnapshotColumns, migrateJob } from '../migrations.js';
import { assemble } from './assemble.js';
import { fewerInterferers } from './cost.js';
import { ENGINE } from './engine.js';
import { planSnapshots, type CapacityPoint, type SnapshotWork } from './plan.js';
import { metricsOf, quantitiesOf } from './quantities.js';
import { leastRounds, replicatesOf } from './replicates.js';
import { CAPACITY_NUMERICS, type Result, type SweepResult } from './result.js';
import { secondsPerCost } from './trial.js';
import { inputWarnings } from './warnings.js';

const isOwn = (scenario: AnyResolved): scenario is ResolvedScenario => !isSystemScenario(scenario);

function parsePoint(scenario: ResolvedScenario): CapacityPoint {
  const parsed = toParsed(scenario);
  const ground = groundOf(parsed);
  return { scenario, parsed, ground, setup: setupOf(parsed, ground), metrics: metricsOf(scenario) };
}

function sampled(point: CapacityPoint): SampledPoint<Result> {
  const { ground, metrics } = point;
  const { sampling, csit, outage } = point.scenario;
  return {
    ground,
    shape: {
      columns: columnsOf(quantitiesOf(metrics)),
      regions: REGION_NAMES.length,
      mapStep: mapStep(ground.area, sampling.positions),
    },
    firstColumns: firstSnapshotColumns(metrics),
    precision: sampling.precision,
    roundSamples: sampling.positions,
    roundReplicates: replicatesOf(sampling.positions),
    leastRounds: leastRounds(sampling),
    samplesDone: (tally) => tally.positions,
    estimates: (tally) =>
      csit.flatMap((mode) => [undefined, ...outage].map((level) => tally.estimate(`capacity.${mode}`, { level }))),
    assemble: (...details) => assemble(point, ...details),
  };
}

export const CAPACITY: Study<Job, Result | SweepResult, SnapshotWork> = {
  kind: 'capacity',
  numerics: CAPACITY_NUMERICS,
  engine: ENGINE,
  usesKernel: true,
  read: migrateJob,
  receive: receivedJob,
  parse(job) {
    const scenarios = ownScenarios(job, isOwn);
    const points = scenarios.map(parsePoint);
    return sampledSpec(CAPACITY, job, {
      unit: 'snapshots',
      samples: 'positions',
      points: points.map(sampled),
      lands: points.map(({ setup }) => setup.land),
      plan: () => planSnapshots(points),
      warnings: () => inputWarnings(scenarios),
      sweepOf: (swept): SweepResult => ({ kind: 'capacity-sweep', ...swept }),
    });
  },
  trial: (kernel, group, _, time) => secondsPerCost(kernel, group, time),
  shortcut: (groups) => fewerInterferers(groups.flatMap(({ setups }) => setups)),
};
