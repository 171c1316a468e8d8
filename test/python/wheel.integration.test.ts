import { copyFileSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { expect, test } from 'vitest';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';
import { run } from '../support/installed.js';
import { installedWheel } from '../support/wheel.js';

const { python } = await installedWheel();

test("from the wheel, Python gets the base case with the command's bits", async () => {
  const script = 'import json, mimocell; print(json.dumps(mimocell.simulate({})))';
  const own = JSON.parse(await run(scratchFolder()(), python, '-c', script));
  const commands = JSON.parse((await mimocell('run', '--json')).stdout);
  expect(own.capacity.none.ergodic.mean).toBeCloseTo(8.6, 0);
  expect({ ...own, timing: 0 }).toEqual({ ...commands, timing: 0 });
});

test("the package's own tests pass", async () => {
  const words = ['-B', '-m', 'pytest', '-q', '-p', 'no:cacheprovider', resolve('python/tests')];
  expect(await run(scratchFolder()(), python, ...words)).toMatch(/^\d+ passed in/m);
});

test.each([
  ['pca.py', 'Type I'],
  ['learnt-mcs.py', 'the outer loop'],
])('examples/policies/%s ends in a paired gain over %s', async (name, rival) => {
  const printed = await run(scratchFolder()(), python, resolve('examples/policies', name));
  const [, gain, halfWidth] = new RegExp(`Gain over ${rival}: (\\S+) ± (\\S+) %`).exec(printed);
  expect(Number(gain)).toBeGreaterThan(Number(halfWidth));
});

test('the example notebook runs to its end, and shows a table and figures', async () => {
  const path = scratchFolder();
  copyFileSync('examples/tour.ipynb', path('tour.ipynb'));
  const script = `import nbclient, nbformat
notebook = nbformat.read('tour.ipynb', 4)
nbformat.write(nbclient.execute(notebook), 'tour.ipynb')`;
  await run(path(), python, '-c', script);
  const { cells } = JSON.parse(readFileSync(path('tour.ipynb'), 'utf8'));
  const shown = cells.flatMap(({ outputs = [] }) => outputs.flatMap(({ data = {} }) => Object.keys(data)));
  expect(shown).toEqual(expect.arrayContaining(['text/html', 'image/svg+xml']));
});

test('in the invented street, the direct path loses what free space does, and enhanced Type II gains over Type I', async () => {
  const path = scratchFolder();
  copyFileSync('examples/street/street.yaml', path('street.yaml'));
  await run(path(), python, resolve('examples/street/make-paths.py'));
  const script = `import mimocell, numpy
street = numpy.load("street.npz")
metres = numpy.linalg.norm(street["positions"][0] - street["site_positions"][0])
print(20 * numpy.log10(abs(street["gain"][0, 0]).max() * metres))
first, second = mimocell.sweep("street.yaml", {"nr.slots": [30], "nr.warmUpSlots": [60]})["points"]
print(*mimocell.compare(second, first)["system.averageEfficiency"]["gain"].values())`;
  const [atOneMetreDb, gain, halfWidth] = (await run(path(), python, '-W', 'ignore', '-c', script))
    .split(/\s+/)
    .map(Number);
  expect(atOneMetreDb).toBeCloseTo(-(32.45 + 20 * Math.log10(3.5)), 1);
  expect(gain).toBeGreaterThan(halfWidth);
});
