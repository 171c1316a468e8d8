// Installs and builds whatever is missing or older than its sources. It speaks only on standard error.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

function lastChange(path) {
  if (!existsSync(path)) return 0;
  if (!statSync(path).isDirectory()) return statSync(path).mtimeMs;
  return Math.max(0, ...readdirSync(path).map((name) => lastChange(join(path, name))));
}

function make(product, sources, command) {
  if (lastChange(product) >= Math.max(...sources.map(lastChange))) return;
  const { status } = spawnSync(command, { shell: true, stdio: ['ignore', 2, 2] });
  if (status !== 0) process.exit(status ?? 1);
}

// npm calls this as `prepare` when it has installed, and twice for a git URL.
if (process.env.npm_lifecycle_event !== 'prepare')
  make('node_modules/.package-lock.json', ['package-lock.json'], 'npm ci --include=dev --no-audit --no-fund');
make(
  'wasm',
  [
    'assembly',
    'asconfig.json',
    'src/kernel/blocks',
    'src/kernel/bridge',
    'src/radio/model',
    'src/studies/nr/phy',
    'scripts/kernel',
  ],
  'npm run --silent build:kernels',
);
make('dist', ['src'], 'npm run --silent build:library');
make('dist/site', ['src', 'wasm'], 'npm run --silent build:explorer');
