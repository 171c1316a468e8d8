// What the library has on every platform.
import type * as runtime from './runtime/options.js';
import type { Result } from './studies/capacity/result.js';

export { InputError, MimocellError } from './errors.js';
export { compare, type FigureComparison } from './math/compare-results.js';
export { type Comparison, type Estimate, type SystemEstimate } from './math/estimate.js';
export type { SampleCapacity, SampleEstimate } from './math/rate-sample.js';
export * from './radio/angular/index.js';
export type { PlaceCounts } from './radio/model/paths.js';
export type { Mode as Csit } from './radio/model/setup.js';
export type { Forecast } from './runtime/options.js';
export { resolveScenario } from './scenario/resolve.js';
export type { ResolvedScenario, ResolvedSystemScenario, Scenario, SystemScenario } from './scenario/schema.js';
export type { SweepAxes, SweepAxis, SweepValue } from './scenario/sweep.js';
export type { ComplexArray } from './studies/capacity/channels/complex-array.js';
export type { Link, LinkRates } from './studies/capacity/link.js';
export type { Goal } from './studies/capacity/optimize/goal.js';
export type { Design, Finalist, Optimum } from './studies/capacity/optimize/optimum.js';
export type { Capacity, Result, SweepPoint, SweepResult, UserRates } from './studies/capacity/result.js';
export type { LinkControl } from './studies/link/index.js';
export type { LinkParameters } from './studies/link/models.js';
export type { SingleLinkOptions } from './studies/link/options.js';
export type { SingleLink, SingleLinkPoint, SingleLinkResult } from './studies/link/result.js';
export type { TerrainProfile } from './studies/map/profile.js';
export type { MapOptions, MapSettings } from './studies/map/options.js';
export type {
  CoverageMap,
  DemandLayers,
  NetworkDemand,
  SectorDemand,
  TargetName,
  MapGrid,
  MapLayers,
  MappedNetwork,
  NetworkFigures,
  SectorFigures,
} from './studies/map/result.js';
export type { PlannedChange, PlanResult, SectorValues } from './studies/plan/result.js';
export type {
  AdaptInput,
  Grant,
  Policy,
  PolicyInput,
  PolicyUser,
  Report,
  ReportInput,
  Tensor,
  UserLink,
  UserState,
  WeighInput,
} from './studies/nr/policy/contract.js';
export type {
  Outcome,
  SystemFigures,
  SystemResult,
  SystemSweepPoint,
  SystemSweepResult,
} from './studies/nr/results/result.js';
export type {
  MeasuredSquare,
  PredictedPoint,
  Prediction,
  PredictionError,
  TuningResult,
} from './studies/prediction/result.js';
export type { StudyResult } from './studies/registry.js';

/* eslint-disable @typescript-eslint/no-empty-object-type -- They add a default that the runtime cannot name. */
export interface Progress<Outcome = Result> extends runtime.Progress<Outcome> {}
export interface RunOptions<Outcome = Result> extends runtime.RunOptions<Outcome> {}
