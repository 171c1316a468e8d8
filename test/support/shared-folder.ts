import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/** Vitest's global set-up: a folder for what several test files need, which is removed when they have all run. */
export default function provideSharedFolder(project) {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-'));
  project.provide('sharedFolder', folder);
  return () => rmSync(folder, { recursive: true, force: true });
}
