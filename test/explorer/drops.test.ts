// Which files a scenario gets from what is dropped on the page, beside what the command reads from the disk.
import { readdirSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { parse } from 'yaml';
import { openFiles } from '../../src/explorer/form/open-files.js';
import { readFiles } from '../../src/explorer/state/opened-files.js';
import { FIRST_STATE } from '../../src/explorer/state/state.js';
import { readScenario } from '../../src/index.node.js';
import { patternsIn } from '../../src/scenario/patterns.js';

const dropped = (name, text) => ({ name, file: new Blob([text]) });
const example = (name) => dropped(name, readFileSync(`examples/${name}`));
const folder = (name) =>
  readdirSync(`examples/${name}`, { recursive: true })
    .filter((own) => own.includes('.'))
    .map((own) => example(`${name}/${own}`));

const PLANNING = folder('planning').filter(({ name }) => !name.endsWith('after.yaml'));
const LOOSE_PLANNING = PLANNING.map(({ name, file }) => ({ name: name.split('/').at(-1), file }));
const OWN_NETWORK = folder('own-network');

async function after(...drops) {
  let outcome = { state: FIRST_STATE };
  for (const files of drops) outcome = await openFiles(outcome.state, files);
  const scenario = parse(outcome.state.text);
  return { ...outcome, scenario: { ...scenario, files: await readFiles(scenario, outcome.state) } };
}

test.each([
  ['a second folder', [PLANNING, OWN_NETWORK], 'own-network/network.yaml'],
  ['a folder after loose files', [LOOSE_PLANNING, OWN_NETWORK], 'own-network/network.yaml'],
  ['loose files after a folder', [OWN_NETWORK, LOOSE_PLANNING], 'planning/before.yaml'],
  ['a folder that is dropped again', [PLANNING, OWN_NETWORK, PLANNING], 'planning/before.yaml'],
  ['two folders at once', [[...OWN_NETWORK, ...PLANNING]], 'own-network/network.yaml'],
])('with %s, a scenario gets its own list of that name', async (_, drops, path) => {
  expect((await after(...drops)).scenario).toEqual(await readScenario(`examples/${path}`));
});

test.each([
  ['in its folder', PLANNING, 'planning/'],
  ['dropped with it', LOOSE_PLANNING, ''],
])('a scenario keeps its keys among results, pictures, notes and other lists %s', async (_, files, under) => {
  const { scenario, note, state } = await after([
    dropped(`${under}a-result.json`, '{ "format": 1, "scenario": {} }'),
    ...files,
    dropped(`${under}sectors.csv`, 'x,y\n0,0\n'),
    dropped(`${under}power.svg`, '<svg>\n<rect fill="rgb(1,2,3)"/><rect fill="rgb(4,5,6)"/>\n</svg>'),
    dropped(`${under}notes.txt`, 'Ask about the mast, then the roof.'),
  ]);
  expect(scenario).toEqual(await readScenario('examples/planning/before.yaml'));
  expect(note).toMatch(/not opened: .*a-result.json.*power.svg.*notes.txt/);
  expect(state.opened[`${under}sectors.csv`].kind).toBe('sites');
});

test('a newer list takes the key from an older one of the same last name', async () => {
  const lists = ['old', 'new'].map((name, x) => [dropped(`${name}/sites.csv`, `x,y\n${x},0\n`)]);
  const { network, files } = (await after(...lists)).scenario;
  expect([network.sites, files[network.sites].sites[0].x]).toEqual(['new/sites.csv', 1]);
});

test('a pattern that is dropped later stands for the one of its name in a folder', async () => {
  const stronger = readFileSync('examples/planning/antennas/EX-65.msi', 'utf8').replace(/GAIN .*/, 'GAIN 25 dBi');
  const { scenario } = await after(PLANNING, [dropped('EX-65.msi', stronger)]);
  const ofModel = patternsIn(scenario.files.antennas).filter(({ name }) => name === 'EX-65');
  expect(ofModel.map(({ gainDbi }) => gainDbi)).toEqual([25]);
});

test('a drop with nothing of use is refused', () =>
  expect(after([dropped('notes.txt', 'Ask about the mast.')])).rejects.toThrow('notes.txt is neither'));
