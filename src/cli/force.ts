import type { Command } from 'commander';
import { InputError } from '../errors.js';

/** @param hasDefaultFolder Whether the command writes a folder even without `--out`. */
export const addForceFlag = (command: Command, hasDefaultFolder = false): Command =>
  command
    .option('--force', 'let --out replace files in its folder that mimocell did not write for this kind of result')
    .hook('preAction', () => {
      const { force, out } = command.opts();
      if (force && out === undefined && !hasDefaultFolder)
        throw new InputError('--force has no effect without --out. Leave it out.', 'force');
    });
