// Installs and builds whatever is missing or older than its sources. It speaks only on standard error.
// Usage: node scripts/set-up.mjs [--only] [PART...]
// A part is a target of asconfig.json, `map`, `terrain`, `modules`, `types`, `explorer`, or `run` for all that a default run needs.
// With none it builds all. An outdated part that is not asked for is removed, so that it is built when it is next needed.
// With --only, nothing is installed or removed.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const KERNEL_SOURCES = [
  'assembly',
  'asconfig.json',
  'src/kernel/blocks',
  'src/kernel/bridge',
  'src/radio/model',
  'src/studies/nr/phy',
  'scripts/kernel',
];

/** The file of each kernel that the package has. */
const KERNELS = { map: 'wasm/map.wasm', terrain: 'wasm/terrain.wasm' };
for (const [name, { outFile, use }] of Object.entries(JSON.parse(readFileSync('asconfig.json', 'utf8')).targets))
  if (!outFile) KERNELS[name] = `wasm/${name}.${use.includes('NATIVE=1') ? 'c.gz' : 'wasm'}`;
const BROWSER_KERNELS = Object.keys(KERNELS).filter((name) => KERNELS[name].endsWith('.wasm'));

const PARTS = [...Object.keys(KERNELS), 'modules', 'types', 'explorer'];
const INCLUDES = {
  run: ['simd', 'map', 'terrain', 'modules'],
  modules: ['simd'],
  types: ['simd', 'modules'],
  explorer: BROWSER_KERNELS,
};

function lastChange(path) {
  // Every build of a kernel writes this folder anew.
  if (!existsSync(path) || path === join('assembly', 'generated')) return 0;
  if (!statSync(path).isDirectory()) return statSync(path).mtimeMs;
  return Math.max(0, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

const isOutdated = (product, sources) => lastChange(product) < Math.max(...sources.map(lastChange));

async function run(command) {
  const [status] = await once(spawn(command, { shell: true, stdio: ['ignore', 2, 2] }), 'exit');
  if (status !== 0) throw new Error(`"${command}" failed.`);
}

const { values, positionals } = parseArgs({ options: { only: { type: 'boolean' } }, allowPositionals: true });
const wanted = positionals.length > 0 ? positionals.flatMap((part) => [part, ...(INCLUDES[part] ?? [])]) : PARTS;

async function install() {
  // npm calls this script as `prepare` when it has installed, and twice for a git URL.
  if (values.only || process.env.npm_lifecycle_event === 'prepare') return;
  if (!isOutdated('node_modules/.package-lock.json', ['package-lock.json'])) return;
  // Its `prepare` would build every part. No dependency needs a script of its own.
  await run('npm ci --include=dev --ignore-scripts --prefer-offline --no-audit --no-fund');
}

async function buildKernels() {
  const outdated = Object.keys(KERNELS).filter((name) => isOutdated(KERNELS[name], KERNEL_SOURCES));
  const due = outdated.filter((name) => wanted.includes(name));
  if (!values.only) for (const name of outdated) if (!due.includes(name)) rmSync(KERNELS[name], { force: true });
  if (due.length === 0) return;
  console.error(`Building the ${due.length > 1 ? 'kernels' : 'kernel'} ${due.join(', ')}.`);
  await run(`npm run --silent build:kernels -- ${due.join(' ')}`);
}

async function buildModules() {
  const needsTypes = wanted.includes('types') && isOutdated('dist/index.node.d.ts', ['src']);
  if (!needsTypes && !(wanted.includes('modules') && isOutdated('dist/index.node.js', ['src']))) return;
  console.error('Building the library.');
  // The types take most of the compiler's time.
  await run(`npm run --silent build:modules -- --declaration ${needsTypes}`);
}

async function buildPrograms() {
  const sources = ['dist/index.node.js', 'scripts/bundle', 'package-lock.json'];
  if (wanted.includes('modules') && isOutdated('dist/bundle', sources)) await run('npm run --silent build:programs');
}

async function buildExplorer() {
  if (!isOutdated('dist/site', ['src', ...BROWSER_KERNELS.map((name) => KERNELS[name])])) return;
  if (wanted.includes('explorer')) {
    console.error('Building the explorer.');
    await run('npm run --silent build:explorer');
  } else if (!values.only) rmSync('dist/site', { recursive: true, force: true });
}

try {
  const unknown = wanted.find((part) => part !== 'run' && !PARTS.includes(part));
  if (unknown) throw new Error(`There is no part "${unknown}". The parts are run, ${PARTS.join(', ')}.`);
  await install();
  await Promise.all([buildKernels(), buildModules()]);
  await Promise.all([buildPrograms(), buildExplorer()]);
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
