// An ESLint rule against import cycles among files. Unlike eslint-plugin-import's, it counts imports of types too.
import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, relative, resolve } from 'node:path';
import ts from 'typescript';

const cache = new Map();

/** The source files that a text imports by relative paths, and where each import stands. */
function importsIn(file, text) {
  return ts.preProcessFile(text).importedFiles.flatMap(({ fileName, pos }) => {
    const stem = resolve(dirname(file), fileName.replace(/\.js$/, ''));
    const target = fileName.startsWith('.') && [`${stem}.ts`, `${stem}.tsx`].find(existsSync);
    return target ? [{ target, pos }] : [];
  });
}

function importsOf(file) {
  const key = `${file} ${statSync(file).mtimeMs}`;
  if (!cache.has(key)) cache.set(key, importsIn(file, readFileSync(file, 'utf8')));
  return cache.get(key);
}

/** A chain of imports from one file to another, if there is one. */
function chain(from, to, seen = new Set()) {
  if (from === to) return [to];
  if (seen.has(from)) return undefined;
  seen.add(from);
  for (const { target } of importsOf(from)) {
    const rest = chain(target, to, seen);
    if (rest) return [from, ...rest];
  }
  return undefined;
}

export const noImportCycle = {
  meta: { type: 'problem', schema: [] },
  create: (context) => ({
    Program() {
      const { filename, sourceCode, cwd } = context;
      for (const { target, pos } of importsIn(filename, sourceCode.text)) {
        const cycle = chain(target, filename)?.map((file) => relative(cwd, file));
        if (cycle)
          context.report({ loc: sourceCode.getLocFromIndex(pos), message: `Import cycle: ${cycle.join(' → ')}` });
      }
    },
  }),
};
