// An export of H alone in single precision, at 64 × 4 in UMa, beside the release's export of the same snapshots.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { availableParallelism, tmpdir } from 'node:os';
import { join } from 'node:path';
import { sizeOf } from '../src/scenario/arrays/stored.js';
import { uma } from './arrays.js';
import { runProgram, TODAYS_COMMAND } from './command.js';
import type { Figure } from './figure.js';
import { releaseCommand } from './release.js';

const SINGLE_COMPLEX_BYTES = 8;

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-data-sets-'));
  const [scenario, out] = ['uma.json', 'out.npz'].map((name) => join(folder, name));
  const { environment, radio, bs, ms } = uma(64);
  writeFileSync(scenario, JSON.stringify({ environment, radio, bs, ms }));
  /** Whole commands are timed, so each export is long enough to hide most of its start. */
  function timed(program: string, snapshots: number, ...flags: string[]) {
    const run = runProgram(
      program,
      'channels',
      scenario,
      '--snapshots',
      `${snapshots}`,
      '--json',
      '--out',
      out,
      ...flags,
    );
    if (run.status !== 0) throw new Error(`The export with ${flags.join(' ')} failed.`);
    rmSync(out);
    return { ...JSON.parse(run.output), speed: snapshots / run.wallSeconds, megabytes: run.megabytes };
  }
  try {
    const [release, withoutH] = [['--response'], []].map((flags) => timed(releaseCommand(), 100, ...flags));
    const [one, all] = [['--threads', '1'], []].map((flags) =>
      timed(TODAYS_COMMAND, 3000, '--arrays', 'H', '--single', ...flags),
    );
    const cores = `${availableParallelism()} threads`;
    return [
      { name: 'The release, with --response', value: release.speed, unit: 'snapshots/s' },
      { name: 'The release, without H and R', value: withoutH.speed, unit: 'snapshots/s' },
      { name: 'H alone, one thread', value: one.speed, unit: 'snapshots/s' },
      { name: 'H alone, one thread, over the release', value: one.speed / release.speed, unit: '×' },
      { name: `H alone, ${cores}, over the release`, value: all.speed / release.speed, unit: '×', atLeast: 10 },
      { name: `H alone, ${cores}: peak memory`, value: all.megabytes, unit: 'MB' },
      {
        name: "H alone: the file's excess over H's own size",
        value: 100 * (all.bytes / (SINGLE_COMPLEX_BYTES * sizeOf(all.shapes.H)) - 1),
        unit: '%',
        atMost: 5,
      },
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
