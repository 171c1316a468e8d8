import { cellUnit, sectorsOf } from '../../formats/scope.js';
import { withKey } from '../../scenario/keys.js';
import type { ResolvedScenario, Scenario } from '../../scenario/schema.js';
import { commandLine } from '../settings.js';
import { ArraySketch } from './array-sketch.js';
import { CapacityTable } from './capacity-table.js';
import { Pins, type PinProps } from './pins.js';
import { TakeAway } from './take-away.js';
import { UsersTable } from './users-table.js';

export function CapacityView(props: PinProps & { scenario: Scenario; resolved: ResolvedScenario }) {
  const { run, scenario, resolved, change } = props;
  const set = (key: string, value: number): void => change(withKey(scenario, key, value));
  return (
    <>
      <section class="card">
        <div class="heading">
          <h2>{resolved.title || 'Capacity'}</h2>
          <span class="about">
            {cellUnit(run.result && sectorsOf(run.result))}, with 95 % intervals. Drag the antennas.
          </span>
        </div>
        <div class="sketches">
          <ArraySketch end="bs" resolved={resolved} set={set} />
          <ArraySketch end="ms" resolved={resolved} set={set} />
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
      <Pins {...props} />
      <TakeAway run={run} command={commandLine(scenario)} />
    </>
  );
}
