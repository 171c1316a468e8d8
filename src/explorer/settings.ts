// A scenario as the flat list of keys that were set, for an address or a command line.
import { filesNamedBy } from '../scenario/embedded.js';
import { getKey, SCENARIO_KEYS, withKey } from '../scenario/keys.js';
import { resolveScenario } from '../scenario/resolve.js';
import type { Scenario } from '../scenario/schema.js';
import { parseSetting } from '../scenario/text.js';

export function settingsOf(scenario: Scenario): [key: string, value: unknown][] {
  const all = SCENARIO_KEYS.map(({ key }): [string, unknown] => [key, getKey(scenario, key)]);
  return all.filter(([, value]) => value !== undefined);
}

/** The embedded files that some key names, as a scenario with nothing else. */
export function filesOf(scenario: Scenario): Pick<Scenario, 'files'> {
  const names = filesNamedBy(scenario).map(([, name]) => name);
  const used = Object.entries(scenario.files ?? {}).filter(([name]) => names.includes(name));
  return used.length > 0 ? { files: Object.fromEntries(used) } : {};
}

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
  const whole = JSON.stringify(resolveScenario(scenario));
  const build = (settings: [string, unknown][]) =>
    settings.reduce<Scenario>((tree, [k, v]) => withKey(tree, k, v), filesOf(scenario));
  let kept = settingsOf(scenario);
  // Last first, so that of keys which stand in for each other, the leading one stays.
  for (const setting of kept.toReversed()) {
    const fewer = kept.filter((other) => other !== setting);
    try {
      if (JSON.stringify(resolveScenario(build(fewer))) === whole) kept = fewer;
    } catch {
      // Another key needs this one.
    }
  }
  return build(kept);
}

const shellWord = (word: string): string => (/^[\w.,=+/:-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);

/** For a POSIX shell. */
export function commandLine(scenario: Scenario, over?: { key: string; values: string }): string {
  const settings = settingsOf(scenario).filter(([key]) => key !== over?.key);
  return [
    'mimocell',
    ...(over ? ['sweep', '--over', `${over.key}=${over.values}`] : ['run']),
    ...settings.flatMap(([key, value]) => ['--set', `${key}=${settingText(key, value)}`]),
  ]
    .map(shellWord)
    .join(' ');
}

/** A few words that tell a scenario from the base case. */
export function describeScenario(scenario: Scenario): string {
  const words = settingsOf(scenario).map(([key, value]) => `${key} ${settingText(key, value).slice(0, 24)}`);
  return scenario.title || words.join(', ') || 'Base case';
}
