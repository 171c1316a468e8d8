import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { MAIN } from './command.js';

export const VALIDATION_CACHE = fileURLToPath(new URL('../../node_modules/.cache/mimocell', import.meta.url));

/** Vitest's global set-up. The long comparisons run on `native`, which has the bits of `simd` in a third of the time. */
export default function buildValidationKernel() {
  try {
    const env = { ...process.env, MIMOCELL_CACHE: VALIDATION_CACHE };
    execFileSync(process.execPath, [MAIN, 'kernels', '--build'], { env, stdio: ['ignore', 2, 2] });
  } catch {
    // The command has said why, and the tests run on simd.
  }
}
