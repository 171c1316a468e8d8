import { join } from 'node:path';
import type { Command } from 'commander';
import { prepareFolder } from '../run/files.node.js';
import { sweep } from '../run/simulate.node.js';
import { addEngineFlags, addQueueFlag, supervise, type EngineFlags } from './engine-flags.js';
import { collect } from './scenario-input.js';

interface Flags extends EngineFlags {
  out: string;
  quick?: boolean;
  only?: string[];
  json?: boolean;
}

async function runStudy(flags: Flags): Promise<void> {
  const { reproduce } = await import('../study/reproduce.node.js');
  const { tally } = await import('../study/study-page.js');
  const { findings } = await reproduce({
    folder: flags.out,
    quick: flags.quick,
    only: flags.only?.flatMap((list) => list.split(',')),
    async run(scenario, { name, step, steps }) {
      if (flags.checkpoint !== undefined) await prepareFolder(flags.checkpoint);
      const checkpoint = flags.checkpoint && join(flags.checkpoint, `${name}.checkpoint`);
      console.error(`Sweep ${step} of ${steps}: ${name}`);
      return supervise({ ...flags, checkpoint }, (options) => sweep(scenario, undefined, options));
    },
  });
  if (flags.json) console.log(JSON.stringify({ claims: findings }, null, 2));
  else if (findings.length > 0) {
    for (const { section, says, verdict } of findings) console.log(`${verdict.padEnd(17)}  ${section}: ${says}`);
    console.log(`\n${tally(findings)}`);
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
  addQueueFlag(addEngineFlags(command)).action(runStudy);
}
