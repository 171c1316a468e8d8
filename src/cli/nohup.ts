// Whether the command was started with SIGHUP ignored. Node restores every signal's default before any script runs, so
// this can only be told from traces.
import { constants, readFileSync } from 'node:fs';
import { basename } from 'node:path';

/** A field of one of Linux's files about a process. Empty on other systems. */
function processField(path: string, name: string): string {
  try {
    return new RegExp(`^${name}:\\s*(\\w+)`, 'm').exec(readFileSync(`/proc/${path}`, 'utf8'))?.[1] ?? '';
  } catch {
    return '';
  }
}

export function isUnderNohup(): boolean {
  // Bash and zsh put the program that they started in `_`.
  if (basename(process.env._ ?? '') === 'nohup') return true;
  // A script under nohup passes its ignored signals on. SIGHUP is the lowest bit of the mask.
  if (parseInt(processField(`${process.ppid}/status`, 'SigIgn').slice(-1), 16) & 1) return true;
  // GNU nohup replaces a terminal's input with a file that is open only for writing.
  return (parseInt(processField('self/fdinfo/0', 'flags'), 8) & constants.O_WRONLY) !== 0;
}
