// Follows the README and each page of the manual, from an installed package, in a folder of its own. Commands and
// snippets run as they are written, but on a few snapshots, and with this test's Redis and ports.
import { copyFileSync, cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { start } from '../support/command.js';
import { installedPackage, run } from '../support/installed.js';
import { pagesIn } from '../support/pages.js';
import { freePort, startRedis, watch } from '../support/redis.js';
import { installedWheel } from '../support/wheel.js';

/** What the pages take a reader to have. */
const OWN_FILES = {
  'cell.yaml': 'examples/suburban-4x4.yaml',
  'study.yaml': 'examples/thesis/departures.yaml',
  'sites.csv': 'test/fixtures/inputs/sites-spreadsheet.csv',
  'panel.msi': 'test/fixtures/inputs/sector.msi',
  'measured.npy': 'test/fixtures/inputs/channels.npy',
};

/** `calibrate` must pass and draw. A command that does not end by itself must say that it is ready, and stop when told. */
const SHELL = `set -e
until_it_says() {
  local words=$1 log=$(mktemp -p .) status=0
  "$MIMOCELL" "\${@:2}" 2>"$log" &
  until grep -q "$words" "$log"; do
    kill -0 $! || { cat "$log"; return 1; }
    sleep 0.05
  done
  kill $!
  wait $! || status=$?
  [[ $status =~ ^(0|143)$ ]]
}
mimocell() {
  local words="$*"
  if [[ -f \${2:-} ]] && grep -qE '^(preset: (imt2020|6g)|nr:)' "$2"; then words+=' imt2020'; fi
  case "$words" in
    sweep*xr-capacity*)
      "$MIMOCELL" "$@" --over nr.usersPerSector=1,2 --set nr.warmUpSlots=5 --set nr.slots=40 --set sampling.drops=1 ;;
    run*imt2020* | run*preset=6g* | sweep*imt2020* | channels*imt2020*)
      "$MIMOCELL" "$@" --set nr.usersPerSector=1 --set nr.warmUpSlots=5 --set nr.slots=10 --set sampling.drops=1 --set radio.subbands=4 ;;
    run* | sweep* | optimize*) "$MIMOCELL" "$@" --set sampling.positions=10 --set sampling.draws=10 --set radio.subbands=4 ;;
    reproduce*) "$MIMOCELL" "$@" --quick --only 3.10 ;;
    calibrate*)
      rm -rf calibration
      node ../fewer-cases.js "$@" >checks.txt
      grep -E '^([1-9][0-9]*) of \\1 checks pass' checks.txt
      ls calibration/*.svg ;;
    worker*) until_it_says 'waiting for runs' "$@" ;;
    explore*--out*) "$MIMOCELL" "$@"; test -s "\${@: -1}/index.html" ;;
    explore*) until_it_says 'The explorer is at this address' "$@" ;;
    *) "$MIMOCELL" "$@" ;;
  esac
}
python3() { "\${PYTHON:-/usr/bin/python3}" -B "$@"; }
`;

/**
 * `calibrate` with the rays of TR 25.996 and one case of each other part but imt2020. The validation tests run the rest.
 * The command's bundle cannot be changed from outside, so this is made from the package's modules.
 */
const FEWER_CASES = `import { Command } from 'commander';
import { addCalibrate } from './node_modules/mimocell/dist/cli/calibrate.js';
import { PEER_CAPACITIES, TARGETS } from './node_modules/mimocell/dist/studies/calibration/tr25996-targets.js';
import { CURVES } from './node_modules/mimocell/dist/studies/calibration/tr38901-curves.js';
import { FACTORY_COMPARISONS } from './node_modules/mimocell/dist/studies/calibration/factory.js';
import { LEGACY_COMPARISONS } from './node_modules/mimocell/dist/studies/calibration/legacy.js';
import { OFFICE_COMPARISONS } from './node_modules/mimocell/dist/studies/calibration/office.js';
import { RELEASE_19_COMPARISONS } from './node_modules/mimocell/dist/studies/calibration/release19.js';
import { PUBLISHED_ROWS } from './node_modules/mimocell/dist/studies/nr/calibration/imt2020.js';
import { DROP_SET_UPS } from './node_modules/mimocell/dist/studies/nr/calibration/imt2020-drops.js';
PUBLISHED_ROWS.length = DROP_SET_UPS.length = 0;
for (const cases of [FACTORY_COMPARISONS, LEGACY_COMPARISONS, OFFICE_COMPARISONS, RELEASE_19_COMPARISONS]) cases.length = 1;
for (const environment of Object.keys(TARGETS)) delete TARGETS[environment];
PEER_CAPACITIES.length = CURVES.length = 1;
const program = new Command();
addCalibrate(program);
await program.parseAsync();
`;

const LIBRARY = `import * as whole from 'mimocell';
export * from 'mimocell';
const brief = (call) => (scenario = {}, ...rest) =>
  call(
    scenario.nr
      ? { ...scenario, nr: { ...scenario.nr, usersPerSector: 1, warmUpSlots: 5, slots: 10 }, sampling: { drops: 1 } }
      : { ...scenario, radio: { subbands: 4 }, sampling: { positions: 10, draws: 100 } },
    ...rest,
  );
export const [simulate, sweep, optimize] = [whole.simulate, whole.sweep, whole.optimize].map(brief);
`;

const { project } = await installedPackage();
const command = join(project, 'node_modules/.bin/mimocell');
const started = [];
let queue;

beforeAll(async () => {
  writeFileSync(join(project, 'brief.js'), LIBRARY);
  writeFileSync(join(project, 'fewer-cases.js'), FEWER_CASES);
  const port = await freePort();
  queue = `redis://127.0.0.1:${port}`;
  started.push(await startRedis(port), watch(start(command, ['worker', '--queue', queue, '--threads', '1'])));
  await started[1].says('waiting for runs');
});

afterAll(async () => {
  for (const server of started.reverse()) await server.kill();
});

/** A snippet that ends in a comma declares a scenario key. It is given the section that it would stand in. */
function asProgram(text) {
  if (!text.trimEnd().endsWith(',')) return text;
  const [fields, context] = ['fields', 'context'].map((name) =>
    JSON.stringify(join(project, `node_modules/mimocell/dist/scenario/${name}.js`)),
  );
  return `import { quantity } from ${fields};\nimport { unlessListed } from ${context};\nexport const keys = {\n${text}};\n`;
}

/** extending.integration.test.ts adds these to the source. */
const isSourceFile = (text) => /^\/\/ \S+\.ts, and in /.test(text);

const blocksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^( *)```(\w*)\n(.*?)^\1```$/gms)]
    .filter(([, , , text]) => !isSourceFile(text))
    .map(([, , language, text]) => ({
      language,
      text: language === 'ts' ? asProgram(text) : text,
    }));

function shell(folder, script) {
  const local = script
    .replace(/rediss?:\/\/\S+/g, queue)
    .replace(/--port \d+/, '--port 0')
    .replace('--snapshots 1000', '--snapshots 10');
  return run(folder, 'env', `MIMOCELL=${command}`, 'bash', '-c', SHELL + local);
}

const isForClone = (text) => /^\s*(npm|pip|node scripts)/.test(text);

const RUNNERS = {
  sh: (folder, text) => !isForClone(text) && shell(folder, text),
  yaml(folder, text) {
    const name = /^ *# (\S+\.yaml)\n/.exec(text)?.[1] ?? 'snippet.yaml';
    writeFileSync(join(folder, name), text);
    return shell(folder, `mimocell ${parse(text).sweep ? 'sweep' : 'run'} ${name}`);
  },
  js: (folder, text) => writeFileSync(join(folder, /^\/\/ (\S+\.mjs)\n/.exec(text)[1]), text),
  python: async (folder, text) => run(folder, (await installedWheel()).python, '-c', text),
  csv(folder, text) {
    writeFileSync(join(folder, 'snippet.csv'), text);
    return shell(
      folder,
      "mimocell run --set network.sites=snippet.csv --set 'network.area=[[45.5, -73.6], [45.5, -73.59], [45.51, -73.6]]'",
    );
  },
  ts(folder, text) {
    writeFileSync(join(folder, 'snippet.mts'), text.replace("from 'mimocell'", "from '../brief.js'"));
    return run(folder, resolve('node_modules/.bin/tsx'), 'snippet.mts');
  },
  // Output and formulas, and a line of asconfig.json.
  '': () => {},
  json: (_, text) => JSON.parse(`{${text}}`),
};

/** The pages of the API show signatures, not programs. */
const FOLLOWED = pagesIn('.').filter((page) => !page.startsWith('docs/reference/api') && blocksOf(page).length > 0);

test.each(FOLLOWED)('every command and snippet of %s runs', async (page) => {
  const folder = join(project, page.replace(/\W/g, '-'));
  mkdirSync(folder);
  cpSync(join(project, 'node_modules/mimocell/examples'), join(folder, 'examples'), { recursive: true });
  for (const [name, source] of Object.entries(OWN_FILES)) copyFileSync(source, join(folder, name));
  if (page === 'docs/guides/channels.md') {
    await shell(
      folder,
      `python3 -c "import numpy, scipy.io; scipy.io.savemat('measured.mat', {'H': numpy.load('measured.npy')[:, 0]})"`,
    );
  }
  for (const { language, text } of blocksOf(page)) await RUNNERS[language](folder, text);
});

test("the snippets' types are right", async () => {
  const snippets = FOLLOWED.flatMap(blocksOf).filter(({ language }) => language === 'ts');
  const names = snippets.map(
    ({ text }, index) => (writeFileSync(join(project, `typed-${index}.ts`), text), `typed-${index}.ts`),
  );
  expect(names.length).toBeGreaterThan(5);
  await run(
    project,
    resolve('node_modules/.bin/tsc'),
    '--strict',
    '--noEmit',
    '--skipLibCheck',
    '--module',
    'nodenext',
    ...names,
  );
});
