// npm run bench -- --help
import { Command, Option } from 'commander';
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildNative } from '../src/kernel/native/build.node.js';
import { toSvg } from '../src/output/figures/image.node.js';
import { baseline } from './baseline.js';
import type { Figure } from './figure.js';
import { describeMachine } from './machine.js';
import { measureMatrix, MODE_SETS, type Filters } from './matrix.js';
import { pathOf } from './paths.js';
import { chartOf, figureLine, ROW_HEADING, rowLine, type Report } from './report.js';
import { race } from './timing.js';

/** Each is the file of that name. All but `matrix` export `measure`. */
const PARTS = [
  'headline',
  'arrays',
  'system',
  'matrix',
  'algorithms',
  'scaling',
  'sampling',
  'models',
  'delivery',
  'files',
  'data-sets',
  'maps',
  'terrain',
  'plans',
  'policies',
  'own-paths',
  'packets',
  'reproduce',
  'browser',
  'queue',
  'leaks',
  'limits',
  'start-up',
  'first-start',
  'previous',
  'city',
  'cooperation',
];
const USUAL_PARTS = PARTS.slice(0, 9);

const NATIVE_PARTS = [...PARTS.slice(0, 4), 'city', 'cooperation'];

interface Flags extends Filters {
  only?: string[];
  out: string;
  compare?: string;
}

const command = new Command('npm run bench --')
  .addOption(
    new Option('--only <parts...>', `by default ${USUAL_PARTS.join(' ')}, or with a filter the matrix alone`).choices([
      ...PARTS,
      'all',
    ]),
  )
  .option('--kernel <names...>', 'filter: variants, or paths of .wasm files')
  .option('--size <sizes...>', 'filter: transmit x receive antennas, such as 4x2')
  .option('--model <models...>', 'filter: channel models')
  .addOption(new Option('--csit <sets...>', 'filter: sets of modes').choices(Object.keys(MODE_SETS)))
  .option('--out <folder>', 'where bench.json and bench.svg go', pathOf('bench/out'))
  .option('--compare <file>', 'an earlier bench.json')
  .parse();
const { only, out, compare, ...filters } = command.opts<Flags>();
const filtered = Object.keys(filters).length > 0;
const parts = only?.includes('all') ? PARTS : (only ?? (filtered ? ['matrix'] : USUAL_PARTS));
if (filtered && !parts.includes('matrix')) command.error('Filters apply to the matrix. Add it to --only.');

async function measurePart(part: string, report: Report, saved?: Report): Promise<void> {
  console.log(`\n${part}`);
  if (part === 'matrix') {
    console.log(ROW_HEADING);
    for await (const row of measureMatrix(filters)) console.log(rowLine(report.rows[report.rows.push(row) - 1], saved));
    return;
  }
  const { measure } = (await import(`./${part}.js`)) as {
    measure(baselineSnapshotsPerSecond?: number): Promise<Figure[]>;
  };
  const figures = await measure(part === 'reproduce' ? race([baseline(2)])[0].median : undefined);
  for (const figure of figures) console.log(figureLine(figure, saved));
  report.figures.push(...figures);
}

try {
  const saved = compare ? (JSON.parse(readFileSync(compare, 'utf8')) as Report) : undefined;
  if (saved && !(saved.rows && saved.figures)) throw new Error(`${compare} is not a benchmark's JSON.`);
  mkdirSync(out, { recursive: true });
  const report: Report = {
    format: 1,
    machine: describeMachine(),
    rows: [],
    figures: [],
  };
  console.log(report.machine);
  process.env.MIMOCELL_AUTO_BUILD = '0';
  for (const part of parts) {
    // The other parts see an empty cache, so they measure simd whatever the user has built.
    process.env.MIMOCELL_CACHE = pathOf(`bench/out/${NATIVE_PARTS.includes(part) ? 'cache' : 'no-cache'}`);
    if (NATIVE_PARTS.includes(part)) console.log(`The native kernel uses ${(await buildNative()).instructions}.`);
    await measurePart(part, report, saved);
  }
  writeFileSync(join(out, 'bench.json'), JSON.stringify(report, null, 2));
  if (report.rows.length > 0) writeFileSync(join(out, 'bench.svg'), await toSvg(chartOf(report)));
  console.log(`\nWrote ${join(out, report.rows.length > 0 ? 'bench.{json,svg}' : 'bench.json')}`);
} catch (error) {
  command.error((error as Error).message);
}
