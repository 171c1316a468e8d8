// Runs a tiny scenario of each engine from the bundle, and saves the bytecode of the functions that those called. V8
// compiles any other when it is first called. To load the bytecode of them all would take longer than that.
import { writeFileSync } from 'node:fs';
import { BYTECODE, launch, script } from '../../dist/bundle/launch.js';

const SAMPLES = [
  ['sampling={ positions: 2, draws: 1 }'],
  [
    'preset=imt2020-rural-a',
    'network.sites=1',
    'sampling.drops=2',
    'nr={ usersPerSector: 1, slots: 10, warmUpSlots: 5 }',
  ],
];

for (const settings of SAMPLES) {
  const flags = settings.flatMap((setting) => ['--set', setting]);
  process.argv.splice(2, Infinity, 'run', ...flags);
  await launch('cli/main');
}
writeFileSync(BYTECODE, script.createCachedData());
