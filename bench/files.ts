// What users' own data cost: a tabulated pattern, and a gigabyte of channels in and out.
import { appendFileSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { simulate, type Scenario } from '../src/index.node.js';
import { npyHeader } from '../src/scenario/arrays/npy.js';
import { attachFile } from '../src/scenario/readers/attach.js';
import { runCommand } from './command.js';
import type { Figure } from './figure.js';
import { pathOf } from './paths.js';

const GIGABYTE = 1e9;

async function measurePattern(): Promise<Figure> {
  const base: Scenario = { sampling: { positions: 60 } };
  const tabulated = attachFile(base, 'sector.msi', readFileSync(pathOf('test/fixtures/inputs/sector.msi')));
  const best = [Infinity, Infinity];
  for (let round = 0; round < 4; round++) {
    for (const [index, scenario] of [base, tabulated].entries()) {
      best[index] = Math.min(best[index], (await simulate(scenario, { threads: 1 })).timing.seconds);
    }
  }
  return { name: 'A tabulated pattern', value: best[1] / best[0], unit: '× the built-in one', atMost: 1.3 };
}

/** Snapshots of 128 sub-bands of 4 × 4. The header may claim more of them than are written. */
function writeMatrices(path: string, bytes: number, claimedBytes = bytes): void {
  const block = Float64Array.from({ length: 100 * 128 * 16 * 2 }, (_, index) => Math.sin(index * index));
  writeFileSync(path, npyHeader('<c16', [100 * Math.ceil(claimedBytes / block.byteLength), 128, 4, 4]));
  for (let written = 0; written < bytes; written += block.byteLength) appendFileSync(path, block);
}

function scaling(name: string, commandFor: (bytes: number) => string[]): Figure[] {
  const [quarter, whole] = [GIGABYTE / 4, GIGABYTE].map((bytes) => runCommand(...commandFor(bytes)));
  if (quarter.status !== 0 || whole.status !== 0) throw new Error(`${name} failed.`);
  return [
    { name: `${name}, 1 GB: CPU time`, value: whole.seconds, unit: 's' },
    { name: `${name}, 1 GB: peak memory`, value: whole.megabytes, unit: 'MB', atMost: 300 },
    { name: `${name}, 1 GB: time`, value: whole.seconds / quarter.seconds, unit: '× a quarter of it', atMost: 5 },
  ];
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-files-'));
  const [matrices, exported] = [join(folder, 'matrices.npy'), (extension: string) => join(folder, `out.${extension}`)];
  try {
    const figures = [await measurePattern()];
    figures.push(...scaling('capacity', (bytes) => (writeMatrices(matrices, bytes), ['capacity', matrices])));
    writeMatrices(matrices, 1, 1000 * GIGABYTE);
    const refusal = runCommand('capacity', matrices);
    if (refusal.status !== 2) throw new Error('A false header was not refused.');
    figures.push({ name: 'Refusing a header that claims 1 TB', value: refusal.seconds, unit: 's' });
    for (const extension of ['npz', 'mat']) {
      const command = (snapshots: number) => [
        'channels',
        '--snapshots',
        `${snapshots}`,
        '--threads',
        '1',
        '--out',
        exported(extension),
      ];
      runCommand(...command(1000));
      const snapshotBytes = statSync(exported(extension)).size / 1000;
      figures.push(...scaling(`channels to .${extension}`, (bytes) => command(Math.ceil(bytes / snapshotBytes))));
      rmSync(exported(extension));
    }
    return figures;
  } finally {
    rmSync(folder, { recursive: true });
  }
}
