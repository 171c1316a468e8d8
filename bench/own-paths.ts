// A run on a user's own paths against one on TR 38.901, and its memory as the places grow. All is in Dense Urban, on two threads.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCommand } from './command.js';
import type { Figure } from './figure.js';
import { race, ratio } from './timing.js';

const SHARED = { preset: 'imt2020-dense-urban', sampling: { drops: 1 } };

/** Of the smaller file. Each has about 3,000 paths, which are the rays of TR 38.901 from 7 sites. */
const PLACES = 200;

function measureIn(folder: string): Figure[] {
  function command(name: string, scenario: object, ...words: string[]) {
    const path = join(folder, 'scenario.json');
    writeFileSync(path, JSON.stringify({ ...SHARED, ...scenario }));
    const used = runCommand(name, path, '--threads', '2', ...words);
    if (used.status !== 0) throw new Error(`mimocell ${name} failed on ${JSON.stringify(scenario)}.`);
    return used;
  }
  const drawn = { network: { sites: 7 } };
  const [few, many] = [PLACES, 10 * PLACES].map((places) => {
    const file = join(folder, `${places}.npz`);
    command('channels', drawn, '--arrays', 'paths', '--single', '--snapshots', String(places), '--out', file);
    return { channel: { model: 'paths', file } };
  });

  // A file's first run also packs it.
  const [small, large] = [few, many].map((own) => command('run', { ...own, nr: { slots: 20, warmUpSlots: 20 } }));
  const [onModel, onPaths] = race(
    [drawn, few].map((own) => () => 1 / command('run', own).wallSeconds),
    3,
  );
  return [
    {
      name: 'A run on the paths of TR 38.901, over one on that model: time',
      value: ratio(onModel, onPaths),
      unit: '×',
      atMost: 1,
    },
    {
      name: 'A first run on ten times the places: memory',
      value: large.megabytes / small.megabytes,
      unit: '×',
      atMost: 1.2,
    },
  ];
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-'));
  process.env.MIMOCELL_CACHE = join(folder, 'cache');
  try {
    return measureIn(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
