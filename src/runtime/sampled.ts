// What the studies that estimate by sampling share: a tally for each point of a job, and the assembly of a sweep.
import { groups } from 'd3-array';
import { percent } from '../math/numbers.js';
import type { Ground } from '../scenario/network.js';
import { remarksOf } from '../scenario/remarks.js';
import type { AnyResolved } from '../scenario/schema.js';
import { toAntenna } from '../scenario/setup.js';
import { sweepRemarks } from '../scenario/sweep-remarks.js';
import type { Grid, GridPoint } from '../scenario/sweep.js';
import { postedJob, scenariosOf, type Job } from './plan/job.js';
import type { Plan } from './plan/plan.js';
import { kernelWarnings, numericsWarnings, type PrecisionOutcome, type Provenance } from './result.js';
import { isFinished, likelyRounds, precisionOutcome, type Sampling } from './stopping.js';
import { scenarioFacts } from './storage/identity.js';
import type { Fact, Spec, Study } from './study.js';
import type { Column } from './summary/columns.js';
import { OrderedReducer } from './summary/ordered-reducer.js';
import { addToTallies, Tally, type TallyShape } from './summary/tally.js';
import { terrainRemarks } from './terrain.js';

/** How far a run has come. A result has these fields. */
export interface Standing {
  complete: boolean;
  precision?: PrecisionOutcome;
}

/** One scenario of a job, parsed. */
export interface SampledPoint<Result> extends Sampling {
  ground: Ground;
  shape: TallyShape;
  /** Those that every checkpoint has. */
  firstColumns: Column[];
  /** Undefined until the tally has enough for a result. */
  assemble(tally: Tally, made: Provenance, standing: Standing): Result | undefined;
}

/** A sweep's result without its `kind`. */
export interface Swept<Result> extends Provenance, Pick<Grid, 'scenario' | 'axes'> {
  complete: boolean;
  points: (Result & Pick<GridPoint, 'at'>)[];
}

export interface SampledJob<Result, Sweep> extends Pick<Spec, 'unit' | 'warnings' | 'lands'> {
  /** The key of `sampling` that counts a round's samples. */
  samples: string;
  points: SampledPoint<Result>[];
  plan(): Plan;
  /** Those that only the finished work shows. */
  resultWarnings?(points: Result[]): string[];
  /** What the result has of each point, where that depends on the others. */
  shown?(results: (Result | undefined)[]): (Result | undefined)[];
  sweepOf(swept: Swept<Result>): Sweep;
}

/** A sweep may have a thousand points, each with remarks of its own. */
const MOST_REMARKS = 12;

const distinctRemarks = (texts: string[]): string[] => [...new Set(texts)].slice(0, MOST_REMARKS);

/** Each remark once, with the texts that it has at the points where it holds. Those differ in their numbers at most. */
function gathered(byPoint: string[][]): string[][] {
  const shapeOf = (text: string): string => text.replace(/[-−]?\d+([.,]\d+)*(e[-+]?\d+)?/g, '#');
  // Two remarks of one shape at one point are about two things.
  const placed = byPoint.flatMap((texts) =>
    groups(texts, shapeOf).flatMap(([shape, alike]) =>
      alike.map((text, place) => ({ text, key: `${place} ${shape}` })),
    ),
  );
  return groups(placed, ({ key }) => key).map(([, own]) => own.map(({ text }) => text));
}

function withCount(texts: string[], points: number): string {
  if (texts.every((text) => text === texts[0])) return texts[0];
  const where = texts.length === points ? `all ${points}` : `${texts.length} of the ${points}`;
  return `${texts[0]} This holds at ${where} points, and these numbers are those of the first.`;
}

/** The warnings of a run's one point, or of a sweep's. */
export const pointRemarks = (byPoint: string[][]): string[] =>
  distinctRemarks(gathered(byPoint).map((texts) => withCount(texts, byPoint.length)));

/** A remark says so if there are points of a sweep that it does not hold for. */
export function keyRemarks(scenarios: readonly AnyResolved[]): string[] {
  const points = scenarios.length;
  const remarks = gathered(scenarios.map((scenario) => remarksOf(scenario))).map((texts) =>
    texts.length < points && new Set(texts).size === 1
      ? `At ${texts.length} of the ${points} points, ${texts[0]}`
      : withCount(texts, points),
  );
  return distinctRemarks(remarks);
}

export function missedPrecision(points: Standing[], samples: string): string[] {
  const missed = points.flatMap(({ precision, complete }) =>
    complete && precision?.reached === false ? [precision] : [],
  );
  if (missed.length === 0) return [];
  const [{ target, rounds }] = missed;
  const widest = percent(Math.max(...missed.map(({ achieved }) => achieved)), 3);
  return [
    `Stopped at the cap of ${rounds} rounds with ±${widest}, not ±${percent(target)}. Raise sampling.${samples}.`,
  ];
}

/** What a scenario's files give the engines, whatever they and their sites are called, and whatever else they hold. */
const fileContents = (scenario: AnyResolved, { network, area }: Ground): string =>
  JSON.stringify([network, area, toAntenna(scenario, 'bs')], (key, value) => (key === 'name' ? undefined : value));

export function sampledSpec<Result extends Standing, Sweep>(
  study: Study,
  job: Job,
  own: SampledJob<Result, Sweep>,
): Spec<Result | Sweep> {
  const { kind, numerics } = study;
  const hasPrecision = own.points[0].precision !== undefined;
  let inputWarnings: string[] | undefined;
  const warnings = (): string[] => [
    ...(inputWarnings ??= [...('axes' in job ? sweepRemarks(job) : []), ...own.warnings()]),
    ...terrainRemarks(own.lands ?? []),
  ];

  function assemble(results: (Result | undefined)[], made: Provenance, complete: boolean) {
    const points = results.flatMap((result, point) => (result ? [{ at: { ...job.points[point].at }, ...result }] : []));
    if (points.length === 0) return undefined;
    const all = [
      ...warnings(),
      ...kernelWarnings(made),
      ...missedPrecision(points, own.samples),
      ...(own.resultWarnings?.(points) ?? []),
      ...numericsWarnings(made, numerics),
    ];
    const whole =
      'axes' in job ? own.sweepOf({ ...made, scenario: job.scenario, complete, axes: job.axes, points }) : results[0]!;
    return all.length > 0 ? { ...whole, warnings: all } : whole;
  }

  return {
    kind,
    numerics,
    job,
    posted: postedJob(job),
    scenarios: scenariosOf(job),
    unit: own.unit,
    roundKey: hasPrecision ? `sampling.${own.samples}` : undefined,
    columns: own.points.map(({ shape }) => shape.columns),
    firstColumns: own.points.map(({ firstColumns }) => firstColumns),
    lands: own.lands,
    stages: () => [{ study, plan: { ...own.plan(), hasPrecision } }],
    warnings,
    facts: (digest) => [
      ['the first policy', job.points[0].policy?.name, job.points[0].policy !== undefined],
      ['the baseline', job.points.some(({ isBaseline }) => isBaseline)],
      ['the number of points', job.points.length],
      ...job.points.flatMap(({ scenario, policy }, point): Fact[] => [
        ['the policy', policy && `${policy.name}, with the hash ${policy.hash}`, policy?.hash],
        ...scenarioFacts(scenario, scenario.files && digest(fileContents(scenario, own.points[point].ground))),
      ]),
    ],
    reducer(maker) {
      const points = own.points.map((point) => ({
        ...point,
        // A run of another numerics version cannot go on, so it is not held to this version's least number of rounds.
        ...(maker.kernel.numerics !== numerics && { leastRounds: 1 }),
        tally: new Tally(point.shape),
      }));
      const tallies = points.map(({ tally }) => tally);
      const ordered = new OrderedReducer((summary) => addToTallies(tallies, summary));
      // Lists are replaced and not summed, so they can be shown before their turn, and before they are final.
      const isListed = points[0].shape.columns.every(({ reducer }) => reducer === 'list');
      const show = isListed ? ordered.add : undefined;
      return {
        has: (batch) => ordered.has(batch),
        accept(summary) {
          ordered.accept(summary);
          show?.(summary);
        },
        show,
        skipGaps: () => ordered.skipGaps(),
        isFinished: () => isFinished(points),
        likelyRounds: () => likelyRounds(points),
        result(made) {
          const complete = isFinished(points);
          const results = points.map((point) =>
            point.assemble(point.tally, made, { complete, precision: precisionOutcome(point) }),
          );
          return assemble(own.shown?.(results) ?? results, made, complete);
        },
      };
    },
  };
}
