import type { Command } from 'commander';
import { lstatSync, readdirSync } from 'node:fs';
import { readdir, readFile, stat } from 'node:fs/promises';
import { dirname, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import { prepareFolder, writeFilesAtomic } from '../runtime/storage/files.node.js';

/** An empty folder is not: a copy that failed may have left it. */
function isTaken(path: string): boolean {
  const found = lstatSync(path, { throwIfNoEntry: false });
  return found !== undefined && (!found.isDirectory() || readdirSync(path).length > 0);
}

async function copyExamples(folder: string): Promise<void> {
  const source = fileURLToPath(new URL('../../examples', import.meta.url));
  await prepareFolder(folder);
  const names = await readdir(source);
  const missing = names.filter((name) => !isTaken(join(folder, name)));
  const files: [string, Buffer][] = [];
  for (const name of await readdir(source, { recursive: true })) {
    const isWanted = missing.includes(name.split(sep)[0]) && (await stat(join(source, name))).isFile();
    if (isWanted) files.push([join(folder, name), await readFile(join(source, name))]);
  }
  for (const [path] of files) await prepareFolder(dirname(path));
  await writeFilesAtomic(files);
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
