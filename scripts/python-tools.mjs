// Installs Python and its tools from conda-forge, once, and runs one of them: node scripts/python-tools.mjs ruff check
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';

const PACKAGES = [
  'python=3.12',
  'pip',
  'numpy',
  'pandas',
  'pandas-stubs',
  'pytest',
  'ruff',
  'mypy',
  'nbclient',
  'ipykernel',
  'gymnasium',
];

const name = `mimocell-python-${createHash('sha256').update(PACKAGES.join()).digest('hex').slice(0, 8)}`;
const prefix = join(process.env.XDG_CACHE_HOME ?? join(homedir(), '.cache'), name);
const finished = join(prefix, 'finished');

if (!existsSync(finished)) {
  mkdirSync(dirname(prefix), { recursive: true });
  const words = [
    'create',
    '--yes',
    '--quiet',
    '--prefix',
    prefix,
    '--override-channels',
    '-c',
    'conda-forge',
    ...PACKAGES,
  ];
  const installs = (program) => spawnSync(program, words, { stdio: ['ignore', 2, 2] }).status === 0;
  if (!['micromamba', 'mamba', 'conda'].some(installs)) {
    console.error("The Python package's checks need micromamba, mamba or conda, to install tools from conda-forge.");
    process.exit(1);
  }
  writeFileSync(finished, '');
}

const [tool, ...words] = process.argv.slice(2);
if (tool) process.exit(spawnSync(join(prefix, 'bin', tool), words, { stdio: 'inherit' }).status ?? 1);
