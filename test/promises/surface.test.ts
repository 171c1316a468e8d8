// A program written against a release keeps working. New names need no record here until they are released.
import { Command } from 'commander';
import { expect, test } from 'vitest';
import { COMMANDS } from '../../src/cli/commands.js';
import * as figures from '../../src/figures.node.js';
import * as library from '../../src/index.node.js';
import { KERNELS } from '../../src/kernel/variants.js';

const RELEASED_LIBRARY = `InputError MimocellError angularBasis angularRepresentation beamPattern channels compare coverageMap
  exportChannels link linkCapacity merge optimize readCheckpoint readScenario resolveScenario runShard
  salzWintersCorrelation simulate spatialSignature sweep`;
const RELEASED_FIGURES = `cdfPanel curvePanel figuresOf gridPanel heatPanel layoutPanel parseResult polarPanel readResult
  regionPanel renderFigure toCsv toLatex toPdf toPng toSvg writeReport`;

const RELEASED_COMMANDS = {
  calibrate: '--json --kernel --only=peer --only=tr25996 --only=tr38901 --out --threads',
  capacity:
    'ARGUMENT --axes --covariance --interference --json --kernel --normalise --out --outage --snr --threads --variable',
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

test.each([
  ['mimocell', library, RELEASED_LIBRARY],
  ['mimocell/figures', figures, RELEASED_FIGURES],
])('%s exports every released name', (_, module, released) => {
  expect(Object.keys(module)).toEqual(expect.arrayContaining(released.split(/\s+/)));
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
