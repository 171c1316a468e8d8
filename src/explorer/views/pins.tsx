import { useState } from 'preact/hooks';
import { MAX_SERIES } from '../../figures/palette.js';
import { estimateOf, metricLabel, metricsOf, modesOf, percentGain, type Metric } from '../../formats/metrics.js';
import { siteUnit } from '../../formats/scope.js';
import type { Mode } from '../../model/setup.js';
import type { Result } from '../../results/result.js';
import type { Scenario } from '../../scenario/schema.js';
import type { Run } from '../use-run.js';
import { gainText, PerSector, Value } from './capacity-table.js';
import { ModeSelect } from './mode-select.js';

export interface Pin {
  name: string;
  scenario: Scenario;
  result: Result;
}

export interface PinProps {
  run: Run<Result>;
  pins: Pin[];
  pin(): void;
  setPins(pins: Pin[]): void;
  change(scenario: Scenario): void;
}

export function Pins({ run, pins, pin, setPins, change }: PinProps) {
  const modes = modesOf(pins.map(({ result }) => result));
  const [wanted, setMode] = useState<Mode>('none');
  const mode = modes.includes(wanted) ? wanted : modes[0];
  const metrics = metricsOf(pins.map(({ result }) => result));
  const own = JSON.stringify(run.result?.scenario);
  const isPinned = ({ result }: Pin): boolean => JSON.stringify(result.scenario) === own;

  function gainOver(pinned: Pin, metric: Metric): string {
    const [now, then] = [run.result, pinned.result].map((result) => estimateOf(result?.capacity, mode, metric));
    if (!run.isDone || isPinned(pinned) || now?.replicates.length !== then?.replicates.length) return '';
    const gain = percentGain(now, then);
    return gain ? `now ${gainText(gain)}` : '';
  }

  return (
    <section class="card">
      <div class="heading">
        <h2>Compare</h2>
        <div class="actions">
          {modes.length > 1 && <ModeSelect label="Mode to compare" modes={modes} mode={mode} setMode={setMode} />}
          <button disabled={!run.isDone || pins.some(isPinned) || pins.length >= MAX_SERIES - 1} onClick={pin}>
            Pin this scenario
          </button>
        </div>
      </div>
      {pins.length > 0 && (
        <div class="scroll">
          <table class="pins">
            <tr>
              <th scope="col">Pinned, in {siteUnit()}</th>
              {metrics.map((metric) => (
                <th scope="col">{metricLabel(metric)}</th>
              ))}
              <td />
            </tr>
            {pins.map((pinned) => (
              <tr>
                <th scope="row">
                  <button class="link" title="Go back to this scenario" onClick={() => change(pinned.scenario)}>
                    {pinned.name}
                  </button>
                </th>
                {metrics.map((metric) => (
                  <td>
                    <Value estimate={estimateOf(pinned.result.capacity, mode, metric)} />
                    <span class="about">{gainOver(pinned, metric)}</span>
                    <PerSector estimate={estimateOf(pinned.result.capacity, mode, metric)} result={pinned.result} />
                  </td>
                ))}
                <td>
                  <button
                    aria-label={`Unpin ${pinned.name}`}
                    onClick={() => setPins(pins.filter((other) => other !== pinned))}
                  >
                    ×
                  </button>
                </td>
              </tr>
            ))}
          </table>
        </div>
      )}
      <p class="about">
        Pin up to {MAX_SERIES - 1} finished runs. Later ones share their random numbers, so a change is known far better
        than either value.
      </p>
    </section>
  );
}
