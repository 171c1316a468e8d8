// Whether two checkpoints, or a checkpoint and a call, are of one run. Only what reaches the numbers counts.
import { contextOf } from '../../scenario/defaults.js';
import { filesNamedBy, isRasterKey, namesFile, type RasterFile } from '../../scenario/embedded.js';
import { getKey, quote, SCENARIO_KEYS } from '../../scenario/keys.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { bandOf, measure, type Quantity } from '../../scenario/units.js';
import type { Fact } from '../study.js';

/** A default counts as given, and a quantity by its value, so that λ/2 is 0.5. */
export function scenarioFacts(scenario: AnyResolved, filesDigest?: string): Fact[] {
  const context = contextOf(scenario, scenario.files);
  const band = bandOf(scenario.radio);
  const keys = SCENARIO_KEYS.filter(({ key }) => key !== 'title').map(({ key, dimension }): Fact => {
    const value = getKey(context, key);
    if (value === undefined) return [key, undefined];
    if (namesFile(key, [value].flat()[0])) return [key, value, 'a file'];
    return [key, value, dimension ? measure(dimension, value as Quantity, band) : value];
  });
  const hashes = filesNamedBy(scenario).flatMap(([key, name]) =>
    isRasterKey(key) ? (scenario.files![name] as RasterFile).sha256 : [],
  );
  return [
    ...keys,
    ['the digest of the pattern and sites files', filesDigest],
    ['the hash of the rasters', hashes.join() || undefined],
  ];
}

export function firstDifference(there: Fact[], here: Fact[]): string | undefined {
  const meaningOf = ([, shown, meaning = shown]: Fact): string => JSON.stringify(meaning);
  const at = there.findIndex((fact, index) => meaningOf(fact) !== meaningOf(here[index]));
  if (at < 0) return undefined;
  const [was, is] = [there, here].map((facts) => (facts[at][1] === undefined ? 'not set' : quote(facts[at][1])));
  return `${there[at][0]} is ${was} there and ${is} here`;
}
