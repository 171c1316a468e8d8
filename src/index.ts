// What the library has on every platform.
export * from './angular/index.js';
export type { ComplexArray } from './channels/complex-array.js';
export { InputError, MimocellError } from './errors.js';
export { link } from './link/index.js';
export type { LinkParameters } from './link/models.js';
export type { SingleLinkOptions } from './link/options.js';
export type { SingleLink, SingleLinkPoint, SingleLinkResult } from './link/result.js';
export type { MapOptions } from './maps/options.js';
export type { CoverageMap, MapGrid, MapLayers, MappedNetwork, NetworkFigures, SectorFigures } from './maps/result.js';
export type { Mode as Csit } from './model/setup.js';
export type { Design, Finalist, Optimum } from './optimize/optimum.js';
export type { Link, LinkRates } from './run/link.js';
export type { Forecast, Progress, RunOptions } from './run/options.js';
export type { Capacity, Result, SweepPoint, SweepResult, UserRates } from './results/result.js';
export type {
  Outcome,
  SystemFigures,
  SystemResult,
  SystemSweepPoint,
  SystemSweepResult,
} from './results/system-result.js';
export type { Goal } from './scenario/goal.js';
export { resolveScenario } from './scenario/resolve.js';
export type { ResolvedScenario, ResolvedSystemScenario, Scenario, SystemScenario } from './scenario/schema.js';
export type { SweepAxes, SweepAxis, SweepValue } from './scenario/sweep.js';
export type { Grant, Policy, PolicyInput, PolicyUser } from './system/policy.js';
export { compare, type Comparison, type Estimate, type SystemEstimate } from './statistics/estimate.js';
export type { SampleCapacity, SampleEstimate } from './statistics/rate-sample.js';
