import type { AnyScenario } from '../../scenario/schema.js';
import type { View } from '../state/state.js';
import type { Page } from '../state/use-page.js';
import { isSameScenario, toText } from '../../scenario/yaml-text.js';

/** A preset takes the place of the text, in one step. Files that were opened stay at hand. */
export function PresetButtons({
  page,
  presets,
  view,
}: {
  page: Page;
  presets: Record<string, AnyScenario>;
  view: View;
}) {
  const { own } = page.reading;
  return (
    <>
      {Object.entries(presets).map(([name, preset]) => (
        <button
          aria-pressed={Boolean(own && isSameScenario(own, preset))}
          onClick={() => page.update({ text: toText(preset), filled: {}, view })}
        >
          {name}
        </button>
      ))}
    </>
  );
}
