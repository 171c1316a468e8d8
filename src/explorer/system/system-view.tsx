import { useMemo, useRef } from 'preact/hooks';
import { isSystemScenario, SYSTEM_ENVIRONMENT } from '../../studies/nr/scenario.js';
import { withKey } from '../../scenario/keys.js';
import type { ResolvedSystemScenario } from '../../scenario/schema.js';
import { EFFICIENCIES, labelWithUnit, USER_RATES } from '../../studies/nr/output/metrics.js';
import { systemDistributionFigure } from '../../studies/nr/output/run-figures.js';
import { systemSubject } from '../../studies/nr/output/subject.js';
import { PER_SECTOR, sectorTable, systemFindings, systemTables } from '../../studies/nr/output/tables.js';
import type { SystemResult } from '../../studies/nr/results/result.js';
import { PresetButtons } from '../form/preset-buttons.js';
import { NR_PRESETS } from '../presets.js';
import { resumable } from '../runs/resumable.js';
import { Lane, type Job, type Run } from '../runs/runs.js';
import { FIGURE_MILLISECONDS } from '../runs/use-capacity-run.js';
import { useRun } from '../runs/use-run.js';
import { commandLine } from '../settings.js';
import { pinsOf, PRESENT_NAME } from '../state/pins.js';
import { viewsOf } from '../state/state.js';
import { useKept } from '../state/use-kept.js';
import type { Page } from '../state/use-page.js';
import { Value } from '../views/capacity-table.js';
import { FigureView } from '../views/figure-view.js';
import { Pins } from '../views/pins.js';
import { RunHeader } from '../views/run-header.js';
import { RESULT_FILES, TakeAway } from '../views/take-away.js';
import { Table } from '../views/text-table.js';
import { DropView } from './drop-view.js';

const HEADLINES = [...EFFICIENCIES, { ...USER_RATES[0], label: 'Mean user' }];
const PIN_COLUMNS = HEADLINES.map((metric) => ({
  label: labelWithUnit(metric),
  of: ({ system }: SystemResult) => metric.of(system),
}));

const lane = new Lane<SystemResult>();

function Results({ run, result }: { run: Run<SystemResult>; result: SystemResult }) {
  return (
    <section class={run.isStale ? 'card stale' : 'card'}>
      <div class="heading">
        <h2>{result.scenario.title || 'What the network delivers'}</h2>
        <span class="about">{systemSubject(result)}</span>
      </div>
      <dl class="facts headlines">
        {HEADLINES.map((metric) => (
          <div>
            <dt>{labelWithUnit(metric)}</dt>
            <dd>
              <Value estimate={metric.of(result.system)} />
            </dd>
            {metric.required?.(result.system) && (
              <dd class="about">The ITU asks for {metric.required(result.system)}</dd>
            )}
          </div>
        ))}
      </dl>
      <p class="about">
        {PER_SECTOR}. {systemFindings(result).join(' ')}
      </p>
      <details>
        <summary>All figures</summary>
        <Table name="system" table={systemTables(result)[0]} />
      </details>
      <details>
        <summary>Each sector</summary>
        <Table name="sectors" table={sectorTable(result)} />
      </details>
    </section>
  );
}

function SystemRun({ page }: { page: Page }) {
  const { own, runnable, error } = page.reading;
  const scenario = runnable && isSystemScenario(runnable) ? runnable : undefined;
  const last = useRef<ResolvedSystemScenario | undefined>(undefined);
  last.current = scenario ?? last.current;
  const job = useMemo(
    (): Job<SystemResult> | undefined =>
      scenario && {
        kind: 'steady',
        request: JSON.stringify(scenario),
        start(control) {
          const { simulate, options } = resumable(control);
          return simulate(scenario, options);
        },
      },
    [scenario],
  );
  const [stopped, stop] = useKept<string | undefined>('stopped run', undefined);
  const isStopped = job !== undefined && stopped === job.request;
  const run = useRun(lane, job, { milliseconds: FIGURE_MILLISECONDS, isWanted: !isStopped });
  const [{ result }, pins] = [run, pinsOf('nr', page.pins)];
  const figure = useMemo(() => {
    const pinned = pins.map((pin) => ({ label: pin.name, result: pin.result }));
    return (
      result &&
      systemDistributionFigure(
        [{ label: pinned.length > 0 ? PRESENT_NAME : undefined, result }, ...pinned],
        'The users’ distributions',
      )
    );
  }, [result, page.pins]);
  return (
    <>
      <RunHeader run={run} isAtFault={Boolean(error) || isStopped} unit="user-slots">
        {job && !run.isDone && !run.error && (
          <button onClick={() => stop(isStopped ? undefined : job.request)}>{isStopped ? 'Go on' : 'Stop'}</button>
        )}
      </RunHeader>
      {result && <Results run={run} result={result} />}
      {last.current && <DropView scenario={last.current} isStale={!scenario} />}
      {figure && <FigureView figure={figure} run={run} />}
      <Pins {...{ page, run, pins }} heading="Pinned" columns={PIN_COLUMNS} />
      <TakeAway<SystemResult>
        page={page}
        run={run}
        files={RESULT_FILES}
        command={scenario && commandLine(['run'], own)}
      />
    </>
  );
}

export function SystemView({ page }: { page: Page }) {
  const isSystem = viewsOf(page.reading.given ?? page.reading.shown).includes('system');
  function addSection(): void {
    const note = page.reading.own?.environment
      ? undefined
      : `A system-level run that names no environment is in ${SYSTEM_ENVIRONMENT}.`;
    page.edit((own) => withKey(own, 'nr', {}), { isChoice: true, note });
  }
  return (
    <>
      <section class="card">
        <div class="presets" role="group" aria-label="System-level presets">
          <PresetButtons page={page} presets={NR_PRESETS} view="system" />
          {!isSystem && <button onClick={addSection}>This scenario’s network</button>}
        </div>
        <p class="about">
          A system-level run follows every user of a 5G NR network, slot by slot. The small one takes seconds. The
          others are ITU-R’s IMT-2020 test environments, which take up to minutes here.
        </p>
      </section>
      {isSystem && <SystemRun page={page} />}
    </>
  );
}
