// Finds an environment by its name. A `Setup` holds only the name, so that it can be posted to a worker.
import { CHANNEL_MODELS, type Environment, type Family, type Propagation } from '../model/propagation.js';
import * as list from './list.js';
import { rayTraced } from './ray-traced.js';

export type EnvironmentName = (typeof list)[keyof typeof list]['name'];

const FAMILIES = Object.keys(CHANNEL_MODELS);

/** Those that have formulas, by family and then by name. */
export const ENVIRONMENTS: readonly Environment[] = Object.values(list).sort(
  (a, b) => FAMILIES.indexOf(a.family) - FAMILIES.indexOf(b.family) || (a.name < b.name ? -1 : 1),
);

export const ENVIRONMENT_NAMES = ENVIRONMENTS.map(({ name }) => name as EnvironmentName);

export function environmentNamed(name: string): Environment {
  const environment = name === rayTraced.name ? rayTraced : ENVIRONMENTS.find((known) => known.name === name);
  if (!environment) throw new RangeError(`There is no environment named ${name}.`);
  return environment;
}

/** The environment from which a propagation was made. */
export const environmentOf = <Model extends Propagation>({ environment }: Model) =>
  environmentNamed(environment) as Environment<Model['model']>;

/** One family's environments, by name. */
const environmentsIn = <F extends Family>(family: F): Record<string, Environment<F>> =>
  Object.fromEntries(ENVIRONMENTS.filter((own) => own.family === family).map((own) => [own.name, own]));

export const SCM_ENVIRONMENTS = environmentsIn('scm');
