import { useMemo } from 'preact/hooks';
import type * as z from 'zod';
import type { RunOptions } from '../../runtime/options.js';
import { fields } from '../../scenario/fields.js';
import { getKey } from '../../scenario/keys.js';
import type { Scenario } from '../../scenario/schema.js';
import { withKeys } from '../../studies/capacity/optimize/candidates.js';
import { frontFigure } from '../../studies/capacity/optimize/front-figure.js';
import { goalSchema } from '../../studies/capacity/optimize/goal.js';
import { findOptimum } from '../../studies/capacity/optimize/optimize.js';
import { frontTable, optimumCsv, verdictText } from '../../studies/capacity/optimize/optimum-table.js';
import type { Optimum } from '../../studies/capacity/optimize/optimum.js';
import { download } from '../download.js';
import { newsOf, resumable } from '../runs/resumable.js';
import { Lane, type Job, type Run } from '../runs/runs.js';
import { TABLE_MILLISECONDS } from '../runs/use-capacity-run.js';
import { useRun } from '../runs/use-run.js';
import { commandLine, flagsOf, numberOrText } from '../settings.js';
import { withLine } from '../state/mistake-line.js';
import type { Page } from '../state/use-page.js';
import { Field } from './field.js';
import { FigureView } from './figure-view.js';
import { jsonFile, TakeAway } from './take-away.js';
import { Table } from './text-table.js';
import { Warnings } from './warnings.js';

const GOAL_FIELDS = Object.entries(goalSchema.shape).map(([name, schema]) => ({
  name,
  ...fields.get((schema as z.ZodOptional).unwrap() as z.ZodType)!,
}));

/** The search chooses these, whatever the form says. */
const FREED = Object.fromEntries(
  ['bs.antennas', 'bs.spacing', 'ms.antennas', 'ms.spacing'].map((key) => [key, undefined]),
);

const lane = new Lane<Optimum>();

/** A scenario with a goal of its own is searched as the command would. Any other is first made fit for a search. */
function searchOf({ state, reading: { own, runnable }, curve }: Page) {
  if (!runnable || !own || (own.optimize && curve.isPending)) return undefined;
  const typed = Object.entries(state.goal).filter(([, text]) => text.trim());
  const goal = Object.fromEntries(typed.map(([name, text]) => [name, numberOrText(text.trim())]));
  if (own.optimize) {
    const scenario = { ...own, files: { ...runnable.files, ...curve.files } };
    return { scenario, goal, command: commandLine(['optimize', 'scenario.yaml', ...flagsOf(goal)]) };
  }
  const [csit] = [own.csit].flat();
  const [outage] = goal.metric === 'outage' ? [own.outage ?? []].flat().slice(-1) : [];
  const keys = withKeys(own, { ...FREED, csit, outage, sweep: undefined });
  const scenario: Scenario = { ...keys, ...(runnable.files && { files: runnable.files }) };
  return { scenario, goal, command: commandLine(['optimize', ...flagsOf(goal)], keys) };
}

function Front({ run, choose }: { run: Run<Optimum>; choose(at: object): void }) {
  const optimum = run.result!;
  const [table, figure] = useMemo(() => [frontTable(optimum), frontFigure(optimum)] as const, [optimum]);
  return (
    <>
      <section class="card">
        <div class="heading">
          <h2>The front</h2>
          <div class="actions">
            <button onClick={() => choose(optimum.best.at)}>Use these arrays</button>
            <button onClick={() => download('candidates.csv', optimumCsv(optimum))}>CSV</button>
            <button onClick={async () => download(...(await jsonFile(optimum)))}>JSON</button>
          </div>
        </div>
        <p role="status">{verdictText(optimum)}</p>
        <Table name="front" table={table} />
      </section>
      <FigureView figure={figure} run={run} />
    </>
  );
}

export function OptimizeView({ page }: { page: Page }) {
  const search = searchOf(page);
  const job: Job<Optimum> | undefined = search && {
    request: JSON.stringify([search.scenario, search.goal]),
    start(control) {
      const { sweep, options } = resumable(control);
      const onProgress: RunOptions<never>['onProgress'] = (own) =>
        control.report({ ...newsOf(own), estimate: undefined });
      return findOptimum(sweep, search.scenario, search.goal, { ...options, onProgress });
    },
  };
  const run = useRun(lane, job, { milliseconds: TABLE_MILLISECONDS, isWanted: page.state.search });
  const choose = (at: object): void =>
    page.edit(
      (own) => withKeys(own, { ...FREED, ...at, optimize: undefined, ...(own.optimize && { sweep: undefined }) }),
      {
        also: { view: 'capacity' },
      },
    );
  function submit(event: SubmitEvent): void {
    event.preventDefault();
    page.update({ search: !run.isRunning }, { isMinor: true });
  }
  return (
    <>
      <form class="card goal" onSubmit={submit}>
        <div class="heading">
          <h2>Find the best counts and spacings</h2>
          <button class="primary" disabled={!search}>
            {run.isRunning ? 'Stop' : 'Search'}
          </button>
        </div>
        <div class="fields">
          {GOAL_FIELDS.map((spec) => (
            <Field
              page={page}
              group="goal"
              error={run.error}
              spec={{ ...spec, usual: getKey(page.reading.own ?? {}, `optimize.${spec.name}`) ?? spec.default }}
            />
          ))}
        </div>
        <p class={run.error ? 'fault' : 'about'}>
          {(run.error && withLine(page, run.error)) ??
            (run.isRunning
              ? `${run.count.toLocaleString('en')} snapshots so far…`
              : 'Candidates are judged in the scenario’s first mode of channel knowledge.')}
        </p>
      </form>
      <Warnings texts={run.warnings} />
      {run.isDone && <Front run={run} choose={choose} />}
      <TakeAway page={page} run={run} files={{}} command={!run.error && search?.command} />
    </>
  );
}
