// One scenario key, as the kind of control that its metadata asks for.
import { useState } from 'preact/hooks';
import type { ScenarioKey } from '../../scenario/keys.js';
import { parseSetting } from '../../scenario/text.js';
import { DIMENSIONS } from '../../scenario/units.js';
import { settingText } from '../settings.js';
import { nearestStop, stopsOf, valueOf } from './stops.js';
import { useFinger } from './use-finger.js';

export interface ControlProps {
  field: ScenarioKey;
  given: unknown;
  /** As given, or else its default. */
  value: unknown;
  /** The value in the key's own unit, if it is a number. */
  number: number;
  error?: string;
  /** Undefined goes back to the default. */
  set(value: unknown, manner?: { isChoice?: boolean; drag?: string }): void;
}

function readText(key: string, text: string): unknown {
  if (text.trim() === '') return undefined;
  try {
    return parseSetting(`${key}=${text}`)[0][1];
  } catch {
    // The schema says what this key takes, which helps more than what YAML made of it.
    return text;
  }
}

const linked = ({ field: { key }, error }: ControlProps) => ({
  id: key,
  'aria-describedby': `${key}-about`,
  'aria-invalid': Boolean(error),
});

function TextBox(props: ControlProps) {
  const { field, value, set } = props;
  // What is being typed stays as it is, while it is the source of the value.
  const [draft, setDraft] = useState<{ text: string; value: unknown }>();
  const text = value === undefined ? '' : settingText(field.key, value);
  const isTyped = draft && JSON.stringify(draft.value) === JSON.stringify(props.given);
  const isBare = field.dimension && typeof value === 'number' && !props.error;
  return (
    <span class={['text', 'points', 'table'].includes(field.kind) ? 'box wide' : 'box'}>
      <input
        {...linked(props)}
        type="text"
        autocomplete="off"
        autocapitalize="off"
        spellcheck={false}
        value={isTyped ? draft.text : text}
        onInput={({ currentTarget }) => {
          const typed = { text: currentTarget.value, value: readText(field.key, currentTarget.value) };
          setDraft(typed);
          set(typed.value);
        }}
        onBlur={() => setDraft(undefined)}
      />
      {isBare && <span class="unit">{DIMENSIONS[field.dimension!].unit}</span>}
    </span>
  );
}

function Select(props: ControlProps) {
  const choices = props.field.choices ?? [];
  const chosen = choices.findIndex((choice) => String(choice) === String(props.value));
  return (
    <select
      {...linked(props)}
      onChange={({ currentTarget }) => props.set(choices[currentTarget.selectedIndex], { isChoice: true })}
    >
      {choices.map((choice, index) => (
        <option selected={index === chosen}>{choice}</option>
      ))}
      {chosen < 0 && (
        <option selected disabled>
          {String(props.value ?? '').slice(0, 40)}
        </option>
      )}
    </select>
  );
}

function Toggles({ field: { key, choices = [] }, value, set }: ControlProps) {
  const chosen: unknown[] = [value].flat();
  const toggle = (choice: unknown) => set(choices.filter((each) => chosen.includes(each) !== (each === choice)));
  return (
    <div class="toggles" role="group" aria-labelledby={`${key}-label`}>
      {choices.map((choice) => (
        <label>
          <input type="checkbox" checked={chosen.includes(choice)} onChange={() => toggle(choice)} /> {choice}
        </label>
      ))}
    </div>
  );
}

function Flag(props: ControlProps) {
  return (
    <input
      {...linked(props)}
      type="checkbox"
      checked={props.value === true}
      onChange={({ currentTarget }) => props.set(currentTarget.checked, { isChoice: true })}
    />
  );
}

function Slider({ field, value, number, set }: ControlProps) {
  const [stops, finger] = [stopsOf(field), useFinger()];
  if (!stops || Number.isNaN(number)) return null;
  const take = (slider: HTMLInputElement): void =>
    set(valueOf(field, stops[slider.valueAsNumber]), { drag: field.key });
  // A browser moves the thumb under a finger at once. That counts only when the finger turns out not to scroll.
  function follow(event: PointerEvent): void {
    const [slider, wasUnsure] = [event.currentTarget as HTMLInputElement, finger.mayScroll];
    finger.follow(event);
    if (event.type === 'pointercancel') slider.valueAsNumber = nearestStop(stops!, number);
    else if (wasUnsure && !finger.mayScroll) take(slider);
  }
  return (
    <input
      type="range"
      aria-label={`${field.label}, slider`}
      aria-valuetext={String(value)}
      min={0}
      max={stops.length - 1}
      value={nearestStop(stops, number)}
      onInput={({ currentTarget }) => finger.mayScroll || take(currentTarget)}
      {...{ onPointerDown: follow, onPointerMove: follow, onPointerUp: follow, onPointerCancel: follow }}
    />
  );
}

export function Control(props: ControlProps) {
  const { key, kind, label, description, primary, choices } = props.field;
  const Input = kind === 'choices' ? Toggles : kind === 'flag' ? Flag : choices && kind !== 'count' ? Select : TextBox;
  return (
    <div class="control">
      <label for={key} id={`${key}-label`} title={key}>
        {label}
      </label>
      <Input {...props} />
      {primary && <Slider {...props} />}
      <p id={`${key}-about`} class={props.error ? 'fault' : 'about'}>
        {props.error ?? description}
      </p>
    </div>
  );
}
