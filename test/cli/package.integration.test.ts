import { cpSync, existsSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { build, createServer, preview } from 'vite';
import { expect, onTestFinished, test } from 'vitest';
import { coverageMap, linkCapacity, simulate, sweep } from '../../src/index.node.js';
import { addressOf, launchChromium, openPage } from '../support/browser.js';
import { scratchFolder } from '../support/folder.js';
import { install, installedPackage, run } from '../support/installed.js';
import { brokenLinks, pagesIn } from '../support/pages.js';

const SCRIPT = `import { simulate, type Scenario } from 'mimocell';
import { figuresOf, toSvg } from 'mimocell/figures';
const scenario: Scenario = { csit: ['none'], sampling: { positions: 300, draws: 20 } };
// @ts-expect-error There is no such key.
export const wrong: Scenario = { bs: { antenas: 4 } };
const result = await simulate(scenario);
const mean: number | undefined = result.capacity.none?.ergodic.mean;
console.log(JSON.stringify([mean, toSvg(figuresOf(result)[0]).slice(0, 4)]));
`;

/** Runs in Node and in the page alike. */
async function useLibrary(simulate, sweep, linkCapacity, coverageMap) {
  const small = { radio: { subbands: 8 }, sampling: { positions: 30, draws: 100 } };
  const controller = new AbortController();
  const endless = simulate(
    { sampling: { positions: 1e5 } },
    { signal: controller.signal, onProgress: () => controller.abort('enough') },
  );
  const [stopped, rates, { points }, ...runs] = await Promise.all([
    endless.catch((reason) => reason),
    linkCapacity({ channel: { shape: [1, 2, 1], data: [1, 0, 0, 1] } }),
    sweep(small, { 'ms.antennas': [1, 3] }),
    simulate(small, { kernel: 'scalar', threads: 1 }),
    simulate({ ...small, sampling: { positions: 10, draws: 10, precision: 0.15 } }, { threads: 3 }),
    simulate({ ...small, environment: '38.901-uma', sampling: { positions: 10, draws: 4 } }),
    simulate({ ...small, users: { perSector: 3, slots: 2 }, csit: 'codebook', sampling: { positions: 10 } }),
    simulate({ ...small, sampling: { positions: 4, draws: 2 } }, { kernel: 'reference' }),
  ]);
  const { network } = await coverageMap({ environment: '38.901-uma', network: { sites: 7 } }, { step: 100 });
  const { system } = await simulate({
    preset: 'imt2020-rural-a',
    network: { sites: 1 },
    nr: { usersPerSector: 4, slots: 20, warmUpSlots: 10 },
    sampling: { drops: 2 },
  });
  return {
    network,
    system,
    stopped,
    rates,
    results: [...points, ...runs].map(({ capacity, kernel }) => ({ capacity, kernel })),
  };
}

const PAGE = `<!doctype html><link rel="icon" href="data:,"><script type="module">
import { coverageMap, linkCapacity, simulate, sweep } from 'mimocell';
globalThis.outcome = (${useLibrary})(simulate, sweep, linkCapacity, coverageMap);
</script>`;

const { tarball, project } = await installedPackage();

test('every relative link and image of the installed README and manual resolves', () => {
  const root = join(project, 'node_modules/mimocell');
  expect(pagesIn(root)).toEqual(pagesIn('.'));
  expect(pagesIn(root).flatMap((page) => brokenLinks(join(root, page)))).toEqual([]);
});

test('publint finds nothing to warn of in the tarball', () =>
  run('.', resolve('node_modules/.bin/publint'), 'run', '--strict', tarball));

test("the tarball's types resolve wherever an ES module can be imported", () =>
  run('.', resolve('node_modules/.bin/attw'), '--profile', 'esm-only', '--no-definitely-typed', tarball));

async function checkInstalled(folder) {
  writeFileSync(join(folder, 'main.ts'), SCRIPT);
  await run(folder, resolve('node_modules/.bin/tsc'), '--strict', '--skipLibCheck', '--module', 'nodenext', 'main.ts');
  const fromLibrary = JSON.parse(await run(folder, process.execPath, 'main.js'));
  const command = (...args) => run(folder, join(folder, 'node_modules/.bin/mimocell'), ...args);
  const { ergodic } = JSON.parse(await command('run', '--set', 'csit=none', '--set', 'sampling.draws=20', '--json'))
    .capacity.none;
  expect(fromLibrary).toEqual([ergodic.mean, '<svg']);
  expect(ergodic.halfWidth).toBeLessThan(0.25);
  expect(Math.abs(ergodic.mean - 8.655)).toBeLessThan(2 * ergodic.halfWidth);
  await command('explore', '--out', 'out');
  await command('reproduce', '--quick', '--only', '5.9', '--out', 'out');
  expect(readdirSync(join(folder, 'out'))).toEqual(
    expect.arrayContaining(['index.html', 'report.html', 'figure-5.9.png']),
  );
}

test('installed from its tarball, the package works as a command and as a typed library', () =>
  checkInstalled(project));

test('installed from a git URL, it builds itself and works the same', { timeout: 600_000 }, async () => {
  const path = scratchFolder();
  const sources = await run('.', 'git', 'ls-files', '--cached', '--others', '--exclude-standard', '-z');
  for (const name of sources.split('\0').filter(existsSync)) cpSync(name, path('repository', name));
  // The clone's own install has compiled every kernel variant, and each takes long. One shows that a git URL builds.
  const { targets, ...config } = JSON.parse(readFileSync('asconfig.json', 'utf8'));
  writeFileSync(path('repository', 'asconfig.json'), JSON.stringify({ ...config, targets: { simd: targets.simd } }));
  const git = (...args) =>
    run(path('repository'), 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.com', ...args);
  for (const step of [['init'], ['add', '.'], ['commit', '-m', 'Copy']]) await git(...step);
  await install(path('git'), `git+file://${path('repository')}`);
  await checkInstalled(path('git'));
});

const loopback = { host: '127.0.0.1', port: 0 };
const site = { root: project, configFile: false, logLevel: 'error', server: loopback, preview: loopback };

test.each([
  ['built', async () => (await build(site)) && preview(site)],
  ['in development', async () => (await createServer(site)).listen()],
])("a Vite project with no configuration gives Node's bits, %s", async (_, serve) => {
  writeFileSync(join(project, 'index.html'), PAGE);
  const [server, browser] = [await serve(), await launchChromium()];
  onTestFinished(() => browser.close().then(() => server.close()));
  const { page, errors } = await openPage(browser, addressOf(server.httpServer));
  await page.waitForFunction('globalThis.outcome');
  expect(await page.evaluate('outcome')).toEqual(await useLibrary(simulate, sweep, linkCapacity, coverageMap));
  expect(errors).toEqual([]);
});
