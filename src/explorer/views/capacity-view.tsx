import type { Mode } from '../../radio/model/setup.js';
import { withKey } from '../../scenario/keys.js';
import type { ResolvedScenario } from '../../scenario/schema.js';
import { estimateOf, metricLabel, metricsOf, modesOf } from '../../studies/capacity/output/metrics.js';
import { cellUnit, siteUnit } from '../../studies/capacity/output/scope.js';
import type { Result } from '../../studies/capacity/result.js';
import type { Run } from '../runs/runs.js';
import { TABLE_MILLISECONDS, useCapacityRun } from '../runs/use-capacity-run.js';
import { commandLine } from '../settings.js';
import { pinsOf } from '../state/pins.js';
import { useKept } from '../state/use-kept.js';
import type { Page } from '../state/use-page.js';
import { ArraySketch } from './array-sketch.js';
import { CapacityTable, PerSector } from './capacity-table.js';
import { ModeSelect } from './mode-select.js';
import { Pins } from './pins.js';
import { RunHeader } from './run-header.js';
import { RESULT_FILES, TakeAway } from './take-away.js';
import { UsersTable } from './users-table.js';

function CapacityPins({ page, run }: { page: Page; run: Run<Result> }) {
  const pins = pinsOf('capacity', page.pins);
  const results = pins.map(({ result }) => result);
  const [modes, [wanted, setMode]] = [modesOf(results), useKept<Mode>('mode of the pins', 'none')];
  const mode = modes.includes(wanted) ? wanted : modes[0];
  const columns = metricsOf(results).map((metric) => {
    const of = ({ capacity }: Result) => estimateOf(capacity, mode, metric);
    return {
      label: metricLabel(metric),
      of,
      under: (result: Result) => <PerSector estimate={of(result)} result={result} />,
    };
  });
  return (
    <Pins {...{ page, run, pins, columns }} heading={`Pinned, in ${siteUnit()}`}>
      {modes.length > 1 && <ModeSelect label="Mode to compare" modes={modes} mode={mode} setMode={setMode} />}
    </Pins>
  );
}

export function CapacityView({ page }: { page: Page }) {
  const [run, { own, runnable, shown, error }] = [useCapacityRun(page, TABLE_MILLISECONDS), page.reading];
  const set = (key: string, value: number): void => page.edit((keys) => withKey(keys, key, value), { drag: key });
  return (
    <>
      <RunHeader run={run} isAtFault={Boolean(error)} />
      <section class="card">
        <div class="heading">
          <h2>{shown.title || 'Capacity'}</h2>
          <span class="about">{cellUnit(run.result?.sectorsPerCell)}, with 95 % intervals. Drag the antennas.</span>
        </div>
        <div class={error ? 'sketches stale' : 'sketches'}>
          <ArraySketch end="bs" resolved={shown as ResolvedScenario} set={set} />
          <ArraySketch end="ms" resolved={shown as ResolvedScenario} set={set} />
        </div>
        <div class={run.isStale ? 'results stale' : 'results'}>
          {run.result && <CapacityTable result={run.result} />}
        </div>
        <p class="about">
          <b>Ergodic</b> capacity is the mean over places and fading. <b>Outage</b> capacity is what a place falls short
          of that share of the time, averaged over places. Percentages are gains over no CSIT.
        </p>
      </section>
      <UsersTable run={run} />
      <CapacityPins page={page} run={run} />
      <TakeAway<Result> page={page} run={run} files={RESULT_FILES} command={runnable && commandLine(['run'], own)} />
    </>
  );
}
