import { useMemo, useState } from 'preact/hooks';
import type { InputError } from '../errors.js';
import type { Result } from '../results/result.js';
import { simulate } from '../run/simulate.browser.js';
import { inputWarnings } from '../results/warnings.js';
import type { Scenario } from '../scenario/schema.js';
import { VERSION } from '../version.js';
import { ScenarioPanel } from './form/scenario-panel.js';
import { simulateWithPreview } from './preview.js';
import { describeScenario } from './settings.js';
import { Tabs } from './tabs.js';
import { useAddress } from './use-address.js';
import { useRun } from './use-run.js';
import { IsDark, useTheme } from './use-theme.js';
import { CapacityView } from './views/capacity-view.js';
import { CurveView } from './views/curve-view.js';
import { DistributionsView } from './views/distributions-view.js';
import { KernelsView } from './views/kernels-view.js';
import { NetworkView } from './views/network-view.js';
import { OptimizeView } from './views/optimize-view.js';
import type { Pin } from './views/pins.js';
import { RunStatus } from './views/run-status.js';
import { Warnings } from './views/warnings.js';
import { resolveForPage } from './resolve.js';

const VIEW_NAMES = {
  capacity: 'Capacity',
  network: 'Network',
  curve: 'Curve',
  distributions: 'CDFs',
  optimize: 'Best array',
  kernels: 'Kernels',
};
const [FIGURE_MILLISECONDS, TABLE_MILLISECONDS] = [500, 120];

/** While a scenario is at fault, the page keeps the last one that was right. */
function useChecked(given: Scenario) {
  const [last] = useState(() => ({ valid: {} as Scenario, resolved: resolveForPage() }));
  const error = useMemo(() => {
    try {
      Object.assign(last, { resolved: resolveForPage(given), valid: given });
      return undefined;
    } catch (fault) {
      return fault as InputError;
    }
  }, [given]);
  return { ...last, error };
}

export function App() {
  const { state, notice, update } = useAddress();
  const { view } = state;
  const { valid, resolved, error } = useChecked(state.scenario);
  const [isDark, toggleTheme] = useTheme();
  const [pins, setPins] = useState<Pin[]>([]);
  // The other views make runs of their own.
  const showsRun = !['curve', 'optimize', 'kernels'].includes(view);
  const request = showsRun && !error ? JSON.stringify(resolved) : undefined;
  const run = useRun<Result>(
    request,
    (options) => (view === 'capacity' ? simulateWithPreview : simulate)(resolved, options),
    view === 'distributions' ? FIGURE_MILLISECONDS : TABLE_MILLISECONDS,
  );
  const change = (scenario: Scenario): void => update({ scenario });
  const pin = (): void => setPins([...pins, { name: describeScenario(valid), scenario: valid, result: run.result! }]);
  const earlyWarnings = useMemo(() => inputWarnings([resolved]), [resolved]);
  const problem = error ?? run.error;

  return (
    <IsDark.Provider value={isDark}>
      <header>
        <h1>mimocell</h1>
        <p>Downlink capacity of a wideband MIMO cellular network, computed in your browser</p>
        <button onClick={toggleTheme}>{isDark ? 'Light' : 'Dark'}</button>
      </header>
      <main>
        <Tabs label="Views" names={VIEW_NAMES} chosen={view} choose={(next) => update({ view: next })}>
          {notice && (
            <p class="notice" role="alert">
              {notice}
            </p>
          )}
          {problem && (
            <p class="notice" role="status">
              {problem.message}
            </p>
          )}
          {showsRun && <RunStatus run={run} isPaused={Boolean(problem)} />}
          {showsRun && <Warnings texts={run.isDone ? run.result?.warnings : earlyWarnings} />}
          {view === 'capacity' && <CapacityView {...{ run, scenario: valid, resolved, change, pins, pin, setPins }} />}
          {view === 'network' && <NetworkView run={run} />}
          {view === 'curve' && (
            <CurveView {...{ ...state, scenario: valid, resolved, update }} isPaused={Boolean(error)} />
          )}
          {view === 'distributions' && <DistributionsView run={run} pins={pins} />}
          {view === 'optimize' && (
            <OptimizeView scenario={valid} change={(scenario) => update({ scenario, view: 'capacity' })} />
          )}
          {view === 'kernels' && <KernelsView scenario={valid} />}
        </Tabs>
      </main>
      <ScenarioPanel scenario={state.scenario} resolved={resolved} error={error} change={change} />
      <footer>
        mimocell {VERSION}. By default capacity is Shannon’s bound; Link and Users show what a network delivers. Nothing
        leaves this browser.
      </footer>
    </IsDark.Provider>
  );
}
