// What the state's text comes to: its keys, the files that they name, and the checked scenario or its mistake.
import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { InputError } from '../../errors.js';
import { buildNetwork } from '../../scenario/built-network.js';
import type { EmbeddedFiles } from '../../scenario/embedded.js';
import { withKey } from '../../scenario/keys.js';
import { toGround } from '../../scenario/network.js';
import { toParsed } from '../../scenario/parsed.js';
import { resolveKeys } from '../../scenario/resolve.js';
import type { AnyResolved, Scenario } from '../../scenario/schema.js';
import { parseScenario } from '../../scenario/text.js';
import { withoutSections } from '../settings.js';
import { withoutFilled } from './edits.js';
import { filesRequest, readFiles } from './opened-files.js';
import type { Source } from './state.js';

export interface Attempt<Value> {
  value?: Value;
  error?: InputError;
}

export function attempt<Value>(compute: () => Value): Attempt<Value> {
  try {
    return { value: compute() };
  } catch (error) {
    return { error: error as InputError };
  }
}

/** It has neither a value nor an error while they are being read. */
export function useFiles(scenario: Scenario | undefined, source: Source): Attempt<EmbeddedFiles> {
  const request = useMemo(() => scenario && filesRequest(scenario, source), [scenario, source.opened, source.embedded]);
  const [read, setRead] = useState<Attempt<EmbeddedFiles> & { request?: string }>({});
  useLayoutEffect(() => {
    if (request === undefined || request === read.request) return undefined;
    let isWanted = true;
    readFiles(scenario!, source).then(
      (value) => isWanted && setRead({ request, value }),
      (error: InputError) => isWanted && setRead({ request, error }),
    );
    return () => void (isWanted = false);
  }, [request]);
  return useMemo(() => (request === undefined ? { value: {} } : request === read.request ? read : {}), [request, read]);
}

export interface Reading {
  /** The text's keys, unless it is not YAML. */
  given?: Scenario;
  /** The same without the defaults that were filled in, for a link, a command or a name. */
  own?: Scenario;
  /** The scenario if it can be run, and if it can at least be mapped, which needs no studied area. */
  runnable?: AnyResolved;
  mappable?: AnyResolved;
  /** The last one whose keys were right, which says what the form holds. */
  shown: AnyResolved;
  /** Those that the text names. While it has a mistake, the last that were read. */
  files?: EmbeddedFiles;
  error?: InputError;
  /** The line of the text on which a dotted key is written. */
  lineOf?(key: string): number | undefined;
  /** Whether files are being read. */
  isPending: boolean;
}

function checked(given: Scenario, files: EmbeddedFiles, filled: Source['filled']): Partial<Reading> {
  const resolve = (scenario: Scenario) => attempt(() => resolveKeys({ ...withoutSections(scenario), files }));
  const { value: resolved, error } = resolve(given);
  if (!resolved) return { error };
  const fewer = withoutFilled(given, filled);
  const own = fewer === given || JSON.stringify(resolve(fewer).value) === JSON.stringify(resolved) ? fewer : given;
  const ground = attempt(() => toGround(resolved));
  if (ground.value) return { own, runnable: resolved, mappable: resolved };
  return { own, error: ground.error, mappable: attempt(() => buildNetwork(toParsed(resolved))).value && resolved };
}

export function useReading(source: Source): Reading {
  const parsed = useMemo(() => attempt(() => parseScenario(source.text, 'YAML')), [source.text]);
  const given = parsed.value?.scenario;
  const files = useFiles(
    useMemo(() => given && withoutSections(given), [given]),
    source,
  );
  const last = useRef<Reading | undefined>(undefined);
  return (last.current = useMemo(() => {
    const found =
      given && files.value ? checked(given, files.value, source.filled) : { error: parsed.error ?? files.error };
    const key = found.error?.key;
    const earlier = Object.entries(last.current?.files ?? {}).filter(([name]) => source.text.includes(name));
    const named = found.mappable ? found.mappable.files : { ...Object.fromEntries(earlier), ...files.value };
    const withoutMistake = () =>
      given && key ? attempt(() => resolveKeys(withKey(withoutSections(given), key, undefined))).value : undefined;
    return {
      given,
      own: given,
      ...found,
      shown: found.mappable ?? last.current?.shown ?? withoutMistake() ?? resolveKeys(),
      files: named,
      lineOf: parsed.value?.lineOf,
      isPending: !files.value && !files.error,
    };
  }, [parsed, files, JSON.stringify(source.filled)]));
}
