import { useMemo } from 'preact/hooks';
import { sweepFigures } from '../../figures/sweep-figures.js';
import type { SweepResult } from '../../results/result.js';
import { sweep } from '../../run/simulate.browser.js';
import { absenceOf } from '../../scenario/defaults.js';
import { findKey, SCENARIO_KEYS, withKey } from '../../scenario/keys.js';
import type { ResolvedScenario, Scenario } from '../../scenario/schema.js';
import { parseAxis } from '../../scenario/text.js';
import type { PageState } from '../address.js';
import { curveValues } from '../form/stops.js';
import { commandLine, settingText } from '../settings.js';
import { useRun } from '../use-run.js';
import { FigureView } from './figure-view.js';
import { RunStatus } from './run-status.js';
import { TakeAway } from './take-away.js';
import { Warnings } from './warnings.js';
import { resolveForPage, axisForPage } from '../resolve.js';

const REDRAW_MILLISECONDS = 700;
const NO_CURVE = ['title', 'csit', 'outage', 'sampling.precision'];

interface Props extends PageState {
  resolved: ResolvedScenario;
  isPaused: boolean;
  update(change: Partial<PageState>): void;
}

function suggestedValues(key: string, scenario: Scenario, resolved: ResolvedScenario): string {
  const isAllowed = (value: unknown): boolean => {
    try {
      return Boolean(resolveForPage(withKey(scenario, key, value)));
    } catch {
      return false;
    }
  };
  const values = curveValues(findKey(key), resolved).filter(isAllowed);
  return values.map((value) => settingText(key, value)).join(',');
}

export function CurveView({ scenario, resolved, over, values: given, isPaused, update }: Props) {
  const suggested = useMemo(() => suggestedValues(over, scenario, resolved), [over, scenario]);
  const values = given || suggested;
  const run = useRun<SweepResult>(
    isPaused ? undefined : JSON.stringify([withKey(scenario, over, undefined), over, values]),
    async (options) => sweep(scenario, axisForPage(parseAxis(`${over}=${values}`)), options),
    REDRAW_MILLISECONDS,
  );
  const figures = useMemo(
    () => (run.result ? sweepFigures(run.result).filter(({ name }) => name !== 'layout') : []),
    [run.result],
  );
  const fields = SCENARIO_KEYS.filter(
    (field) =>
      field.key === over ||
      (!absenceOf(resolved, field.key) && !['points', 'table'].includes(field.kind) && !NO_CURVE.includes(field.key)),
  );
  return (
    <>
      <RunStatus run={run} isPaused={isPaused || Boolean(run.error)} />
      <section class="card axis">
        <label>
          Vary
          <select
            value={over}
            onChange={({ currentTarget }) => update({ over: currentTarget.value, values: undefined })}
          >
            {fields.map(({ key, label }) => (
              <option value={key}>{label}</option>
            ))}
          </select>
        </label>
        <label class="grow">
          over
          <input
            type="text"
            aria-label="Values of the curve"
            aria-describedby="values-about"
            aria-invalid={Boolean(run.error)}
            spellcheck={false}
            placeholder={suggested}
            value={given ?? suggested}
            onInput={({ currentTarget }) => update({ values: currentTarget.value })}
          />
        </label>
        <p id="values-about" class={run.error ? 'fault' : 'about'}>
          {run.error?.message ??
            'A list, or a range such as 1..4, 20..46dBm:2 or 0.1..10:log5. All points share their random numbers.'}
        </p>
      </section>
      <Warnings texts={run.isDone ? run.result?.warnings : run.warnings} />
      {figures.map((figure) => (
        <FigureView key={figure.name} figure={figure} isStale={run.isStale} />
      ))}
      <TakeAway run={run} command={commandLine(scenario, { key: over, values })} />
    </>
  );
}
