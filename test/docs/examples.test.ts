import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { figuresOf } from '../../src/figures/index.js';
import { optimize, readScenario, simulate, sweep } from '../../src/index.node.js';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

const STUDIES = [...readdirSync('examples').filter((name) => name.endsWith('.yaml')), 'own-network/network.yaml'];

test.each(STUDIES)('examples/%s runs, and has a figure', async (name) => {
  const given = await readScenario(`examples/${name}`);
  const scenario = {
    ...given,
    radio: { ...given.radio, subbands: 2 },
    sampling: { positions: 2, draws: given.outage ? 10 : 1 },
  };
  const result = await (given.optimize ? optimize : given.sweep ? sweep : simulate)(scenario);
  expect(figuresOf(result)[0].title).toContain(given.title);
});

test("the command copies them, and leaves a user's changes alone", async () => {
  const path = scratchFolder();
  writeFileSync(path('receivers.yaml'), 'mine');
  expect((await mimocell('examples', path())).stderr).toContain('left the 1');
  expect(readdirSync(path())).toEqual(readdirSync('examples'));
  expect(readFileSync(path('receivers.yaml'), 'utf8')).toBe('mine');
});
