// A scenario as the flat list of keys that were set, for an address or a command line.
import { shellWord } from '../output/shell.js';
import { getKey, SCENARIO_KEYS, SECTIONS, withKey } from '../scenario/keys.js';
import { resolveKeys } from '../scenario/resolve.js';
import type { Scenario } from '../scenario/schema.js';
import { parseSetting } from '../scenario/text.js';
import { studyKeysOf } from '../studies/keys.js';

export function settingsOf(scenario: object): [key: string, value: unknown][] {
  const all = SCENARIO_KEYS.map(({ key }): [string, unknown] => [key, getKey(scenario, key)]);
  return all.filter(([, value]) => value !== undefined);
}

const fromSettings = (settings: [string, unknown][], start: Scenario = {}): Scenario =>
  settings.reduce((tree, [key, value]) => withKey(tree, key, value), start);

/** What `--set` reads back as this value: plain text where that is so, and otherwise JSON. */
export function settingText(key: string, value: unknown): string {
  try {
    if (typeof value === 'string' && parseSetting(`${key}=${value}`)[0][1] === value) return value;
  } catch {
    // Then it needs quotes.
  }
  return JSON.stringify(value);
}

/** The same scenario, without the keys that only repeat their defaults. */
export function withoutDefaults(scenario: Scenario): Scenario {
  const whole = JSON.stringify(resolveKeys(scenario));
  const build = (settings: [string, unknown][]) => fromSettings(settings, { files: scenario.files });
  let kept = settingsOf(scenario);
  // Last first, so that of keys which stand in for each other, the leading one stays.
  for (const setting of kept.toReversed()) {
    const fewer = kept.filter((other) => other !== setting);
    try {
      if (JSON.stringify(resolveKeys(build(fewer))) === whole) kept = fewer;
    } catch {
      // Another key needs this one.
    }
  }
  return build(kept);
}

/** What is left for a single run. */
export const withoutSections = (scenario: Scenario): Scenario =>
  ['sweep', 'optimize', 'files'].reduce((keys, name) => withKey(keys, name, undefined), scenario);

/** A flag for each field that has a value, such as `--bs-width` for `bsWidth`. */
export const flagsOf = (fields: Record<string, unknown>): string[] =>
  Object.entries(fields).flatMap(([name, value]) =>
    value === undefined ? [] : [`--${name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`)}`, String(value)],
  );

/** For a POSIX shell. */
export function commandLine(words: string[], scenario: Scenario = {}): string {
  const settings = settingsOf(scenario);
  // An empty section within another, such as nr.energy, asks for its defaults.
  for (const name of SECTIONS.filter((own) => own.includes('.'))) {
    if (getKey(scenario, name) !== undefined && !settings.some(([key]) => key.startsWith(`${name}.`)))
      settings.push([name, {}]);
  }
  const study = studyKeysOf(scenario);
  if (study.askingSetting && studyKeysOf(fromSettings(settings)) !== study)
    settings.push([study.askingSetting.key, study.askingSetting.value]);
  const flags = settings.flatMap(([key, value]) => ['--set', `${key}=${settingText(key, value)}`]);
  return ['mimocell', ...words, ...flags].map(shellWord).join(' ');
}

/** A field's text as a number, if it is one. */
export const numberOrText = (text: string): number | string =>
  text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);

/** A field's entries, between semicolons, where the command would repeat a flag. */
export const entriesIn = (text = ''): string[] => text.split(';').flatMap((entry) => entry.trim() || []);
