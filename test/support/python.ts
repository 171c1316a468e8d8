import { start } from './command.js';

/** Runs the Python that has NumPy and SciPy, and returns what it printed. */
export async function python(...args: string[]): Promise<string> {
  const { status, stdout, stderr } = await start(process.env.PYTHON ?? '/usr/bin/python3', ['-B', ...args]).ended;
  if (status !== 0) throw new Error(stderr);
  return stdout;
}
