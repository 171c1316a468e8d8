import { existsSync } from 'node:fs';
import { cp, readdir } from 'node:fs/promises';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Command } from 'commander';
import { prepareFolder } from '../run/files.node.js';

async function copyExamples(folder: string): Promise<void> {
  const source = fileURLToPath(new URL('../../examples', import.meta.url));
  await prepareFolder(folder);
  const names = await readdir(source);
  const missing = names.filter((name) => !existsSync(join(folder, name)));
  for (const name of missing) await cp(join(source, name), join(folder, name), { recursive: true });
  const kept = names.length - missing.length;
  console.error(
    `Wrote ${missing.length} examples to ${folder}${kept ? `, and left the ${kept} that were there` : ''}.`,
  );
}

export function addExamples(program: Command): void {
  program
    .command('examples')
    .description('copy the example studies into a folder, overwriting nothing')
    .argument('[folder]', 'where they go', 'examples')
    .action(copyExamples);
}
