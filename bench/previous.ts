// The snapshot engine's whole runs on `simd` and one thread, against the previous release's.
import { runProgram, TODAYS_COMMAND } from './command.js';
import type { Figure } from './figure.js';
import { builtCheckout } from './release.js';
import { median } from './timing.js';

const RUNS = {
  'The base case': ['sampling.positions=150'],
  'UMa at 32 × 4': [
    'environment=38.901-uma',
    'bs.antennas=32',
    'ms.antennas=4',
    'radio.subbands=52',
    'sampling.positions=50',
    'sampling.draws=16',
    'outage=[]',
  ],
};

const TURNS = 3;

export async function measure(): Promise<Figure[]> {
  const commands = [TODAYS_COMMAND, `${builtCheckout()}/dist/cli/main.js`];
  return Object.entries(RUNS).map(([name, settings]) => {
    const flags = [...settings.flatMap((setting) => ['--set', setting]), '--threads', '1', '--json'];
    const ratios = Array.from({ length: TURNS }, () => {
      const [own, previous] = commands.map((command) => JSON.parse(runProgram(command, 'run', ...flags).output));
      return own.timing.seconds / previous.timing.seconds;
    });
    return { name: `${name}: time, over the previous release's`, value: median(ratios), unit: '×', atMost: 1.05 };
  });
}
