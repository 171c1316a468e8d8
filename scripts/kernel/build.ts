// Compiles targets of asconfig.json, by default all that have no outFile of their own, into wasm/NAME.wasm.
// The targets `map` and `terrain` are small modules of their own.
// A native target is translated to C instead, which is compiled on the user's machine.
// Usage: npm run build:kernels -- [--names] [TARGET...]. With --names a binary keeps its functions' names, for a profiler.
// That script loads the compiler before tsx, which would spend seconds on rewriting its code.
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { fork } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';
import { gzipSync } from 'node:zlib';
import { accessorSource, namedTypes } from './accessors.js';
import { translateToC } from './c-module.js';
import { poolConstants } from './constant-pool.js';
import { rotateLoops } from './rotate-loops.js';
import { parseModule, printNode } from './wast.js';

process.chdir(fileURLToPath(new URL('../..', import.meta.url)));
const { options, targets } = JSON.parse(readFileSync('asconfig.json', 'utf8'));

function save(file: string, contents: string | Uint8Array): void {
  mkdirSync(dirname(file), { recursive: true });
  // Two runs may each build a part that is missing.
  const part = `${file}.${process.pid}.part`;
  writeFileSync(part, contents);
  renameSync(part, file);
}

/** The hand-written files that the kernel is compiled from, by their names. */
function readSources(): Record<string, string> {
  const files = readdirSync('assembly', { recursive: true, encoding: 'utf8' }).filter(
    (file) => file.endsWith('.ts') && !file.startsWith('generated'),
  );
  return Object.fromEntries(
    [
      ...files.sort().map((file) => `assembly/${file}`),
      'src/radio/model/draws.ts',
      'src/radio/model/path-layout.ts',
    ].map((file) => [file, readFileSync(file, 'utf8')]),
  );
}

async function checkDispatch(sources: Record<string, string>): Promise<void> {
  // It loads TypeScript, which the other processes do not need.
  const { missingCases } = await import('./dispatch.js');
  const choices = [...namedTypes().values()].flatMap((type) =>
    type.kind === 'choice' && type.isDispatched ? [type] : [],
  );
  const faults = missingCases(choices, sources);
  for (const fault of faults) console.error(fault);
  if (faults.length > 0) process.exit(1);
}

/** Their entry files. Each has a memory of its own, and none of the options of asconfig.json. */
const SMALL_MODULES: Record<string, string> = { map: 'assembly/map.ts', terrain: 'assembly/terrain/index.ts' };
const SMALL_FLAGS = ['--enable', 'simd', '--optimizeLevel', '3', '--runtime', 'stub', '--noAssert'];

/** Returns the module in WebAssembly's text format. */
async function compile(target: string): Promise<string> {
  let text = '';
  const isSmall = target in SMALL_MODULES;
  const own = isSmall ? [SMALL_MODULES[target], ...SMALL_FLAGS] : ['--target', target];
  const flags = [...own, '--textFile', 'kernel.wast', '--disableWarning', '112'];
  const readFile = (name: string) =>
    existsSync(name) && !(isSmall && name === 'asconfig.json') ? readFileSync(name, 'utf8') : null;
  const writeFile = (name: string, contents: string | Uint8Array) =>
    void (name.endsWith('.wast') && (text = String(contents)));
  const { error } = await asc.main(flags, { stderr: process.stderr, readFile, writeFile });
  if (error) process.exit(1);
  return text;
}

async function build(target: string, withNames: boolean): Promise<void> {
  const text = await compile(target);
  const { use = [], outFile = `wasm/${target}.wasm` } = targets[target] ?? {};
  if (use.includes('NATIVE=1')) return save(`wasm/${target}.c.gz`, gzipSync(translateToC(text)));
  const { Features } = binaryen;
  const rotated = printNode(rotateLoops(parseModule(text)));
  const module = binaryen.parseText(target in SMALL_MODULES ? rotated : poolConstants(rotated, options.memoryBase));
  module.setFeatures(Features.Atomics | Features.SIMD128 | Features.RelaxedSIMD | Features.BulkMemory);
  binaryen.setDebugInfo(withNames);
  save(outFile, module.emitBinary());
}

const flags = process.argv.slice(2).filter((argument) => argument === '--names');
const asked = process.argv.slice(2).filter((argument) => argument !== '--names');
let own =
  asked.length > 0
    ? asked
    : [...Object.keys(targets).filter((name) => !targets[name].outFile), ...Object.keys(SMALL_MODULES)];

if (!process.send) {
  const sources = readSources();
  await checkDispatch(sources);
  const sourceHash = createHash('sha256')
    .update(Object.values(sources).join() + accessorSource(0))
    .digest()
    .readInt32LE();
  save('assembly/generated/blocks.ts', accessorSource(sourceHash));
  // The compiler uses one core, so other processes take their share of the targets.
  const large = own.filter((target) => !(target in SMALL_MODULES));
  const count = Math.max(Math.min(large.length, availableParallelism()), 1);
  const shares = Array.from({ length: count }, (_, part) => large.filter((_, index) => index % count === part));
  for (const share of shares.slice(1))
    fork(fileURLToPath(import.meta.url), [...flags, ...share]).on(
      'exit',
      (status) => (process.exitCode ||= status ?? 1),
    );
  own = own.filter((target) => target in SMALL_MODULES || shares[0].includes(target));
}
for (const target of own) await build(target, flags.length > 0);
