import type { Command } from 'commander';
import { join } from 'node:path';
import type { RunOptions } from '../runtime/options.js';
import { sweepJob } from '../runtime/plan/job.js';
import { prepareFolder } from '../runtime/storage/files.node.js';
import { specOf } from '../studies/jobs.js';
import { NODE } from '../studies/platform.node.js';
import { sweep } from '../studies/simulate.node.js';
import { addEngineFlags, addQueueFlag, supervise, type EngineFlags } from './engine-flags.js';
import { addEstimateFlag, printEstimate, type EstimateFlags } from './estimate.js';
import { addForceFlag } from './force.js';
import { KernelRecord } from './kernel-record.js';
import { printLine } from './print.js';
import { collect } from './scenario-input.js';

interface Flags extends EngineFlags, EstimateFlags {
  out: string;
  force?: boolean;
  quick?: boolean;
  only?: string[];
}

async function runStudy(flags: Flags): Promise<void> {
  const { openStudyFolder, reproduce, studySweeps } = await import('../studies/capacity/thesis/reproduce.node.js');
  const { announceTasks } = await import('../runtime/estimate.node.js');
  const [quick, only] = [flags.quick, flags.only?.flatMap((list) => list.split(','))];
  const checkpointOf = (name: string) => flags.checkpoint && join(flags.checkpoint, `${name}.checkpoint`);
  const sweeps = await studySweeps({ quick, only });
  const tasks = () =>
    Promise.all(
      sweeps.map(async ({ name, scenario }) => ({
        spec: await specOf(sweepJob(scenario)),
        checkpoint: checkpointOf(name),
      })),
    );
  await openStudyFolder({ folder: flags.out, only, force: flags.force });
  if (flags.estimate) return printEstimate(tasks, [], flags, true, false);
  if (flags.checkpoint !== undefined && sweeps.length > 0) await prepareFolder(flags.checkpoint);
  if (sweeps.length > 1)
    await supervise(flags, async (options) => announceTasks(NODE, await tasks(), options), { takesCheckpoint: true });

  const kernels = new KernelRecord();
  const { findings } = await reproduce({
    ...{ folder: flags.out, force: flags.force, quick, only },
    async run(scenario, { name, step, steps }) {
      console.error(`Sweep ${step} of ${steps}: ${name}`);
      // The user cannot change the thesis's scenarios, so their warnings are only stored with each sweep's data.
      const work = (options: RunOptions<unknown>) => sweep(scenario, undefined, { ...options, onWarning: undefined });
      return kernels.note(
        await supervise({ ...flags, checkpoint: checkpointOf(name) }, work, { takesCheckpoint: true }),
      );
    },
  });
  kernels.report();
  const { tally } = await import('../studies/capacity/thesis/study-page.js');
  if (flags.json) printLine(JSON.stringify({ kind: 'claims', claims: findings }, null, 2));
  else if (findings.length > 0) {
    for (const { section, says, verdict } of findings) printLine(`${verdict.padEnd(17)}  ${section}: ${says}`);
    printLine(`\n${tally(findings)}`);
  }
  console.error(`Wrote ${join(flags.out, 'report.html')}`);
}

export function addReproduce(program: Command): void {
  const command = program
    .command('reproduce')
    .description("run the thesis's whole study: its figures, its table and a verdict on each claim")
    .requiredOption('--out <DIR>', 'the folder for the report, the figures and the sweep files')
    .option('--quick', 'a rough version, from a sixteenth of the positions')
    .option('--only <PARTS>', 'figures by number, table-5.2 or subbands, such as 5.2,D.1; repeats', collect)
    .option('--json', 'print the claims and their verdicts as JSON')
    .option('--checkpoint <DIR>', 'a folder to save a checkpoint of each sweep in, and resume from');
  addEstimateFlag(addQueueFlag(addEngineFlags(addForceFlag(command)))).action(runStudy);
}
