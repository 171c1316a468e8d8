import { useMemo, useRef } from 'preact/hooks';
import { isSystemScenario, SYSTEM_ENVIRONMENT } from '../../studies/nr/scenario.js';
import { withKey } from '../../scenario/keys.js';
import type { ResolvedSystemScenario } from '../../scenario/schema.js';
import { labelWithUnit } from '../../studies/nr/output/metrics.js';
import { systemDistributionFigure } from '../../studies/nr/output/run-figures.js';
import { systemSubject } from '../../studies/nr/output/subject.js';
import { PER_SECTOR, sectorTable, systemFindings, systemTables } from '../../studies/nr/output/tables.js';
import type { SystemResult } from '../../studies/nr/results/result.js';
import { PresetButtons } from '../form/preset-buttons.js';
import { NR_PRESETS } from '../presets.js';
import { resumable } from '../runs/resumable.js';
import { Lane, type Job, type Run } from '../runs/runs.js';
import { FIGURE_MILLISECONDS } from '../runs/use-capacity-run.js';
import { useStoppableRun } from '../runs/use-stoppable-run.js';
import { commandLine } from '../settings.js';
import { pinsOf, PRESENT_NAME } from '../state/pins.js';
import { viewsOf } from '../state/state.js';
import type { Page } from '../state/use-page.js';
import { FigureView } from '../views/figure-view.js';
import { Pins } from '../views/pins.js';
import { RunHeader } from '../views/run-header.js';
import { RESULT_FILES, TakeAway } from '../views/take-away.js';
import { Table } from '../views/text-table.js';
import { DropView } from './drop-view.js';
import { Headlines, headlinesOf } from './headlines.js';

/** For each kind of run, the curve that answers its usual question. */
const CURVES: { label: string; over: string; suits(nr: ResolvedSystemScenario['nr']): unknown }[] = [
  { label: 'How many users can be satisfied?', over: 'nr.usersPerSector', suits: ({ xr }) => xr },
  { label: 'What does each depth of sleep save?', over: 'nr.energy.sleep', suits: ({ energy }) => energy },
  {
    label: 'What does cooperation gain?',
    over: 'nr.cooperation.mode',
    suits: ({ cooperation }) => cooperation && cooperation.mode !== 'none',
  },
];

const lane = new Lane<SystemResult>();

function Results({ page, run, result }: { page: Page; run: Run<SystemResult>; result: SystemResult }) {
  const curves = page.reading.own?.sweep ? [] : CURVES.filter(({ suits }) => suits(result.scenario.nr));
  return (
    <section class={run.isStale ? 'card stale' : 'card'}>
      <div class="heading">
        <h2>{result.scenario.title || 'What the network delivers'}</h2>
        <span class="about">{systemSubject(result)}</span>
      </div>
      <Headlines result={result} />
      <p class="about">
        {PER_SECTOR}. {systemFindings(result).join(' ')}
      </p>
      {curves.length > 0 && (
        <div class="actions">
          {curves.map(({ label, over }) => (
            <button onClick={() => page.update({ view: 'curve', over, values: undefined })}>{label}</button>
          ))}
        </div>
      )}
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
  const { run, isStopped, button } = useStoppableRun('system', lane, job, FIGURE_MILLISECONDS);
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
  const compared = result ?? pins[0]?.result;
  const columns = (compared ? headlinesOf(compared) : []).map((metric) => ({
    label: labelWithUnit(metric),
    of: ({ system }: SystemResult) => metric.of(system),
  }));
  return (
    <>
      <RunHeader run={run} isAtFault={Boolean(error) || isStopped} unit="user-slots">
        {button}
      </RunHeader>
      {result && <Results {...{ page, run, result }} />}
      {last.current && <DropView scenario={last.current} isStale={!scenario} />}
      {figure && <FigureView figure={figure} run={run} />}
      <Pins {...{ page, run, pins }} heading="Pinned" columns={columns} />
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
          A system-level run follows every user of a 5G NR network, slot by slot. The first four are small, and settle
          within a minute. The others are full-size test environments, which take minutes here.
        </p>
      </section>
      {isSystem && <SystemRun page={page} />}
    </>
  );
}
