// A program written against a release keeps working. New names need no record here until they are released.
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import { KERNELS } from '../../src/kernel/variants.js';
import { breaksOf } from '../support/surface.js';

const [LIBRARY, FIGURES] = ['library', 'figures'].map((name) => `test/promises/release-0.1/${name}.d.ts`);
const NODE_ONLY = `readScenario readCheckpoint merge channels runShard ChannelOptions ChannelSnapshot ShardOptions
  ShardReport readResult toPng toSvg writeReport`.split(/\s+/);

const RELEASED_COMMANDS = {
  calibrate: '--json --kernel --only=peer --only=tr25996 --only=tr38901 --out --threads',
  capacity:
    'ARGUMENT --axes --covariance --interference --json --kernel --normalise --normalize --out --outage --snr --threads --variable',
  channels: 'ARGUMENT --json --kernel --out --response --set --snapshots --threads',
  examples: 'ARGUMENT',
  explore: '--out --port',
  kernels: '--json',
  merge: 'ARGUMENT --json --out',
  optimize:
    'ARGUMENT --bs-cost --bs-width --budget --checkpoint --json --kernel --metric=ergodic --metric=fifth-percentile --metric=outage --ms-cost --ms-width --out --over --queue --set --target --threads',
  plot: 'ARGUMENT --out',
  reproduce: '--checkpoint --json --kernel --only --out --queue --quick --threads',
  run: 'ARGUMENT --checkpoint --json --kernel --out --queue --set --shard --threads',
  schema: '',
  sweep: 'ARGUMENT --checkpoint --json --kernel --out --over --queue --set --shard --threads',
  worker: '--kernel --queue --threads',
};

test('every released function, class and type is there, takes what it took, and returns no more than it did', () => {
  expect(
    breaksOf([
      { released: LIBRARY, today: 'dist/index.node.d.ts' },
      { released: LIBRARY, today: 'dist/index.browser.d.ts', without: NODE_ONLY },
      { released: FIGURES, today: 'dist/figures/index.node.d.ts' },
      { released: FIGURES, today: 'dist/figures/index.d.ts', without: NODE_ONLY },
    ]),
  ).toEqual([]);
});

test('a widened return type, a narrowed argument, a lost option and a lost name are each found', () => {
  const [released, today] = ['before', 'after'].map((name) => `test/promises/planted/${name}.d.ts`);
  const names = breaksOf([{ released, today }]).map((line) => /^\w+/.exec(line)[0]);
  expect(new Set(names)).toEqual(new Set(['widened', 'narrowed', 'stricter', 'lostOption', 'Gone', 'Names']));
});

test.each(Object.entries(RELEASED_COMMANDS))('the command %s takes %s', (name, released) => {
  const program = new Command();
  for (const add of COMMANDS) add(program);
  const { registeredArguments, options } = program.commands.find((command) => command.name() === name);
  const taken = [
    ...registeredArguments.map(() => 'ARGUMENT'),
    ...options.flatMap(({ long, argChoices = [] }) => [long, ...argChoices.map((choice) => `${long}=${choice}`)]),
  ];
  expect(released.split(' ').filter((word) => word && !taken.includes(word))).toEqual([]);
});

test('the released kernels keep their names', () => {
  expect(KERNELS.map(({ name }) => name)).toEqual(
    expect.arrayContaining(['simd', 'simd-fma', 'simd-f64', 'scalar', 'reference']),
  );
});
