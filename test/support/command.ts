import { spawn } from 'node:child_process';
import { fileURLToPath } from 'node:url';

/** The built command, which `npm test` brings up to date. */
export const MAIN = fileURLToPath(new URL('../../dist/cli/main.js', import.meta.url));

export function start(program: string, args: string[], cwd?: string) {
  const child = spawn(program, args, { cwd });
  const output = { stdout: '', stderr: '' };
  child.stdout.setEncoding('utf8').on('data', (text) => (output.stdout += text));
  child.stderr.setEncoding('utf8').on('data', (text) => (output.stderr += text));
  const ended = new Promise<typeof output & { status: number | null }>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ ...output, status }));
  });
  return { child, ended };
}

export const startMimocell = (...args: string[]) => start(process.execPath, [MAIN, ...args]);
export const mimocell = (...args: string[]) => startMimocell(...args).ended;
