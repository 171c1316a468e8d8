// The public library, on Node. Whatever is heavy or rarely needed loads when it is first called.
import type { Result, SweepResult } from './run/result.js';
import type { Scenario } from './scenario/schema.js';

export * from './index.js';
export { linkCapacity, simulate, sweep } from './run/simulate.node.js';

/** Reads a YAML or JSON file. Its keys are checked when it is run. */
export async function readScenario(path: string): Promise<Scenario> {
  return (await (await import('./scenario/file.node.js')).readScenarioText(path)).scenario;
}

/** The result of a checkpoint's finished batches, whichever release made it. */
export async function readCheckpoint(path: string): Promise<Result | SweepResult> {
  return (await import('./run/checkpoint.node.js')).readCheckpoint(path);
}
