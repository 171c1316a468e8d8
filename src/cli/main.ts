#!/usr/bin/env node
import { Command, CommanderError } from 'commander';
import { InputError } from '../errors.js';
import { hideCredentials } from '../runtime/queue/address.js';
import { VERSION } from '../version.js';
import { COMMANDS } from './commands.js';
import { mentionLeftovers } from './leftovers.js';
import { print } from './print.js';
import { Interrupted, listenForSignals } from './signals.js';

const EXAMPLES = `
Examples:
  mimocell run                                      the base case
  mimocell run cell.yaml --set bs.antennas=4        a scenario file, with one change
  mimocell sweep --over ms.spacing=0.125,0.25,0.5   a curve

Exit status: 0 done, 2 bad input, 1 any other failure, 129 after SIGHUP, 130 after Ctrl-C, 143 after SIGTERM.`;

function exitStatus(error: unknown): number {
  // Commander has already printed its own message.
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : 2;
  console.error(hideCredentials(`mimocell: ${error instanceof Error ? error.message : error}`));
  return error instanceof Interrupted ? error.status : error instanceof InputError ? 2 : 1;
}

process.stdout.on('error', (error: NodeJS.ErrnoException) => {
  // A reader such as `head` may leave early.
  if (error.code !== 'EPIPE') process.exitCode = exitStatus(error);
});

listenForSignals();

const program = new Command('mimocell')
  .description('What a MIMO cellular network carries, with 95 % intervals.')
  .version(VERSION)
  .addHelpText('after', EXAMPLES)
  .configureOutput({
    writeOut: print,
    outputError: (message, write) => write(hideCredentials(message.replace(/^error:/, 'mimocell:'))),
  })
  .hook('preAction', async (_, command) => {
    for (const out of [command.opts().out].flat()) await mentionLeftovers(out);
  })
  .exitOverride();
for (const addCommand of COMMANDS) addCommand(program);

await program.parseAsync().catch((error) => (process.exitCode = exitStatus(error)));
