import { writeFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { MimocellError } from '../errors.js';
import { fileFault } from '../scenario/file.node.js';

/** Writes all of the text to standard output, or throws. Node's own stream drops the rest of a short write to a file. */
export function print(text: string): void {
  // Pipes and terminals are sockets, which do write everything.
  if ((process.stdout as object) instanceof Socket) return void process.stdout.write(text);
  try {
    writeFileSync(process.stdout.fd, text);
  } catch (error) {
    throw new MimocellError(`Cannot write to standard output: ${fileFault(error)}. What it holds is cut short.`);
  }
}

export const printLine = (text: string): void => print(`${text}\n`);

/** Prints first, so that a failure to write does not lose the result, and writes even if printing fails. */
export async function printThenWrite(text: string, write: () => Promise<void>): Promise<void> {
  try {
    print(text);
  } finally {
    await write();
  }
}

const warned = new Set<string>();

/** Says a warning on standard error, unless this command has said it already. */
export function warnOnce(warning: string, say: (text: string) => void = console.error): void {
  if (!warned.has(warning)) say(warning);
  warned.add(warning);
}
