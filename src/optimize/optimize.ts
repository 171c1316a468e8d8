// The best arrays: a race among the candidates, and then fresh estimates of its winners.
import { InputError } from '../errors.js';
import { checkOptions, type RunOptions } from '../run/options.js';
import type { SweepResult } from '../run/result.js';
import { resolveGoal, type Goal } from '../scenario/goal.js';
import { isTree } from '../scenario/keys.js';
import { LIMITS } from '../scenario/limits.js';
import { resolveScenario, scenarioKeysOf } from '../scenario/resolve.js';
import type { Scenario } from '../scenario/schema.js';
import { axisEntries, axisValues, CASE, type SweepAxes } from '../scenario/sweep.js';
import type { Interval } from '../statistics/estimate.js';
import { listCandidates, withKeys, type Axes } from './candidates.js';
import { narrowed, objectiveOf } from './objective.js';
import type { Design, Optimum } from './optimum.js';
import { Race } from './race.js';

type Sweep = (scenario: Scenario, axes: SweepAxes, options: RunOptions<SweepResult>) => Promise<SweepResult>;

/** Each heat's positions, as a share of the final's. */
const HEATS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2];
/** Two for each replicate. */
const LEAST_POSITIONS = 20;
const SEED_STEP = 0x1_0000_0000_0000;

/** Another for each heat, and never the scenario's own, which the final takes. */
const seedOf = (seed: number, heat: number): number =>
  ((Math.floor(seed / SEED_STEP) + heat + 1) % 32) * SEED_STEP + (seed % SEED_STEP);

function axesOf(...given: unknown[]): Axes {
  const entries = given.flatMap((axes) => axisEntries(axes));
  for (const [key] of entries) {
    if (key === CASE || /^(title|csit|outage|sampling\..*|radio\.bandwidth)$/.test(key)) {
      throw new InputError(
        `Candidates cannot differ in ${key}. Optimise for each of its values in turn.`,
        `sweep.${key}`,
      );
    }
  }
  return new Map(entries.map(([key, values]) => [key, [...new Set(axisValues(key, values))]]));
}

const verdictOn = ({ mean, halfWidth }: Interval, target: number) =>
  mean - halfWidth >= target ? 'met' : mean + halfWidth < target ? 'missed' : 'undecided';

export async function findOptimum(
  sweep: Sweep,
  scenario: Scenario = {},
  asked: Goal = {},
  options: RunOptions<never> = {},
): Promise<Optimum> {
  checkOptions(options);
  const start = performance.now();
  const { optimize: section, sweep: sweepSection, ...keys } = scenarioKeysOf(scenario);
  const { over, ...own } = asked ?? {};
  const [goal, axes] = [resolveGoal(section, isTree(asked) ? own : asked), axesOf(sweepSection, over)];
  const base = narrowed(keys, goal);
  const candidates = listCandidates(base, goal, axes);
  const first = resolveScenario(withKeys(base, candidates[0].at));
  const { metric, target, sampling, read } = objectiveOf(first, goal);
  const finalPositions = Math.min(sampling.positions, LIMITS.positions[1]);

  let done = 0;
  async function run(name: string, designs: readonly Design[], changes: Scenario['sampling']): Promise<SweepResult> {
    const cases = Object.fromEntries(designs.map(({ at }, index) => [index, withKeys({}, at)]));
    const { checkpoint, onProgress } = options;
    const result = await sweep(
      { ...base, sampling: { ...base.sampling, ...sampling, ...changes } },
      { [CASE]: cases },
      {
        ...options,
        checkpoint: checkpoint && `${checkpoint}.${name}`,
        onProgress: (progress) =>
          onProgress?.({
            ...progress,
            done: done + progress.done,
            total: done + progress.total,
            estimate: () => undefined,
          }),
      },
    );
    done += result.points.reduce((total, { snapshots }) => total + snapshots, 0);
    return result;
  }

  const race = new Race(candidates, target);
  for (let heat = 0; heat < HEATS.length && race.entrants.length > 0; heat++) {
    const positions = Math.max(LEAST_POSITIONS, 10 * Math.round((HEATS[heat] * finalPositions) / 10));
    const seed = seedOf(first.sampling.seed, heat);
    const { points } = await run(`heat${heat + 1}`, race.entrants, { positions, seed, precision: undefined });
    race.record(points.map(read), positions);
  }
  const [raced, winners] = [done, race.front()];
  const { format, version, kernel, timing, points } = await run('final', winners, { positions: finalPositions });
  const front = winners.map((runner, index) => ({
    at: runner.at,
    cost: runner.cost,
    estimate: read(points[index]),
    rivals: race.rivalsOf(runner),
  }));
  // The race chooses, so that the final's luck plays no part in the figure that is reported.
  const best = front.at(winners.findIndex((runner) => race.estimateOf(runner).mean >= (target ?? Infinity)))!;
  const seconds = (performance.now() - start) / 1000;
  return {
    format,
    scenario: { ...keys, ...(axes.size > 0 && { sweep: Object.fromEntries(axes) }), optimize: goal },
    metric,
    best,
    ...(target !== undefined && { target: { value: target, verdict: verdictOn(best.estimate, target) } }),
    front,
    candidates: race.runners.map((runner) => {
      const { mean, halfWidth } = race.estimateOf(runner);
      return { at: runner.at, cost: runner.cost, estimate: { mean, halfWidth } };
    }),
    snapshots: {
      race: raced,
      final: done - raced,
      fullSweep: candidates.length * first.sampling.positions * first.sampling.draws,
    },
    version,
    kernel,
    timing: { seconds, threads: timing.threads, snapshotsPerSecond: done / seconds },
  };
}
