// Scenarios as people write them: YAML or JSON files, and `key=value` settings.
import { isMap, isScalar, LineCounter, parseDocument, type Document } from 'yaml';
import { InputError } from '../errors.js';
import { withChanges } from './alternatives.js';
import { findKey, isTree, SECTIONS, type Tree } from './keys.js';
import { LIMITS } from './limits.js';
import { parseRange } from './range.js';
import { scenarioKeysOf } from './resolve.js';
import type { Scenario } from './schema.js';
import type { SweepAxes } from './sweep.js';

export interface ScenarioText {
  /** Not yet checked. */
  scenario: Scenario;
  /** The line, from 1, on which a dotted key is written. */
  lineOf(key: string): number | undefined;
  /** Whether it is that of a stored result which a user's own policy made. */
  hadPolicy?: boolean;
  /** A remark that names its file's encoding, where that is a guess. */
  guess?: string;
}

function checkSize(text: string, source: string): void {
  if (text.length > LIMITS.scenarioBytes) {
    throw new InputError(`${source} is too long for a scenario: the limit is ${LIMITS.scenarioBytes} bytes.`);
  }
  let depth = 0;
  for (const [bracket] of text.replace(/"[^"\n]*"|#.*/g, '').matchAll(/[[\]{}]/g)) {
    depth += '[{'.includes(bracket) ? 1 : -1;
    if (depth > LIMITS.scenarioNesting) {
      throw new InputError(`${source} nests more than ${LIMITS.scenarioNesting} deep. A scenario needs only four.`);
    }
  }
}

function parseYaml(text: string, source: string): { value: unknown; document: Document; lines: LineCounter } {
  checkSize(text, source);
  const lines = new LineCounter();
  // The fences of a chat or a README, and the comment lines that editors allow in JSON, become empty lines.
  const clean = text
    .replace(/^\uFEFF+/, '')
    .replace(/\r\n?/g, '\n')
    .replace(/^(```|[ \t]*\/\/).*(?=\n)|^```$/gm, '');
  const document = parseDocument(clean.replaceAll('\u00A0', ' '), {
    lineCounter: lines,
    prettyErrors: false,
    merge: true,
    logLevel: 'error',
  });
  const [fault] = [...document.errors, ...document.warnings];
  if (fault) {
    const reason = fault.code === 'MULTIPLE_DOCS' ? 'It holds more than one document' : fault.message;
    const place = clean.includes('\n') ? `${source}, line ${lines.linePos(fault.pos[0]).line}` : source;
    throw new InputError(`${place}: not valid YAML or JSON. ${reason}.`);
  }
  try {
    return { value: document.toJS(), document, lines };
  } catch (error) {
    throw new InputError(`${source}: not valid YAML. ${(error as Error).message}.`);
  }
}

/** Where a dotted key is written. The names in a `sweep` section have dots of their own. */
function offsetOf(node: unknown, key: string): number | undefined {
  for (const pair of isMap(node) ? node.items : []) {
    if (!isScalar(pair.key)) continue;
    const name = String(pair.key.value);
    if (name === key) return pair.key.range?.[0];
    if (key.startsWith(`${name}.`)) return offsetOf(pair.value, key.slice(name.length + 1));
  }
  return undefined;
}

export const hadPolicy = (result: Tree): boolean =>
  [result, result.points].flat().some((point) => isTree(point) && 'policy' in point);

/** How the file of a checkpoint or a shard begins. */
export const CHECKPOINT_OPENING = '{"mimocell":"checkpoint",';

/** Reads YAML or JSON. A stored result stands for its scenario. `source` names it in messages. */
export function parseScenario(text: string, source = 'The scenario'): ScenarioText {
  if (text.startsWith(CHECKPOINT_OPENING))
    throw new InputError(
      `${source} is a checkpoint or a shard, not a scenario. Give a checkpoint to --checkpoint, and shards to mimocell merge.`,
    );
  const { value, document, lines } = parseYaml(text, source);
  if (!isTree(value ?? {})) {
    throw new InputError(`${source} is not a scenario. It should hold keys, such as "bs: { antennas: 4 }".`);
  }
  const isResult = isTree(value) && 'format' in value && isTree(value.scenario);
  const scenario = scenarioKeysOf(isResult ? value.scenario : (value ?? {}));
  return {
    scenario,
    hadPolicy: isResult && hadPolicy(value),
    lineOf(key) {
      const offset = offsetOf(document.contents, key);
      return offset === undefined ? undefined : lines.linePos(offset).line;
    },
  };
}

function splitSetting(setting: string, example: string): [key: string, value: string] {
  const equals = setting.indexOf('=');
  const [key, value] = [setting.slice(0, equals).trim(), setting.slice(equals + 1).trim()];
  if (equals < 1 || !value) throw new InputError(`"${setting}" must be a key, "=" and a value, such as ${example}.`);
  return [key, value];
}

function settingsOf(key: string, value: unknown): [key: string, value: unknown][] {
  if (!SECTIONS.includes(key) || !isTree(value)) return [[findKey(key).key, value]];
  // An empty nr or nr.energy asks for its defaults.
  if ((key === 'nr' || key.includes('.')) && Object.keys(value).length === 0) return [[key, value]];
  return Object.entries(value).flatMap(([name, own]) => settingsOf(`${key}.${name}`, own));
}

/** The keys that `key.path=value` sets. The value is YAML, but a title is the text as it stands. */
export function parseSetting(setting: string): [key: string, value: unknown][] {
  if (/^\s*title\s*=\s*$/.test(setting)) return [['title', undefined]];
  const [key, text] = splitSetting(setting, 'bs.antennas=4');
  const isSection = SECTIONS.includes(key);
  if (!isSection && findKey(key).kind === 'text' && !/^(".*"|'.*')$/.test(text)) return [[key, text]];
  const { value } = parseYaml(text, `The value of ${key}`);
  return settingsOf(key, value);
}

export function applySettings(scenario: Scenario, settings: readonly string[]): Scenario {
  const changes = settings.flatMap(parseSetting);
  const ofKeys = changes.filter(([key]) => key !== 'nr');
  // nr={} makes the scenario system-level, and keeps the keys that the section already has.
  return withChanges(ofKeys.length < changes.length ? { nr: {}, ...scenario } : scenario, ofKeys);
}

/** Reads `key=a,b,c`, whose items are YAML, or `key=` and a range. */
export function parseAxis(setting: string): [key: string, values: SweepAxes[string]] {
  const [key, text] = splitSetting(setting, 'ms.spacing=0.25,0.5 or bs.antennas=1..4');
  const range = parseRange(text);
  if (range) return [key, range];
  const values = parseYaml(`[${text}]`, `The values of ${key}`).value as SweepAxes[string] & unknown[];
  const takesList = ['choices', 'numbers'].includes(findKey(key).kind);
  return [key, !takesList && values.length === 1 && Array.isArray(values[0]) ? values[0] : values];
}
