// The sweep that the curve shows. The address needs its files, whichever view is open.
import { useMemo } from 'preact/hooks';
import type { InputError } from '../../errors.js';
import { filesNamedBy, isFileKey, type EmbeddedFiles } from '../../scenario/embedded.js';
import { findKey, withKey } from '../../scenario/keys.js';
import { resolveAny } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import { parseAxis } from '../../scenario/text.js';
import { curveValues } from '../form/stops.js';
import { settingText, withoutSections } from '../settings.js';
import { filesAtHand } from './opened-files.js';
import type { PageState } from './state.js';
import { attempt, useFiles, type Reading } from './use-reading.js';

export interface Curve {
  /** Values round the scenario's own, or the files at hand, as `--over` takes them. */
  suggested: string;
  /** With its `sweep` section and its files, once those are read. */
  scenario?: Scenario;
  /** The files that its points name. */
  files?: EmbeddedFiles;
  error?: InputError;
  isPending: boolean;
}

function suggestedValues(state: PageState, { own, shown }: Reading): string {
  const [key, scenario] = [state.over, { ...withoutSections(own ?? {}), files: shown.files }];
  const allowed = curveValues(findKey(key), shown).filter(
    (value) => attempt(() => resolveAny(withKey(scenario, key, value))).value,
  );
  const kind = { 'bs.pattern': 'pattern', 'network.sites': 'sites' }[key];
  const files = filesAtHand(state).flatMap(([name, own]) => (own === kind ? [name] : []));
  const names = files.map((name) => (/^[\w. /-]+$/.test(name) ? name : JSON.stringify(name)));
  return [...allowed.map((value) => settingText(key, value)), ...names].join(',');
}

export function useCurve(state: PageState, reading: Reading): Curve {
  const { own, runnable } = reading;
  const isNeeded = state.view === 'curve' || own?.sweep !== undefined || isFileKey(state.over);
  const suggested = useMemo(
    () => (isNeeded && runnable ? suggestedValues(state, reading) : ''),
    [isNeeded, reading, state.over, state.opened],
  );
  const asked = useMemo(
    () =>
      attempt((): Scenario | undefined => {
        if (own?.sweep !== undefined) return withKey(own, 'optimize', undefined);
        if (!isNeeded || !runnable) return undefined;
        const [key, values] = parseAxis(`${state.over}=${state.values || suggested}`);
        return { ...withKey(withoutSections(own!), key, undefined), sweep: { [key]: values } };
      }),
    [isNeeded, reading, state.over, state.values, suggested],
  );
  const read = useFiles(asked.value, state);
  return useMemo(() => {
    const text = JSON.stringify([asked.value?.sweep, filesNamedBy(asked.value ?? {})]);
    const used = Object.entries(read.value ?? {}).filter(([name]) => text.includes(JSON.stringify(name)));
    const files = used.length > 0 ? Object.fromEntries(used) : undefined;
    const scenario = asked.value && read.value && { ...asked.value, ...(files && { files }) };
    return { suggested, scenario, files, error: asked.error ?? read.error, isPending: !read.value && !read.error };
  }, [asked, read]);
}
