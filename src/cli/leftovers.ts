// The temporary files of a command that was killed outright, which are hidden and may be large.
import { readdir } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { isTemporary } from '../runtime/storage/files.node.js';

/** Names those in the folder of `--out`. They are not removed, since another command may be writing them. */
export async function mentionLeftovers(out?: string): Promise<void> {
  if (!out) return;
  for (const folder of [out, dirname(out)]) {
    const names = await readdir(folder).catch(() => undefined);
    for (const name of names?.filter(isTemporary) ?? []) {
      console.error(`${join(folder, name)} is another run's temporary file. If that run has ended, delete it.`);
    }
    if (names) return;
  }
}
