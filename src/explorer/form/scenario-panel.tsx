import { useEffect, useRef, useState } from 'preact/hooks';
import { PRESETS } from '../presets.js';
import { settingsOf } from '../settings.js';
import { Tabs } from '../tabs.js';
import { Controls, type FormProps } from './controls.js';
import { isScenarioFile, openFile } from './open-file.js';
import { YamlEditor } from './yaml-editor.js';

export function ScenarioPanel(props: FormProps) {
  const { scenario, change } = props;
  const [editor, setEditor] = useState<'controls' | 'yaml'>('controls');
  const [fault, setFault] = useState<string>();
  // On a narrow screen the panel is a sheet, which leaves the results in view above it.
  const [isOpen, setOpen] = useState(false);
  const picker = useRef<HTMLInputElement>(null);
  const own = JSON.stringify(settingsOf(scenario));

  async function open(files: File[]): Promise<void> {
    try {
      let next = scenario;
      // A scenario's file may name the others, so it comes last.
      for (const file of files.toSorted((a, b) => Number(isScenarioFile(a)) - Number(isScenarioFile(b))))
        next = await openFile(next, file);
      change(next);
      setFault(undefined);
    } catch (error) {
      setFault((error as Error).message);
    }
  }

  useEffect(() => {
    const hasFiles = ({ dataTransfer }: DragEvent) => dataTransfer?.types.includes('Files');
    document.ondragover = (event) => void (hasFiles(event) && event.preventDefault());
    document.ondrop = (event) => {
      if (!hasFiles(event)) return;
      event.preventDefault();
      void open([...event.dataTransfer!.files]);
    };
  }, [scenario]);

  return (
    <aside aria-label="Scenario" class={isOpen ? 'open' : undefined}>
      <button class="handle primary" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        {isOpen ? 'Hide the scenario' : 'Change the scenario'}
      </button>
      <div class="presets" role="group" aria-label="Presets">
        {Object.entries(PRESETS).map(([name, preset]) => (
          <button aria-pressed={own === JSON.stringify(settingsOf(preset))} onClick={() => change(preset)}>
            {name}
          </button>
        ))}
        <button
          onClick={() => picker.current?.click()}
          title="A scenario, an antenna pattern or a table of sites. You can also drop it on the page."
        >
          Open a file…
        </button>
        <input
          ref={picker}
          type="file"
          hidden
          multiple
          onChange={({ currentTarget }) => {
            void open([...currentTarget.files!]);
            currentTarget.value = '';
          }}
        />
      </div>
      {fault && (
        <p class="fault" role="alert">
          {fault}
        </p>
      )}
      {Object.entries(props.resolved.files ?? {}).map(([name, { notes = [] }]) => (
        <p class="about">
          <b>{name}</b> is in use. {notes.join(' ')}
        </p>
      ))}
      <Tabs label="Editors" names={{ controls: 'Controls', yaml: 'YAML' }} chosen={editor} choose={setEditor}>
        {editor === 'controls' ? <Controls {...props} /> : <YamlEditor {...props} />}
      </Tabs>
    </aside>
  );
}
