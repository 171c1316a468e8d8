import { devNull } from 'node:os';
import { join } from 'node:path';
import { defineConfig } from 'vitest/config';
import { builtWorkers } from './test/support/built-workers.js';
import { LongestFirst } from './test/support/longest-first.js';
import { VALIDATION_CACHE } from './test/support/validation-kernel.js';

const [INTEGRATION, VALIDATION] = ['test/**/*.integration.test.ts', 'test/**/*.validation.test.ts'];

/** docs/internals/testing.md says what belongs in each. */
const TIERS = [
  { name: 'everyday', include: ['test/**/*.test.ts'], exclude: [INTEGRATION, VALIDATION] },
  { name: 'integration', include: [INTEGRATION], globalSetup: 'test/support/shared-folder.ts' },
  {
    name: 'validation',
    include: [VALIDATION],
    testTimeout: 900_000,
    globalSetup: 'test/support/validation-kernel.ts',
    env: { MIMOCELL_CACHE: VALIDATION_CACHE },
  },
];

const SHARED = {
  // A process loads the library once for all of its files, so a test must undo what it changes.
  isolate: false,
  restoreMocks: true,
  // No folder can be made here, so no test sees the user's native kernel or leaves one for another test.
  // And no run builds one unasked, as it would whenever a busy machine made its forecast long.
  env: { MIMOCELL_CACHE: join(devNull, 'mimocell'), MIMOCELL_AUTO_BUILD: '0' },
  testTimeout: 180_000,
  hookTimeout: 180_000,
};

export default defineConfig({
  test: {
    projects: TIERS.map((tier) => ({
      plugins: [builtWorkers],
      test: { ...SHARED, ...tier, env: { ...SHARED.env, ...tier.env } },
    })),
    reporters: ['default', './test/support/count-reporter.ts'],
    // Many tests wait on other processes, so no core is kept free.
    maxWorkers: '100%',
    sequence: { sequencer: LongestFirst },
  },
});
