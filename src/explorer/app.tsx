import { isFileKey } from '../scenario/embedded.js';
import { VERSION } from '../version.js';
import { ScenarioPanel } from './form/scenario-panel.js';
import { warmUp } from './map/workers.js';
import { onDemand } from './on-demand.js';
import { RestoreWork } from './restore-work.js';
import { viewFor } from './state/state.js';
import { usePage, type Page } from './state/use-page.js';
import { IsDark, useTheme } from './state/use-theme.js';
import { ViewChooser } from './view-chooser.js';
import { CapacityView } from './views/capacity-view.js';

const COMPONENTS = {
  capacity: CapacityView,
  network: onDemand(async () => (await import('./views/network-view.js')).NetworkView),
  curve: onDemand(async () => (await import('./views/curve-view.js')).CurveView),
  distributions: onDemand(async () => (await import('./views/distributions-view.js')).DistributionsView),
  optimize: onDemand(async () => (await import('./views/optimize-view.js')).OptimizeView),
  kernels: onDemand(async () => (await import('./views/kernels-view.js')).KernelsView),
  map: onDemand(async () => (warmUp(), await import('./map/map-view.js')).MapView),
  system: onDemand(async () => (await import('./system/system-view.js')).SystemView),
  link: onDemand(async () => (await import('./link/link-view.js')).LinkView),
};

function OtherEngine({ page }: { page: Page }) {
  return (
    <section class="card">
      <h2>This is a system-level scenario</h2>
      <p>This view shows Shannon’s bounds on snapshots. For those, choose a preset such as the base case.</p>
      <button class="primary" onClick={() => page.update({ view: 'system' })}>
        Show it in the system view
      </button>
    </section>
  );
}

/** A map needs no studied area, a sweep's own section may complete its scenario, and a single link has none. */
function mistakeIn({ state, reading }: Page) {
  const isSpared = { map: reading.mappable, curve: reading.own?.sweep, link: true }[state.view as string];
  return isSpared ? undefined : reading.error;
}

function Notices({ page }: { page: Page }) {
  const { steps, reading, hasLink, update } = page;
  const error = mistakeIn(page);
  const alert = steps.note ?? steps.present.linkFault;
  return (
    <div class="notices">
      {alert && (
        <p class="notice" role="alert">
          {alert}
        </p>
      )}
      {error && (
        <p class="notice" role="status">
          {error.message}
        </p>
      )}
      {error && reading.mappable && (
        <button class="primary" onClick={() => update({ view: 'map' })}>
          Map it, which needs no studied area
        </button>
      )}
      {!hasLink && (
        <p class="notice long" role="status">
          This scenario is too long for a link, but this browser keeps it. To pass it on, use Save under YAML, which
          writes its files too.
        </p>
      )}
    </div>
  );
}

export function App() {
  const page = usePage();
  const [isDark, toggleTheme] = useTheme();
  const { steps } = page;
  const { view } = page.state;
  const Shown = viewFor(view, page.reading.given ?? page.reading.shown) === view ? COMPONENTS[view] : OtherEngine;
  // No result stands beside a file that cannot be read. The map hides its own, and keeps its choosers of files.
  const isHidden = view !== 'map' && isFileKey(mistakeIn(page)?.key);
  return (
    <IsDark.Provider value={isDark}>
      <header>
        <h1>mimocell</h1>
        <p>What a MIMO cellular network carries, computed in your browser</p>
        <RestoreWork page={page} />
        <div class="actions">
          <button disabled={!steps.canUndo} onClick={() => steps.undo()}>
            Undo
          </button>
          <button disabled={!steps.canRedo} onClick={() => steps.redo()}>
            Redo
          </button>
          <button onClick={toggleTheme}>{isDark ? 'Light' : 'Dark'}</button>
        </div>
      </header>
      <main>
        <ViewChooser page={page} onHover={(next) => next !== 'capacity' && COMPONENTS[next].prepare()}>
          <Notices page={page} />
          {!isHidden && <Shown page={page} />}
        </ViewChooser>
      </main>
      <ScenarioPanel page={page} />
      <footer>
        mimocell {VERSION}. By default capacity is Shannon’s bound; System shows what a 5G NR network delivers. Nothing
        leaves this browser.
      </footer>
    </IsDark.Provider>
  );
}
