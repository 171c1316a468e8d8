// The public library, on Node. Whatever is heavy or rarely needed loads when it is first called.
import { dirname } from 'node:path';
import { copyOf, copyOptions } from './runtime/arguments.js';
import type { RunOptions } from './runtime/options.js';
import { withFiles } from './scenario/readers/read.node.js';
import { resolveAny } from './scenario/resolve.js';
import type { Scenario, SystemScenario } from './scenario/schema.js';
import type { ExportOptions, ExportReport } from './studies/capacity/export/export-options.js';
import { findStudy, type StudyResult } from './studies/registry.js';

export * from './index.js';
export type { ShardReport } from './runtime/shard.js';
export type { ChannelOptions } from './studies/capacity/channels.js';
export type { ChannelSnapshot } from './studies/capacity/channels/snapshot.js';
export { optimize } from './studies/capacity/optimize/optimize.node.js';
export type { Records } from './scenario/readers/points.js';
export type { PlanOptions } from './studies/plan/options.js';
export { plan } from './studies/plan/plan.node.js';
export { predict, tune } from './studies/prediction/calls.node.js';
export type { PredictionOptions } from './studies/prediction/predictor.js';
export {
  channels,
  coverageMap,
  link,
  linkCapacity,
  runShard,
  simulate,
  sweep,
  type ShardOptions,
} from './studies/simulate.node.js';
export type { ExportOptions, ExportReport };

/** Reads a YAML or JSON file, and the files that it names from its folder. Its keys are checked when it is run. */
export async function readScenario(path: string): Promise<Scenario | SystemScenario> {
  const { scenario } = await (await import('./scenario/file.node.js')).readScenarioText(path);
  return withFiles(scenario, undefined, { folderOf: () => dirname(path) });
}

/** The result of a checkpoint's finished batches, whichever release made it. Its `kind` says what it is. */
export async function readCheckpoint(path: string): Promise<StudyResult> {
  return (await import('./runtime/storage/checkpoint.node.js')).readCheckpoint(path, findStudy);
}

/** The whole result from the checkpoints of a run's shards. Rejects with the parts that are missing or of another run. */
export async function merge(paths: readonly string[], options?: Pick<RunOptions, 'signal'>): Promise<StudyResult> {
  [paths, options] = [copyOf(paths), copyOptions(options)];
  return (await import('./runtime/merge.node.js')).merge(findStudy, paths, options);
}

/** Writes a scenario's channels to an `.npz` or `.mat` file, as `mimocell channels` does. */
export async function exportChannels(
  scenario: Scenario | SystemScenario,
  options: ExportOptions,
): Promise<ExportReport> {
  [scenario, options] = [copyOf(scenario), copyOf(options)];
  const resolved = resolveAny(await withFiles(scenario));
  return (await import('./studies/capacity/export/export.node.js')).writeChannels(resolved, options);
}
