import type { Page } from './state/use-page.js';

/** A scenario in a line: its title, or else the start of its text. */
function nameOf(text: string): string {
  const keys = text.trim().replace(/:\n\s+(?=\w)/g, '.');
  return (/^title: *(.+)/m.exec(text)?.[1] ?? keys.replace(/\s*\n\s*/g, ', ')).trim().slice(0, 60);
}

export function RestoreWork({ page: { steps, update } }: { page: Page }) {
  const [last, ...older] = steps.lastWork.others;
  if (!last) return null;
  return (
    <div class="actions restore">
      <button title={nameOf(last.text)} onClick={() => update(last)}>
        Restore last work
      </button>
      {older.length > 0 && (
        <select
          aria-label="Restore older work"
          value=""
          onChange={({ currentTarget }) => update(older[Number(currentTarget.value)])}
        >
          <option value="" disabled>
            Older work…
          </option>
          {older.map(({ text }, index) => (
            <option value={index}>{nameOf(text)}</option>
          ))}
        </select>
      )}
    </div>
  );
}
