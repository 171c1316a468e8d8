import { download } from '../download.js';
import { withDefaultsFilledIn } from '../state/edits.js';
import type { Page } from '../state/use-page.js';
import { rewritten } from '../state/yaml-text.js';

/** The text as it stands, with what was read of its files, so that the command needs nothing else. */
function saveScenario({ state: { text }, reading: { given, files: own }, curve }: Page): void {
  const files = { ...own, ...(given?.sweep !== undefined && curve.files) };
  download(
    'scenario.yaml',
    given && Object.keys(files).length > 0 ? rewritten(text, { ...given, files }) : text || '{}\n',
  );
}

export function YamlEditor({ page }: { page: Page }) {
  const { state, reading } = page;
  const { given, mappable, line } = reading;
  const error = state.view === 'map' && mappable ? undefined : reading.error;
  const fault = error && (given ? `YAML${line ? `, line ${line}` : ''}: ${error.message}` : error.message);
  return (
    <>
      <textarea
        aria-label="Scenario as YAML"
        aria-describedby="yaml-about"
        aria-invalid={Boolean(fault)}
        spellcheck={false}
        autocapitalize="off"
        placeholder="bs: { antennas: 4 }"
        value={state.text}
        onInput={({ currentTarget }) => page.update({ text: currentTarget.value })}
      />
      <p id="yaml-about" class={fault ? 'fault' : 'about'}>
        {fault ?? 'The same keys as in a scenario file. Those left out take their defaults.'}
      </p>
      <div class="actions">
        <button disabled={!mappable} onClick={() => page.update(withDefaultsFilledIn(state, given!, mappable!))}>
          Fill in defaults
        </button>
        <button disabled={reading.isPending} onClick={() => saveScenario(page)}>
          Save
        </button>
      </div>
    </>
  );
}
