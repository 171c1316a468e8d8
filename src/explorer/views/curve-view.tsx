import { useMemo } from 'preact/hooks';
import { absencesOf } from '../../scenario/defaults.js';
import { SCENARIO_KEYS, withKey } from '../../scenario/keys.js';
import type { SweepResult } from '../../studies/capacity/result.js';
import { unitOfWork } from '../../studies/jobs.js';
import { PER_SECTOR, systemFindings, systemTables } from '../../studies/nr/output/tables.js';
import { type SystemSweepResult } from '../../studies/nr/results/result.js';
import { outputOf } from '../../studies/output/synchronous.js';
import { resumable } from '../runs/resumable.js';
import { Lane, type Job } from '../runs/runs.js';
import { useStoppableRun } from '../runs/use-stoppable-run.js';
import { commandLine } from '../settings.js';
import { withLine } from '../state/mistake-line.js';
import type { Page } from '../state/use-page.js';
import { FigureView } from './figure-view.js';
import { RunStatus } from './run-status.js';
import { RESULT_FILES, TakeAway } from './take-away.js';
import { Table } from './text-table.js';
import { Warnings } from './warnings.js';

const REDRAW_MILLISECONDS = 700;
const NO_CURVE = ['title', 'csit', 'outage', 'sampling.precision'];

type Swept = SweepResult | SystemSweepResult;

const lane = new Lane<Swept>();

function figuresOf(result: Swept) {
  const { figures, cautious } = outputOf(result);
  return figures(cautious?.(result) ?? result);
}

function Axis({ page: { state, reading, curve, update }, error }: { page: Page; error?: Error }) {
  const absences = useMemo(() => absencesOf(reading.shown), [reading.shown]);
  const fields = SCENARIO_KEYS.filter(
    ({ key, kind }) =>
      key === state.over || (!absences.has(key) && !['points', 'table'].includes(kind) && !NO_CURVE.includes(key)),
  );
  return (
    <section class="card axis">
      <label>
        Vary
        <select
          value={state.over}
          onChange={({ currentTarget }) => update({ over: currentTarget.value, values: undefined })}
        >
          {fields.map(({ key, label }) => (
            <option value={key}>{label}</option>
          ))}
          {!fields.some(({ key }) => key === state.over) && <option>{state.over}</option>}
        </select>
      </label>
      <label class="grow">
        over
        <input
          type="text"
          aria-label="Values of the curve"
          aria-describedby="values-about"
          aria-invalid={Boolean(error)}
          spellcheck={false}
          placeholder={curve.suggested}
          value={state.values ?? curve.suggested}
          onInput={({ currentTarget }) => update({ values: currentTarget.value })}
        />
      </label>
      <p id="values-about" class={error ? 'fault' : 'about'}>
        {error?.message ??
          'A list, or a range such as 1..4, 20..46dBm:2 or 0.1..10:log5. All points share their random numbers.'}
      </p>
    </section>
  );
}

function OwnSweep({ page, error }: { page: Page; error?: Error }) {
  return (
    <section class="card">
      <div class="heading">
        <h2>The scenario’s own sweep</h2>
        <button onClick={() => page.edit((own) => withKey(own, 'sweep', undefined))}>Vary one key instead</button>
      </div>
      <p class={error ? 'fault' : 'about'}>
        {error ? withLine(page, error) : 'Its axes are in the section sweep, under YAML.'}
      </p>
    </section>
  );
}

/** What the command prints of a system-level sweep, such as the gains over its first point and XR's capacity. */
function SystemTables({ result, isStale }: { result: SystemSweepResult; isStale: boolean }) {
  return (
    <section class={isStale ? 'card stale' : 'card'}>
      {systemFindings(result).map((finding) => (
        <p>{finding}</p>
      ))}
      <p class="about">{PER_SECTOR}.</p>
      {systemTables(result).map((table) => (
        <details key={table.title}>
          <summary>{table.title}</summary>
          <Table name="system" table={table} />
        </details>
      ))}
    </section>
  );
}

export function CurveView({ page }: { page: Page }) {
  const { state, reading, curve } = page;
  const { scenario } = curve;
  const job = useMemo(
    (): Job<Swept> | undefined =>
      scenario && {
        request: JSON.stringify(scenario),
        start(control) {
          const { sweep, options } = resumable(control);
          return sweep(scenario, undefined, options);
        },
      },
    [scenario],
  );
  const { run, isStopped, button } = useStoppableRun('curve', lane, job, REDRAW_MILLISECONDS);
  const [error, hasOwnSweep] = [curve.error ?? run.error, reading.own?.sweep !== undefined];
  // An earlier curve stays in view only while the same key is varied.
  const isOfOtherKey = !hasOwnSweep && run.result?.axes.some(({ key }) => key !== state.over);
  const result = isOfOtherKey ? undefined : run.result;
  const figures = useMemo(() => (result ? figuresOf(result).filter(({ name }) => name !== 'layout') : []), [result]);
  const command = (): string =>
    hasOwnSweep
      ? commandLine(['sweep', 'scenario.yaml'])
      : commandLine(['sweep', '--over', `${state.over}=${state.values || curve.suggested}`], scenario);
  return (
    <>
      <RunStatus
        run={run}
        isAtFault={Boolean(error ?? (!hasOwnSweep && reading.error)) || isStopped}
        unit={unitOfWork(reading.shown)}
      >
        {button}
      </RunStatus>
      {hasOwnSweep ? <OwnSweep page={page} error={error} /> : <Axis page={page} error={error} />}
      <Warnings texts={run.isDone ? run.result?.warnings : run.warnings} />
      {result?.kind === 'nr-sweep' && <SystemTables result={result} isStale={run.isStale} />}
      {figures.map((figure) => (
        <FigureView key={figure.name} figure={figure} run={run} />
      ))}
      <TakeAway<Swept>
        page={page}
        run={run}
        files={RESULT_FILES}
        command={scenario && !error && !(hasOwnSweep && reading.own?.optimize) && command()}
      />
    </>
  );
}
