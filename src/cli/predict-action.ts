// What `mimocell predict` and `mimocell tune` do.
import { existsSync } from 'node:fs';
import type { RunOptions } from '../runtime/options.js';
import { splitPath } from '../scenario/readers/file-source.js';
import { predict, tune } from '../studies/prediction/calls.node.js';
import { columnsOf } from '../studies/prediction/columns.js';
import type { PredictionOptions } from '../studies/prediction/predictor.js';
import { supervise } from './engine-flags.js';
import type { Input } from './inputs.js';
import { prepareDelivery, writerOf, type OutputFlags } from './output.js';
import { withScenario, type ScenarioFlags } from './scenario-input.js';
import { namesScenario, scenarioWriter } from './scenario-output.js';

export interface PredictFlags extends ScenarioFlags, OutputFlags {
  column?: string[];
}

export type TuneFlags = Omit<PredictFlags, 'out'> & { out?: string[] };

const optionsOf = (
  { column = [] }: Pick<PredictFlags, 'column'>,
  { signal, onProgress, onWarning }: RunOptions,
): PredictionOptions => ({
  columns: columnsOf(column),
  signal,
  onProgress,
  onWarning,
});

const tableInput = (role: string, path: string): Input => ({ role, path: splitPath(path, existsSync).file });

export const runPredict = (path: string, points: string, flags: PredictFlags): Promise<void> =>
  withScenario(path, flags, async (scenario, read) => {
    const deliver = await prepareDelivery(flags, 'prediction', [...read, tableInput('points', points)]);
    await deliver(
      await supervise({}, (control) => predict(scenario, points, optionsOf(flags, control)), { unit: 'points' }),
    );
  });

export const runTune = (path: string, drive: string, { out = [], ...flags }: TuneFlags): Promise<void> =>
  withScenario(path, flags, async (scenario, read) => {
    const inputs = [...read, tableInput('drive test', drive)];
    const deliver = await prepareDelivery(flags, 'tuning', inputs);
    const ofScenarios = await Promise.all(
      out.filter(namesScenario).map((own) => scenarioWriter(own, path, flags, inputs)),
    );
    const others = out.filter((own) => !namesScenario(own));
    const ofResults = await Promise.all(others.map((own) => writerOf(own, { ...flags, kind: 'tuning', inputs })));
    const result = await supervise({}, (control) => tune(scenario, drive, optionsOf(flags, control)), {
      unit: 'squares',
    });
    await deliver(result);
    for (const write of ofResults) await write(result);
    for (const write of ofScenarios) await write({ tuning: result.tuning });
    if (ofScenarios.length === 0 && !flags.json) console.error('To write the tuned scenario, add --out tuned.yaml.');
  });
