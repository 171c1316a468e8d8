// Whether two checkpoints, or a checkpoint and a call, are of one run. Only what reaches the numbers counts.
import { createHash } from 'node:crypto';
import { kernelFamily } from '../../kernel/variants.js';
import { contextOf } from '../../scenario/defaults.js';
import { namesFile } from '../../scenario/embedded.js';
import { getKey, quote, SCENARIO_KEYS } from '../../scenario/keys.js';
import { toGround } from '../../scenario/network.js';
import type { AnyResolved } from '../../scenario/schema.js';
import { toAntenna } from '../../scenario/setup.js';
import { bandOf, measure, type Quantity } from '../../scenario/units.js';
import { engineOf } from '../provenance.js';
import type { RunIdentity } from './checkpoint.js';

/** A fact as messages show it, and what is compared if that is something else. */
type Fact = [name: string, shown: unknown, meaning?: unknown];

/** Of what the files give the engines, whatever they and their sites are called, and whatever else they hold. */
function filesDigest(scenario: AnyResolved): string | undefined {
  if (!scenario.files) return undefined;
  const { network, area } = toGround(scenario);
  const contents = JSON.stringify([network, area, toAntenna(scenario, 'bs')], (key, value) =>
    key === 'name' ? undefined : value,
  );
  return createHash('sha256').update(contents).digest('hex').slice(0, 12);
}

/** A default counts as given, and a quantity by its value, so that λ/2 is 0.5. */
function scenarioFacts(scenario: AnyResolved): Fact[] {
  const [context, band] = [contextOf(scenario, scenario.files), bandOf(scenario.radio)];
  const keys = SCENARIO_KEYS.filter(({ key }) => key !== 'title').map(({ key, dimension }): Fact => {
    const value = getKey(context, key);
    if (value === undefined) return [key, undefined];
    return [
      key,
      value,
      namesFile(key, value) ? 'a file' : dimension ? measure(dimension, value as Quantity, band) : value,
    ];
  });
  return [...keys, ['the digest of the pattern and sites files', filesDigest(scenario)]];
}

function firstDifference(there: Fact[], here: Fact[]): string | undefined {
  const meaningOf = ([, shown, meaning = shown]: Fact): string => JSON.stringify(meaning);
  const at = there.findIndex((fact, index) => meaningOf(fact) !== meaningOf(here[index]));
  if (at < 0) return undefined;
  const [was, is] = [there, here].map((facts) => (facts[at][1] === undefined ? 'not set' : quote(facts[at][1])));
  return `${there[at][0]} is ${was} there and ${is} here`;
}

/** The first thing that makes a saved run another than this one. */
export function difference(saved: RunIdentity, own: RunIdentity): string | undefined {
  const facts = ({ kernel, job }: RunIdentity): Fact[] => [
    ['the engine', engineOf(job.points[0].scenario)],
    ['the kernel', kernel.name, kernelFamily(kernel.name)],
    ['the numerics version', kernel.numerics],
    ['the number of points', job.points.length],
    ...job.points.flatMap(({ scenario, policy }): Fact[] => [
      ['the policy', policy && `${policy.name}, with the hash ${policy.hash}`, policy?.hash],
      ...scenarioFacts(scenario),
    ]),
  ];
  return firstDifference(facts(saved), facts(own));
}
