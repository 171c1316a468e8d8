// Follows the README and each page of the manual, from an installed package, in a folder of its own. Commands and
// snippets run as they are written, but on a few snapshots, and with this test's Redis and ports.
import {
  copyFileSync,
  cpSync,
  existsSync,
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { afterAll, beforeAll, expect, test } from 'vitest';
import { parse } from 'yaml';
import { start } from '../support/command.js';
import { install, pack, run } from '../support/installed.js';
import { freePort, startRedis, watch } from '../support/redis.js';

const PAGES = ['README.md', ...readdirSync('docs').flatMap((name) => (name.endsWith('.md') ? `docs/${name}` : []))];

/** What the pages take a reader to have. */
const OWN_FILES = {
  'cell.yaml': 'examples/suburban-4x4.yaml',
  'study.yaml': 'examples/thesis/departures.yaml',
  'sites.csv': 'test/fixtures/inputs/sites-spreadsheet.csv',
  'panel.msi': 'test/fixtures/inputs/sector.msi',
  'measured.npy': 'test/fixtures/inputs/channels.npy',
};

/** Commands that do not end by themselves, or that have a test of their own, must still be going after a few seconds. */
const SHELL = `set -e
mimocell() {
  case $1 in
    run | sweep | optimize) "$MIMOCELL" "$@" --set sampling.positions=10 --set sampling.draws=10 --set radio.subbands=4 ;;
    reproduce) "$MIMOCELL" "$@" --quick --only 3.10 ;;
    calibrate | worker | explore) timeout -s INT 3 "$MIMOCELL" "$@" || [ $? = 124 ] ;;
    *) "$MIMOCELL" "$@" ;;
  esac
}
python3() { "\${PYTHON:-/usr/bin/python3}" -B "$@"; }
`;

const LIBRARY = `import * as whole from 'mimocell';
export * from 'mimocell';
const brief = (call) => (scenario = {}, ...rest) =>
  call({ ...scenario, radio: { subbands: 4 }, sampling: { positions: 10, draws: 100 } }, ...rest);
export const [simulate, sweep, optimize] = [whole.simulate, whole.sweep, whole.optimize].map(brief);
`;

const root = mkdtempSync(join(tmpdir(), 'mimocell-'));
const project = join(root, 'project');
const command = join(project, 'node_modules/.bin/mimocell');
const started = [];
let queue;

beforeAll(async () => {
  await install(project, await pack(root));
  writeFileSync(join(project, 'brief.js'), LIBRARY);
  const port = await freePort();
  queue = `redis://127.0.0.1:${port}`;
  started.push(await startRedis(port), watch(start(command, ['worker', '--queue', queue, '--threads', '1'])));
  await started[1].says('waiting for runs');
});

afterAll(async () => {
  for (const server of started.reverse()) await server.kill();
  rmSync(root, { recursive: true, force: true });
});

const blocksOf = (page) =>
  [...readFileSync(page, 'utf8').matchAll(/^( *)```(\w*)\n(.*?)^\1```$/gms)].map(([, , language, text]) => ({
    language,
    text,
  }));

function shell(folder, script) {
  const local = script
    .replace(/rediss?:\/\/\S+/g, queue)
    .replace(/--port \d+/, '--port 0')
    .replace('--snapshots 1000', '--snapshots 10');
  return run(folder, 'env', `MIMOCELL=${command}`, 'bash', '-c', SHELL + local);
}

const isForClone = (text) => /^\s*(npm|node scripts)/.test(text);

const RUNNERS = {
  sh: (folder, text) => !isForClone(text) && shell(folder, text),
  yaml(folder, text) {
    const name = /^# (\S+\.yaml)\n/.exec(text)?.[1] ?? 'snippet.yaml';
    writeFileSync(join(folder, name), text);
    return shell(folder, `mimocell ${parse(text).sweep ? 'sweep' : 'run'} ${name}`);
  },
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
const FOLLOWED = PAGES.filter((page) => !page.startsWith('docs/api') && blocksOf(page).length > 0);

test.each(FOLLOWED)('every command and snippet of %s runs', async (page) => {
  const folder = join(project, page.replace(/\W/g, '-'));
  mkdirSync(folder);
  cpSync(join(project, 'node_modules/mimocell/examples'), join(folder, 'examples'), { recursive: true });
  for (const [name, source] of Object.entries(OWN_FILES)) copyFileSync(source, join(folder, name));
  if (page === 'docs/channels.md') {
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

test('the commands for a clone name its own scripts and files', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const text = PAGES.map((page) => readFileSync(page, 'utf8')).join('\n');
  const named = [...text.matchAll(/npm run ([\w:]+)/g)].map(([, name]) => name);
  expect(named).toContain('bench');
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
  const paths = [
    ...text.matchAll(/[` ]((?:src|assembly|scripts|test|examples)\/[\w./-]*\.(?:ts|mjs|yaml|py|sh))\b/g),
  ].map(([, path]) => path);
  expect(paths.filter((path) => !path.includes('NAME') && !existsSync(path))).toEqual([]);
});

test.each(PAGES)('the links of %s lead somewhere', (page) => {
  const anchorsOf = (path) =>
    [...readFileSync(path, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
      heading
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]+)(?:#([^)]*))?\)/g)].filter(
    ([, file, anchor]) => {
      const path = join(dirname(page), file);
      return !existsSync(path) || (anchor && !anchorsOf(path).includes(anchor));
    },
  );
  expect(broken.map(([link]) => link)).toEqual([]);
});
