import type { FieldGroup } from '../state/state.js';
import type { Page } from '../state/use-page.js';

export interface FieldSpec {
  name: string;
  label: string;
  description?: string;
  /** What an empty field stands for. */
  usual?: unknown;
  choices?: readonly (string | number)[];
}

/** One of a view's own settings, as it is typed. */
export function Field({ page, group, spec, error }: { page: Page; group: FieldGroup; spec: FieldSpec; error?: Error }) {
  const { name, label, description, usual, choices } = spec;
  const text = page.state[group][name];
  const common = {
    'aria-invalid': String(Object(error).key).split('.').at(-1) === name,
    onInput: ({ currentTarget }: { currentTarget: { value: string } }) =>
      page.setField(group, name, currentTarget.value),
  };
  return (
    <label>
      {label}
      {choices ? (
        <select {...common} value={text ?? String(usual)}>
          {[...new Set([...choices, text ?? choices[0]])].map((choice) => (
            <option>{choice}</option>
          ))}
        </select>
      ) : (
        <input {...common} type="text" value={text ?? ''} placeholder={String(usual ?? 'none')} spellcheck={false} />
      )}
      {description && <span class="about">{description}</span>}
    </label>
  );
}
