// What `mimocell plan` does.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OutputFolder } from '../output/output-folder.node.js';
import { splitPath } from '../scenario/readers/file-source.js';
import { limitsOf, type PlanOptions } from '../studies/plan/options.js';
import { plan } from '../studies/plan/plan.node.js';
import type { PlanResult } from '../studies/plan/result.js';
import { supervise } from './engine-flags.js';
import { checkNotOverwritten, inputIfAny, type Input } from './inputs.js';
import { settingsOf, type MapSettingFlags } from './map-action.js';
import { namesFolder, prepareDelivery, type OutputFlags } from './output.js';
import { withScenario, type ScenarioFlags } from './scenario-input.js';
import { namesScenario, scenarioRewriter, scenarioWriter } from './scenario-output.js';
import { finishDespiteSignals } from './signals.js';

export interface PlanFlags
  extends ScenarioFlags, OutputFlags, MapSettingFlags, Pick<PlanOptions, 'choose' | 'maxChanges' | 'threads'> {
  vary?: string[];
  candidates?: string;
}

const PLANNED = 'planned.yaml';

/** Checks the place of the planned scenario before any work. */
async function plannedWriter(path: string, flags: PlanFlags, inputs: Input[]) {
  const { out, force } = flags;
  const keysOf = ({ network }: PlanResult) =>
    Object.fromEntries(Object.entries(network).map(([name, value]) => [`network.${name}`, value]));
  if (out !== undefined && namesScenario(out)) {
    const write = await scenarioWriter(out, path, flags, inputs);
    return (result: PlanResult) => write(keysOf(result));
  }
  if (!(await namesFolder(out))) return undefined;
  await checkNotOverwritten('--out', out, inputs, [join(out!, PLANNED)]);
  const textOf = await scenarioRewriter(out!, path, flags);
  const folder = { kind: 'plan', mayWrite: (name: string) => name === PLANNED, witnesses: [], isWitness: () => false };
  const output = await OutputFolder.open(out!, folder, { force });
  return async (result: PlanResult) => {
    output.add(PLANNED, textOf(keysOf(result)));
    await output.commit();
  };
}

export const runPlan = (path: string, flags: PlanFlags): Promise<void> =>
  withScenario(path, flags, async (scenario, read) => {
    const { candidates, choose, maxChanges, backdrop, threads, out } = flags;
    const list = candidates === undefined ? undefined : splitPath(candidates, existsSync).file;
    const inputs = [...read, ...inputIfAny('list of candidates', list), ...inputIfAny('backdrop', backdrop)];
    const options = {
      ...settingsOf(flags),
      vary: limitsOf(flags.vary ?? []),
      candidates,
      choose,
      maxChanges,
      backdrop,
      threads,
    };
    const writePlanned = await plannedWriter(path, flags, inputs);
    const deliver = await prepareDelivery(
      { ...flags, out: namesScenario(out ?? '') ? undefined : out },
      'plan',
      inputs,
    );
    let stop: AbortSignal | undefined;
    const result = await supervise(
      {},
      ({ signal, onProgress, onWarning }) =>
        plan(scenario, { ...options, signal: (stop = signal), onProgress, onWarning }),
      { unit: 'moves' },
    );
    await finishDespiteSignals(async () => {
      await writePlanned?.(result);
      await deliver(result);
    });
    if (!writePlanned && !flags.json) console.error('To write the planned scenario, add --out DIR.');
    stop?.throwIfAborted();
  });
