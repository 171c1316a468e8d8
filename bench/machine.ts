// What a ratio depends on: the processor, its vector instructions, and the compilers.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { availableParallelism, cpus } from 'node:os';
import { processorFeatures } from '../src/kernel/native/processor.node.js';

const VECTOR_FEATURES = /^(sse4_2|avx|avx2|fma|avx512(f|dq|bw|vl)|asimd|sve2?)$/;

export function describeMachine(): string {
  const family =
    process.platform === 'linux' && /^cpu family\s*: (\d+)/m.exec(readFileSync('/proc/cpuinfo', 'utf8'))?.[1];
  const features = [...processorFeatures()].filter((feature) => VECTOR_FEATURES.test(feature)).join(' ');
  const compiler = String(execFileSync('g++', ['-dumpfullversion', '-dumpversion'])).trim();
  const processor = `${cpus()[0].model}${family ? `, family ${family}` : ''} (${features || 'vector features unknown'})`;
  return `${processor}, ${availableParallelism()} cores, Node ${process.versions.node}, g++ ${compiler}`;
}
