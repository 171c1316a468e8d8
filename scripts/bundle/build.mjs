// Node takes longer to load some 500 modules than a small run takes to compute. So the programs that start a process or
// a thread are bundled, and compiled to bytecode. A launcher takes the place of the file that tsc wrote for each.
import { build } from 'esbuild';
import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { posix, relative, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Script } from 'node:vm';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));

const PROGRAMS = ['cli/main', 'cli/bridge/main', 'studies/worker.node', 'studies/capacity/export/rows-worker.node'];

/** Those that every run loads. The others stay in node_modules, and load when they are first used. */
const BUNDLED_PACKAGES = [
  '@assemblyscript/loader',
  'commander',
  'd3-array',
  'd3-polygon',
  'd3-quadtree',
  'earcut',
  'fastest-levenshtein',
  'internmap',
  'papaparse',
  'seedrandom',
  'yaml',
  'zod',
];

/** A function has no `import`, so these modules stand for what is outside the bundle. Each is given the name, in quotes. */
const STAND_INS = {
  builtin: (name) => `module.exports = process.getBuiltinModule(${name});`,
  // A package's exports are not known here. esbuild passes on unknown exports only from CommonJS, which cannot await.
  package: () => "import 'loading'; export * from 'loaded'; export { default } from 'loaded';",
  loading: (name) => `packages[${name}] = await importModule(${name}); export {};`,
  loaded: (name) => `module.exports = { __esModule: true, ...packages[${name}] };`,
};

const outside = {
  name: 'outside',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^[a-z@]/ }, ({ path, importer, namespace }) => {
      if (namespace === 'package') return { path: importer, namespace: path };
      if (isBuiltin(path)) return { path, namespace: 'builtin' };
      const isBundled = BUNDLED_PACKAGES.some((name) => `${path}/`.startsWith(`${name}/`));
      return isBundled ? undefined : { path, namespace: 'package' };
    });
    for (const [namespace, contentsOf] of Object.entries(STAND_INS))
      onLoad({ filter: /./, namespace }, ({ path }) => ({ contents: contentsOf(JSON.stringify(path)) }));

    // A module finds files from its own URL, so it keeps the one that it has in dist. Node loads a user's modules.
    onLoad({ filter: /\.ts$/, namespace: 'file' }, ({ path }) => {
      const module = relative('src', path).replaceAll(sep, '/').replace(/\.ts$/, '.js');
      const contents = readFileSync(path, 'utf8')
        .replaceAll('import.meta.url', `urlInDist('${module}')`)
        .replace(/\bimport\((?!\s*')/g, 'importModule(');
      return { contents, loader: 'ts' };
    });
  },
};

async function bundleOf(programs) {
  const choices = programs.map((name) => `if (chosenProgram === '${name}') await import('./src/${name}.ts');`);
  const { outputFiles } = await build({
    stdin: { contents: choices.join('\n'), resolveDir: '.' },
    bundle: true,
    platform: 'node',
    format: 'esm',
    minifyWhitespace: true,
    lineLimit: 200,
    legalComments: 'none',
    write: false,
    plugins: [outside],
  });
  const head = "(async (chosenProgram, urlInDist, importModule) => { 'use strict'; const packages = {};";
  return `${head}\n${outputFiles[0].text}})`;
}

function licenceOf(name) {
  const files = readdirSync(`node_modules/${name}`);
  const file = files.find((own) => /^licen[cs]e/i.test(own)) ?? 'README.md';
  return `# ${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`;
}

const bundle = await bundleOf(PROGRAMS);
// This throws if the source uses something that only a module has, such as another field of import.meta.
new Script(bundle, { filename: 'dist/bundle/programs.js' });
rmSync('dist/bundle', { recursive: true, force: true });
mkdirSync('dist/bundle', { recursive: true });
copyFileSync('scripts/bundle/launch.js', 'dist/bundle/launch.js');
writeFileSync('dist/bundle/programs.js', bundle);
writeFileSync('dist/bundle/licences.txt', BUNDLED_PACKAGES.map(licenceOf).join('\n\n'));
for (const program of PROGRAMS) {
  const launcher = posix.relative(posix.dirname(program), 'bundle/launch.js');
  const text = `#!/usr/bin/env node\nimport { launch } from '${launcher}';\nawait launch('${program}');\n`;
  writeFileSync(`dist/${program}.js`, text);
}

// The programs work without their bytecode, and only start more slowly.
const { status, stderr } = spawnSync(process.execPath, ['scripts/bundle/save-bytecode.mjs']);
if (status !== 0) console.error(`The trial runs for the bundle's bytecode failed:\n${stderr}`);
