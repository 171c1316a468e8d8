import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { sweep } from '../src/run/simulate.node.js';
import { reproduce } from '../src/study/reproduce.node.js';

/** The CPU time of the whole study, over all threads, with its figures and its report. */
export async function reproduceCpuSeconds(): Promise<number> {
  const folder = await mkdtemp(join(tmpdir(), 'mimocell-study-'));
  try {
    const before = process.cpuUsage();
    await reproduce({ folder, run: (scenario) => sweep(scenario) });
    const { user, system } = process.cpuUsage(before);
    return (user + system) / 1e6;
  } finally {
    await rm(folder, { recursive: true });
  }
}
