// `npm start` in a fresh clone of the last commit, against one of the previous release. Both install from npm's cache.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { timeProgram } from './command.js';
import type { Figure } from './figure.js';
import { checkOut, PREVIOUS_RELEASE } from './release.js';

function inFreshClone(commit: string, ...npmWords: string[]) {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-'));
  try {
    checkOut(commit, folder);
    return timeProgram('npm', npmWords, folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export async function measure(): Promise<Figure[]> {
  // This clone's own packages are in the cache already.
  inFreshClone(PREVIOUS_RELEASE, 'ci', '--ignore-scripts', '--no-audit');
  const [own, previous] = ['HEAD', PREVIOUS_RELEASE].map((commit) => inFreshClone(commit, 'start'));
  const name = "A fresh clone's npm start";
  return [
    { name, value: own.wallSeconds, unit: 's' },
    {
      name: `${name}, over the previous release`,
      value: own.wallSeconds / previous.wallSeconds,
      unit: '×',
      atMost: 0.5,
    },
    { name: `${name}, in CPU time`, value: own.seconds / previous.seconds, unit: '×' },
  ];
}
