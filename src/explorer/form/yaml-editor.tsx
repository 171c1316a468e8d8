import { useMemo } from 'preact/hooks';
import { expandSweep } from '../../scenario/sweep.js';
import { download } from '../download.js';
import { withDefaultsFilledIn } from '../state/edits.js';
import { withLine } from '../state/mistake-line.js';
import { filesAtHand } from '../state/opened-files.js';
import type { Page } from '../state/use-page.js';
import { attempt } from '../state/use-reading.js';
import { rewritten, toText } from '../../scenario/yaml-text.js';

/** The text as it stands, with what was read of its files, so that the command needs nothing else. */
function saveScenario({ state, reading: { given, files: own, error }, curve, tell }: Page): void {
  const [{ text }, files] = [state, { ...own, ...(given?.sweep !== undefined && curve.files) }];
  if (Object.keys(files).length > 0)
    return download('scenario.yaml', given ? rewritten(text, { ...given, files }) : `${text}\n${toText({ files })}`);
  download('scenario.yaml', text || '{}\n');
  if (error && filesAtHand(state).length > 0)
    tell('The text was saved without its files, which cannot be read while it has a mistake.');
}

export function YamlEditor({ page }: { page: Page }) {
  const { state, reading, curve } = page;
  const { given, mappable } = reading;
  // A sweep's own section may complete its scenario. Under a goal it lists candidates, of which some may be refused.
  const hasSweep = given?.sweep !== undefined && (state.view === 'curve' || !given.optimize);
  const ofSweep = useMemo(
    () => (hasSweep ? (curve.error ?? attempt(() => curve.scenario && expandSweep(curve.scenario)).error) : undefined),
    [hasSweep, curve],
  );
  const isSpared = (state.view === 'map' && mappable) || (state.view === 'curve' && hasSweep);
  const error = isSpared ? ofSweep : (reading.error ?? ofSweep);
  const fault = error && withLine(page, error);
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
