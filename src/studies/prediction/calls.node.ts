// The library's calls `predict` and `tune`.
import { InputError } from '../../errors.js';
import { copyOf } from '../../runtime/arguments.js';
import { NODE_HOST } from '../../runtime/executors/node/host.node.js';
import type { Records } from '../../scenario/readers/points.js';
import { DISK, withFiles } from '../../scenario/readers/read.node.js';
import type { Scenario, SystemScenario } from '../../scenario/schema.js';
import { isTree, quote } from '../../scenario/tree.js';
import type { PointsTable, PredictionOptions } from './predictor.js';
import type { Prediction, TuningResult } from './result.js';

export async function tableOf(given: string | Records, noun: string): Promise<PointsTable> {
  if (typeof given === 'string') return (await import('../../scenario/readers/open.js')).openList(DISK, given, given);
  if (!Array.isArray(given) || !given.every(isTree))
    throw new InputError(`${noun} is ${quote(given)}. It must be the path of a table, or a list of its rows.`, noun);
  return {
    contents: (await import('../../scenario/readers/points.js')).contentsOfRecords(given as Records),
    name: `The list of ${noun}`,
  };
}

/**
 * The server, the loss, the RSRP and the SINR at some places, as a map has them.
 * @param points The path of a table, or its rows, such as `[{ latitude: 47.1, longitude: 11.2 }]`.
 */
export async function predict(
  scenario: Scenario | SystemScenario,
  points: string | Records,
  options: PredictionOptions = {},
): Promise<Prediction> {
  [scenario, points, options] = [copyOf(scenario), copyOf(points), copyOf(options)];
  return (await import('./predict.js')).predictAt(
    NODE_HOST,
    await withFiles(scenario),
    await tableOf(points, 'points'),
    options,
  );
}

/**
 * Fits the section `tuning` to a drive test, and judges it on measurements that the fit did not see.
 * @param samples The path of a drive test, or its rows, such as `[{ latitude: 47.1, longitude: 11.2, rsrp: -95, pci: 7 }]`.
 */
export async function tune(
  scenario: Scenario | SystemScenario,
  samples: string | Records,
  options: PredictionOptions = {},
): Promise<TuningResult> {
  [scenario, samples, options] = [copyOf(scenario), copyOf(samples), copyOf(options)];
  return (await import('./tune.js')).tuneOn(
    NODE_HOST,
    await withFiles(scenario),
    await tableOf(samples, 'samples'),
    options,
  );
}
