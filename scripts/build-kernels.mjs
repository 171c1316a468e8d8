// Compiles targets of asconfig.json, by default all that have no outFile of their own, into wasm/NAME.wasm.
import asc from 'assemblyscript/asc';
import binaryen from 'assemblyscript/binaryen';
import { fork } from 'node:child_process';
import { mkdirSync, readFileSync, renameSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { dirname } from 'node:path';
import { fileURLToPath } from 'node:url';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const { options, targets } = JSON.parse(readFileSync('asconfig.json', 'utf8'));

const POOL_START = 64;
const CONSTANT = /\(v128\.const i32x4 ([^)]+)\)|\((f32x4|f64x2|i32x4)\.splat\s+\(\w+\.const ([^)]+)\)\s*\)/g;
const ARRAYS = { f32x4: Float32Array, f64x2: Float64Array, i32x4: Int32Array };

/**
 * Node rebuilds a vector constant from scalars each time that it is used, even inside a loop. A load is one instruction,
 * so this moves the constants to the memory below `memoryBase`. It changes no result.
 */
function poolConstants(text) {
  const pool = new Map();
  const pooled = text.replace(CONSTANT, (_, words, shape = 'i32x4', value) => {
    const lanes = new ARRAYS[shape](new ArrayBuffer(16));
    if (words) lanes.set(words.trim().split(' ').map(Number));
    else lanes.fill(Number(value.replace('inf', 'Infinity')));
    const bytes = [...new Uint8Array(lanes.buffer)].map((byte) => `\\${byte.toString(16).padStart(2, '0')}`).join('');
    if (bytes === '\\00'.repeat(16)) return '(v128.const i32x4 0 0 0 0)';
    if (!pool.has(bytes)) pool.set(bytes, POOL_START + 16 * pool.size);
    return `(v128.load offset=${pool.get(bytes)} (i32.const 0))`;
  });
  if (POOL_START + 16 * pool.size > options.memoryBase) throw new Error('Raise memoryBase in asconfig.json.');
  return pooled.replace(/\)\s*$/, () => `(data $pool (i32.const ${POOL_START}) "${[...pool.keys()].join('')}"))`);
}

async function build(target, withNames) {
  let text;
  const flags = ['--target', target, '--textFile', 'kernel.wast', '--disableWarning', '112'];
  const writeFile = (name, contents) => void (name.endsWith('.wast') && (text = contents));
  const { error } = await asc.main(flags, { stderr: process.stderr, writeFile });
  if (error) process.exit(1);

  const { Features } = binaryen;
  const module = binaryen.parseText(poolConstants(text));
  module.setFeatures(Features.Atomics | Features.SIMD128 | Features.RelaxedSIMD | Features.BulkMemory);
  binaryen.setDebugInfo(withNames);
  const file = targets[target].outFile ?? `wasm/${target}.wasm`;
  mkdirSync(dirname(file), { recursive: true });
  writeFileSync(`${file}.part`, module.emitBinary());
  renameSync(`${file}.part`, file);
}

// --names keeps the functions' names, for a profiler.
const flags = process.argv.slice(2).filter((argument) => argument === '--names');
const asked = process.argv.slice(2).filter((argument) => argument !== '--names');
const all = asked.length > 0 ? asked : Object.keys(targets).filter((name) => !targets[name].outFile);

// The compiler uses one core, so other processes take their share of the targets.
const count = Math.min(all.length, availableParallelism());
const [own, ...others] = Array.from({ length: count }, (_, part) => all.filter((_, index) => index % count === part));
for (const share of process.send ? [] : others) {
  fork(fileURLToPath(import.meta.url), [...flags, ...share]).on('exit', (status) => (process.exitCode ||= status ?? 1));
}
for (const target of process.send ? all : own) await build(target, flags.length > 0);
