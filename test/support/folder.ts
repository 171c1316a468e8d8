import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';

/** An empty folder that is removed when the test ends. Returns a function from names to paths in it. */
export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return (...names: string[]) => join(folder, ...names);
}
