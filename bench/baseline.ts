// The C++ baseline, native.cpp, compiled for this machine as its own header says.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { pathOf } from './paths.js';
import type { Contestant } from './timing.js';

/** For each size that it has, about as many snapshots as fill a turn. */
const SNAPSHOTS: Record<number, number> = { 2: 3000, 4: 1200, 8: 300 };

const FLAGS = ['-std=c++17', '-O3', '-march=native', '-ffast-math'];

/** The second is built only to show whether the first is really vectorised. */
const BUILDS = { vectorised: ['-fopenmp-simd'], scalar: ['-fno-tree-vectorize'] };

const compiled = new Set<string>();

export const hasBaseline = (tx: number, rx: number): boolean => tx === rx && tx in SNAPSHOTS;

export function baseline(antennas: number, build: keyof typeof BUILDS = 'vectorised'): Contestant {
  const program = pathOf(`bench/out/baseline-${build}`);
  if (!compiled.has(build)) {
    mkdirSync(pathOf('bench/out'), { recursive: true });
    execFileSync('g++', [...FLAGS, ...BUILDS[build], pathOf('bench/native.cpp'), '-o', program, '-lmvec', '-lm']);
    compiled.add(build);
  }
  return () => JSON.parse(String(execFileSync(program, [`${antennas}`, `${SNAPSHOTS[antennas]}`]))).snapshotsPerSecond;
}
