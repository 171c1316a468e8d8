import type { Mode } from '../../radio/model/setup.js';
import { MODE_LABELS } from '../../studies/capacity/output/metrics.js';

interface ModeSelectProps {
  /** What a screen reader calls the list. */
  label: string;
  modes: readonly Mode[];
  mode: Mode;
  setMode(mode: Mode): void;
}

export function ModeSelect({ label, modes, mode, setMode }: ModeSelectProps) {
  return (
    <select aria-label={label} value={mode} onChange={({ currentTarget }) => setMode(currentTarget.value as Mode)}>
      {modes.map((each) => (
        <option value={each}>{MODE_LABELS[each]}</option>
      ))}
    </select>
  );
}
