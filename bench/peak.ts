// The machine's peak in four-lane multiplications and additions, and how many of them a snapshot takes.
import asc from 'assemblyscript/asc';
import { execFileSync } from 'node:child_process';
import type { Scenario } from '../src/scenario/schema.js';
import { pathOf } from './paths.js';
import { race, repeating } from './timing.js';
import { workload } from './workload.js';

const CHAINS = 12;
const ROUNDS = 20_000;

/** Independent chains, half of products and half of sums, all in registers. */
function source(): string {
  const each = (line: (k: number) => string) => Array.from({ length: CHAINS }, (_, k) => line(k)).join('\n');
  return `export function spin(one: f32): f32 {
    let unit = f32x4.splat(one);
    ${each((k) => `let x${k} = f32x4.splat(one + ${k});`)}
    for (let round = 0; round < ${ROUNDS}; round++) { ${each((k) => `x${k} = f32x4.${k % 2 ? 'add' : 'mul'}(x${k}, unit);`)} }
    ${each((k) => `unit = f32x4.add(unit, x${k});`)}
    return f32x4.extract_lane(unit, 0);
  }`;
}

/** Operations a second. */
export async function measurePeak(): Promise<number> {
  const { binary } = await asc.compileString(source(), { enable: ['simd'], optimizeLevel: 3 });
  const { instance } = await WebAssembly.instantiate(binary as BufferSource);
  const spin = instance.exports.spin as (one: number) => number;
  return race([repeating(() => (spin(1), CHAINS * ROUNDS))])[0].median;
}

let built = false;

/** By a build of `simd` that counts them. Divisions, roots, comparisons and integer work are left out. */
export async function operationsPerSnapshot(scenario: Scenario): Promise<number> {
  if (!built) execFileSync('npm', ['run', 'build:kernels', '--', 'counting'], { cwd: pathOf('.') });
  built = true;
  const { advance, exports } = await workload(scenario, pathOf('bench/out/counting.wasm'));
  const snapshots = advance() + advance() + advance();
  return (exports?.operationCount() ?? NaN) / snapshots;
}
