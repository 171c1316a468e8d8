import type { Command } from 'commander';
import { DEFAULT_KERNEL, KERNELS } from '../kernel/variants.js';
import { printLine } from './print.js';
import { columns } from './result-text.js';

export function addKernels(program: Command): void {
  program
    .command('kernels')
    .description('list the kernel variants')
    .option('--json', 'print the list as JSON')
    .action(({ json }: { json?: boolean }) => {
      const kernels = KERNELS.map(({ name, description }) => ({ name, description, default: name === DEFAULT_KERNEL }));
      const rows = kernels.map((kernel) => [kernel.name + (kernel.default ? ' (default)' : ''), kernel.description]);
      printLine(json ? JSON.stringify({ kernels }, null, 2) : columns(rows, 2));
    });
}
