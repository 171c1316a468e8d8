import { openArrays } from '../../src/scenario/arrays/read.node.js';
import { parseAxes } from '../../src/studies/matrices/axes.js';
import { openChannel } from '../../src/studies/matrices/matrices.js';
import { scratchFolder } from './folder.js';
import { python } from './python.js';

const everyEntry = (stack) => Array.from({ length: stack.sizes.snapshot }, (_, n) => [...stack.at(n)]).flat();

/** What `take` makes of a file's channel. By default that is (snapshot, subband, rx, tx), with real and imaginary parts in turn. */
export async function entriesOf(path, { axes, variable } = {}, take = everyEntry) {
  const file = await openArrays(path);
  try {
    return await take(openChannel(file, variable, axes && parseAxes(axes)), file);
  } finally {
    file.close();
  }
}

const PRELUDE = 'import os, sys, zipfile, numpy as np, scipy.io\nos.chdir(sys.argv[1])\n';

/** Runs Python, with NumPy and SciPy at hand, in a scratch folder or in the one given. */
export async function madeBy(script, at = scratchFolder()) {
  return { at, printed: await python('-c', PRELUDE + script, at()) };
}
