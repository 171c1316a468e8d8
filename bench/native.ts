// The baseline, native.cpp, compiled for this machine as its own header says.
import { execFileSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { pathOf } from './paths.js';
import type { Contestant } from './timing.js';

/** For each size that it has, about as many snapshots as fill a turn. */
const SNAPSHOTS: Record<number, number> = { 2: 3000, 4: 1200, 8: 300 };

let compiled = false;

export const hasNative = (tx: number, rx: number): boolean => tx === rx && tx in SNAPSHOTS;

export function native(antennas: number): Contestant {
  const program = pathOf('bench/out/native');
  if (!compiled) {
    mkdirSync(pathOf('bench/out'), { recursive: true });
    const flags = ['-std=c++17', '-O3', '-march=native', '-ffast-math', '-fopenmp-simd'];
    execFileSync('g++', [...flags, pathOf('bench/native.cpp'), '-o', program, '-lmvec', '-lm']);
    compiled = true;
  }
  return () => JSON.parse(String(execFileSync(program, [`${antennas}`, `${SNAPSHOTS[antennas]}`]))).snapshotsPerSecond;
}
