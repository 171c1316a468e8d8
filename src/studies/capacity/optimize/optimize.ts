// The best arrays: a race among the candidates, and then fresh estimates of its winners.
import { sum } from 'd3-array';
import { InputError } from '../../../errors.js';
import type { Interval } from '../../../math/estimate.js';
import { checkOptions, POLICY_FREE_OPTIONS, type RunOptions } from '../../../runtime/options.js';
import { sweepJob } from '../../../runtime/plan/job.js';
import { kernelWarnings } from '../../../runtime/result.js';
import type { Spec } from '../../../runtime/study.js';
import { isTree } from '../../../scenario/keys.js';
import { LIMITS } from '../../../scenario/limits.js';
import { checkNotSystem, resolveScenario, scenarioKeysOf } from '../../../scenario/resolve.js';
import type { Scenario } from '../../../scenario/schema.js';
import { axisValues, CASE, joinAxes, type SweepAxes } from '../../../scenario/sweep.js';
import { verdictOn } from '../../nr/results/verdict.js';
import type { SweepResult } from '../result.js';
import { CAPACITY } from '../study.js';
import { listCandidates, withKeys, type Axes } from './candidates.js';
import { resolveGoal, type Goal } from './goal.js';
import { narrowed, objectiveOf } from './objective.js';
import type { Design, Optimum } from './optimum.js';
import { SearchPace } from './pace.js';
import { Race } from './race.js';

type Sweep = (scenario: Scenario, axes: SweepAxes, options: RunOptions<SweepResult>) => Promise<SweepResult>;

/** Each heat's positions, as a share of the final's. */
const HEATS = [1 / 32, 1 / 16, 1 / 8, 1 / 4, 1 / 2];
/** Two for each replicate. */
const LEAST_POSITIONS = 20;
const SEED_STEP = 0x1_0000_0000_0000;

/** Most candidates have left the race after this many heats. */
const CROWDED_HEATS = 2;

const heatPositions = (share: number, finalPositions: number): number =>
  Math.max(LEAST_POSITIONS, 10 * Math.round((share * finalPositions) / 10));

/** Another for each heat, and never the scenario's own, which the final takes. */
const seedOf = (seed: number, heat: number): number =>
  ((Math.floor(seed / SEED_STEP) + heat + 1) % 32) * SEED_STEP + (seed % SEED_STEP);

function axesOf(section: unknown, over: unknown): Axes {
  const entries = [...joinAxes(section, over)];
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

/** A search, checked and ready to run. */
export function planSearch(scenario: Scenario = {}, asked: Goal = {}) {
  const { optimize: section, sweep: sweepSection, ...keys } = scenarioKeysOf(scenario);
  const { over, ...own } = asked ?? {};
  const [goal, axes] = [resolveGoal(section, isTree(asked) ? own : asked), axesOf(sweepSection, over)];
  const swept = [...axes].flatMap(([key, values]) => values.map((value) => withKeys({}, { [key]: value })));
  for (const own of [keys, ...swept])
    checkNotSystem(own, 'optimize searches with the snapshot engine alone. Compare arrays with a sweep instead.');
  const base = narrowed(keys, goal);
  const candidates = listCandidates(base, goal, axes);
  const first = resolveScenario(withKeys(base, candidates[0].at));
  const objective = objectiveOf(first, goal);
  const finalPositions = Math.min(objective.sampling.positions, LIMITS.positions[1]);

  /** The arguments of the sweep of some designs. */
  const sweepOf = (designs: readonly Design[], changes: Scenario['sampling']): [Scenario, SweepAxes] => [
    { ...base, sampling: { ...base.sampling, ...objective.sampling, ...changes } },
    { [CASE]: Object.fromEntries(designs.map(({ at }, index) => [index, withKeys({}, at)])) },
  ];
  const specOf = (designs: readonly Design[], share: number): Spec =>
    CAPACITY.parse(
      sweepJob(
        ...sweepOf(designs, {
          positions: share === 1 ? finalPositions : heatPositions(share, finalPositions),
          ...(share < 1 && { precision: undefined }),
        }),
      ),
    );
  // Only the race can tell who goes on, but about one candidate of each cost does: that with the most streams.
  const streamsOf = ({ at }: Design): number => Math.min(Number(at['bs.antennas']), Number(at['ms.antennas']));
  const byStreams = candidates.toSorted((a, b) => streamsOf(a) - streamsOf(b));
  const likelyFront = [...new Map(byStreams.map((design) => [design.cost, design])).values()];
  return {
    ...{ keys, goal, axes, candidates, first, objective, finalPositions, sweepOf, likelyFront },
    warnings: (): string[] => specOf(candidates, 1).warnings(),
    /** About as much work as the search will be. */
    likelyTasks: (): { spec: Spec }[] => [
      ...HEATS.map((share, heat) => ({ spec: specOf(heat < CROWDED_HEATS ? candidates : likelyFront, share) })),
      { spec: specOf(likelyFront, 1) },
    ],
  };
}

/** The candidate that would be chosen if the race ended now, with the race's own rough estimate. */
export interface Leader extends Design {
  estimate: Interval;
  unit: string;
}

export interface SearchHooks {
  /** Looks ahead at the whole search, on a platform that can. */
  announce?(tasks: { spec: Spec }[], options: RunOptions<never>): Promise<void>;
  /** Told after each heat. */
  onLeader?(leader: Leader): void;
}

export async function findOptimum(
  sweep: Sweep,
  scenario?: Scenario,
  asked?: Goal,
  options: RunOptions<never> = {},
  { announce, onLeader }: SearchHooks = {},
): Promise<Optimum> {
  checkOptions(options, POLICY_FREE_OPTIONS);
  const start = performance.now();
  const search = planSearch(scenario, asked);
  const { keys, goal, axes, candidates, first, finalPositions } = search;
  const { metric, target, read, sampling } = search.objective;
  const warnings = search.warnings();
  for (const warning of warnings) options.onWarning?.(warning);
  await announce?.(search.likelyTasks(), options);

  let done = 0;
  const pace = new SearchPace();
  /** The likely snapshots of each sweep after a heat that has so many entrants. */
  function laterSnapshots(heat: number, entrants: number): number[] {
    const front = search.likelyFront.length;
    // The field thins out towards the front, and most of all in the first heat.
    const going = Math.min(entrants, heat === 0 ? front : Math.sqrt(entrants * front));
    const heats = HEATS.slice(heat + 1).map((share) => Math.round(going) * heatPositions(share, finalPositions));
    return [...heats, front * finalPositions].map((positions) => positions * sampling.draws);
  }

  async function run(name: string, designs: readonly Design[], changes: Scenario['sampling'], later: number[] = []) {
    const { checkpoint, onProgress, onForecast } = options;
    pace.beginSweep();
    const result = await sweep(...search.sweepOf(designs, changes), {
      ...options,
      checkpoint: checkpoint && `${checkpoint}.${name}`,
      onWarning: undefined,
      onForecast: announce ? undefined : onForecast,
      onProgress(progress) {
        pace.record(progress);
        const likelyLeft = (progress.likelyTotal ?? progress.total) - progress.done + sum(later);
        const likelySeconds = pace.secondsFor(likelyLeft, later.length);
        // As in a run with rounds, `secondsLeft` reaches only as far as `total`.
        const share = (progress.total - progress.done) / Math.max(likelyLeft, 1);
        onProgress?.({
          ...progress,
          done: done + progress.done,
          total: done + progress.total,
          likelyTotal: done + progress.done + likelyLeft,
          secondsLeft: likelySeconds === undefined ? progress.secondsLeft : share * likelySeconds,
          estimate: () => undefined,
        });
      },
    });
    for (const warning of kernelWarnings(result).filter((text) => !warnings.includes(text))) {
      warnings.push(warning);
      options.onWarning?.(warning);
    }
    done += sum(result.points, ({ snapshots }) => snapshots);
    return result;
  }

  const race = new Race(candidates, target);
  /** The place on the front of the cheapest that reaches the target, or else -1, for the last and highest. */
  const chosenPlace = (): number =>
    race.front().findIndex((runner) => race.estimateOf(runner).mean >= (target ?? Infinity));
  for (let heat = 0; heat < HEATS.length && race.entrants.length > 0; heat++) {
    const positions = heatPositions(HEATS[heat], finalPositions);
    const seed = seedOf(first.sampling.seed, heat);
    const later = laterSnapshots(heat, race.entrants.length);
    const { points } = await run(`heat${heat + 1}`, race.entrants, { positions, seed, precision: undefined }, later);
    race.record(points.map(read), positions);
    const leader = race.front().at(chosenPlace())!;
    onLeader?.({ at: leader.at, cost: leader.cost, estimate: race.estimateOf(leader), unit: metric.unit });
  }
  const [raced, winners] = [done, race.front()];
  const { format, version, kernel, timing, points } = await run('final', winners, { positions: finalPositions });
  const front = winners.map((runner, index) => ({
    at: runner.at,
    cost: runner.cost,
    estimate: read(points[index]),
    rivals: race.rivalsOf(runner),
  }));
  // The race makes the choice, so that the reported estimate is not biased by having been chosen.
  const best = front.at(chosenPlace())!;
  const seconds = (performance.now() - start) / 1000;
  return {
    kind: 'optimum',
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
    ...(warnings.length > 0 && { warnings }),
    version,
    kernel,
    timing: { seconds, threads: timing.threads, snapshotsPerSecond: done / seconds },
  };
}
