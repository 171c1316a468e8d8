import { fileAmong, pathTo } from '../state/opened-files.js';
import type { Page } from '../state/use-page.js';

interface Props {
  page: Page;
  label: string;
  /** The stored kinds of the files that may be chosen. */
  kinds: string[];
  path?: string;
  /** What no file stands for. */
  none: string;
  choose(path: string): void;
}

/** Chooses one of the files that the page holds, of those that the scenario has no other use for. */
export function FileChoice({ page: { state, reading }, label, kinds, path = '', none, choose }: Props) {
  const names = Object.keys(state.opened);
  const taken = [path, ...Object.keys(reading.files ?? {})].map((own) => fileAmong(names, own));
  const free = names.filter((name) => kinds.includes(state.opened[name].kind) && !taken.includes(name));
  const paths = [...free.map((name) => pathTo(name, state.opened, reading.given)), ...(path ? [path] : [])];
  return (
    <select aria-label={label} value={path} onChange={({ currentTarget }) => choose(currentTarget.value)}>
      <option value="">{none}</option>
      {paths.sort().map((own) => (
        <option key={own} value={own}>
          {own}
        </option>
      ))}
    </select>
  );
}
