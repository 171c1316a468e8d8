import { useState } from 'preact/hooks';
import { rounded } from '../../math/numbers.js';
import { numberOrText } from '../settings.js';

/** A box whose unit is understood. What is being typed stays as it is, and an empty box takes the change back. */
export function PartBox({
  label,
  unit,
  given,
  built,
  set,
}: {
  label: string;
  unit: string;
  given: unknown;
  /** The value without a change, if there is one. */
  built?: number;
  set(value: unknown): void;
}) {
  const [draft, setDraft] = useState<{ text: string; value: unknown }>();
  const text = String(given ?? (built === undefined ? '' : rounded(built, 5))).replace(unit, '');
  function type(typed: string): void {
    const own = numberOrText(typed.trim());
    const value = own === '' ? undefined : typeof own === 'number' && unit !== '°' ? `${own}${unit}` : own;
    setDraft({ text: typed, value });
    set(value);
  }
  return (
    <label>
      {label}
      <span class="box wide">
        <input
          type="text"
          aria-label={label}
          class={given === undefined ? undefined : 'changed'}
          value={draft && draft.value === given ? draft.text : text}
          onInput={({ currentTarget }) => type(currentTarget.value)}
          onBlur={() => setDraft(undefined)}
        />
        {!Number.isNaN(Number(text)) && <span class="unit">{unit}</span>}
      </span>
    </label>
  );
}
