import { isSystemScenario } from '../../src/studies/nr/scenario.js';
import { toGround } from '../../src/scenario/network.js';
import { toSetup } from '../../src/scenario/setup.js';
import { toSystemSetup } from '../../src/studies/nr/setup.js';

/** All that either engine is given of a resolved scenario, as JSON, in which NaN is null. */
export const engineInputOf = (scenario) =>
  JSON.stringify([isSystemScenario(scenario) ? toSystemSetup(scenario) : toSetup(scenario), toGround(scenario).area]);
