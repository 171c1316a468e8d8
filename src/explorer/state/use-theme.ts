import { createContext } from 'preact';
import { useLayoutEffect, useState } from 'preact/hooks';
import * as z from 'zod';
import { localRecord } from './storage.js';

export const IsDark = createContext(false);

const record = localRecord('theme', z.enum(['light', 'dark']));

/** The system's choice of light or dark, until the visitor makes another. */
export function useTheme(): [isDark: boolean, toggle: () => void] {
  const [system] = useState(() => matchMedia('(prefers-color-scheme: dark)'));
  const [isSystemDark, setSystemDark] = useState(system.matches);
  const [chosen, choose] = useState(record.read);
  const isDark = chosen ? chosen === 'dark' : isSystemDark;
  useLayoutEffect(() => void (system.onchange = () => setSystemDark(system.matches)), []);
  useLayoutEffect(() => void (document.documentElement.style.colorScheme = isDark ? 'dark' : 'light'), [isDark]);
  function toggle(): void {
    const next = isDark ? 'light' : 'dark';
    choose(next);
    record.write(next);
  }
  return [isDark, toggle];
}
