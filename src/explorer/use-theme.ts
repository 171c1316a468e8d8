import { createContext } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';

export const IsDark = createContext(false);

/** The system's choice of light or dark, until the visitor makes another. */
export function useTheme(): [isDark: boolean, toggle: () => void] {
  const [system] = useState(() => matchMedia('(prefers-color-scheme: dark)'));
  const [isDark, setDark] = useState(system.matches);
  useLayoutEffect(() => void (system.onchange = () => setDark(system.matches)), []);
  useLayoutEffect(() => void (document.documentElement.style.colorScheme = isDark ? 'dark' : 'light'), [isDark]);
  return [isDark, () => setDark(!isDark)];
}
