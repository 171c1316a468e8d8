import type { Command } from 'commander';
import { compare } from '../math/compare-results.js';
import type { OptionalInterval } from '../math/estimate.js';
import { tableText } from '../output/text-table.js';
import { printLine } from './print.js';

const inPerCent = ({ mean, halfWidth }: OptionalInterval): OptionalInterval => ({
  mean: 100 * mean,
  halfWidth: halfWidth === null ? null : 100 * halfWidth,
});

async function compareFiles(path: string, baselinePath: string, { json }: { json?: boolean }): Promise<void> {
  const { readResult } = await import('../studies/output/files.node.js');
  const figures = compare(await readResult(path), await readResult(baselinePath));
  if (json) return printLine(JSON.stringify(figures, null, 2));
  const rows = Object.entries(figures).map(([name, { value, baseline, difference, gain, isPaired }]) => [
    ...[name, value, baseline, difference, gain && inPerCent(gain)],
    isPaired ? '' : 'unpaired',
  ]);
  printLine(tableText({ head: ['Figure', 'Result', 'Baseline', 'Difference', 'Gain (%)', ''], rows }));
}

export function addCompare(program: Command): void {
  program
    .command('compare')
    .description("give each figure's gain in one stored result over another, paired where they share their samples")
    .argument('<RESULT>', 'a result in JSON, or a checkpoint')
    .argument('<BASELINE>', 'the same')
    .option('--json', 'print the comparison as JSON')
    .action(compareFiles);
}
