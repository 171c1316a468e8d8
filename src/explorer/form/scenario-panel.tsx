import { useState } from 'preact/hooks';
import { PRESETS } from '../presets.js';
import type { Page } from '../state/use-page.js';
import { Tabs } from '../tabs.js';
import { Controls } from './controls.js';
import { FileOpener, FileShelf } from './file-shelf.js';
import { PresetButtons } from './preset-buttons.js';
import { YamlEditor } from './yaml-editor.js';

export function ScenarioPanel({ page }: { page: Page }) {
  const { editor, view } = page.state;
  // On a narrow screen the panel is a sheet, which leaves the results in view above it.
  const [isOpen, setOpen] = useState(false);
  return (
    // A single link has no scenario, but files may still be dropped.
    <aside aria-label="Scenario" class={isOpen ? 'open' : undefined} hidden={view === 'link'}>
      <button class="handle primary" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {isOpen ? 'Hide the scenario' : 'Change the scenario'}
      </button>
      <div class="presets" role="group" aria-label="Presets">
        <PresetButtons page={page} presets={PRESETS} view={view === 'system' ? 'capacity' : view} />
        <FileOpener page={page} />
      </div>
      <FileShelf page={page} />
      <Tabs
        label="Editors"
        names={{ controls: 'Controls', yaml: 'YAML' }}
        chosen={editor}
        choose={(next) => page.update({ editor: next }, { isMinor: true })}
      >
        {editor === 'controls' ? <Controls page={page} /> : <YamlEditor page={page} />}
      </Tabs>
    </aside>
  );
}
