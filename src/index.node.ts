// The public library. Whatever is heavy or rarely needed loads when it is first called.
import type { Result, SweepResult } from './run/result.js';
import type { Scenario } from './scenario/schema.js';

export * from './angular/index.js';
export { InputError, MimocellError } from './errors.js';
export type { Csit } from './model/setup.js';
export type { ComplexArray, Link, LinkRates } from './run/link.js';
export type { Progress, RunOptions } from './run/options.js';
export type { Capacity, Result, SweepPoint, SweepResult } from './run/result.js';
export { linkCapacity, simulate, sweep } from './run/simulate.node.js';
export { resolveScenario } from './scenario/resolve.js';
export type { ResolvedScenario, Scenario } from './scenario/schema.js';
export type { SweepAxes, SweepAxis, SweepValue } from './scenario/sweep.js';
export { compare, type Comparison, type Estimate } from './statistics/estimate.js';

/** Reads a YAML or JSON file. Its keys are checked when it is run. */
export async function readScenario(path: string): Promise<Scenario> {
  return (await (await import('./scenario/file.node.js')).readScenarioText(path)).scenario;
}

/** The result of a checkpoint's finished batches, whichever release made it. */
export async function readCheckpoint(path: string): Promise<Result | SweepResult> {
  return (await import('./run/checkpoint.node.js')).readCheckpoint(path);
}
