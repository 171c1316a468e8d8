import { readdirSync } from 'node:fs';
import { expect, test } from 'vitest';
import { mimocell } from '../support/command.js';
import { scratchFolder } from '../support/folder.js';

test.each([
  ['tr25996', 63, 1],
  ['peer', 16, 1],
])('every check of %s passes', { timeout: 900_000 }, async (part, checks, figures) => {
  const folder = scratchFolder()();
  const { status, stdout } = await mimocell('calibrate', '--only', part, '--json', '--out', folder);
  const [found] = JSON.parse(stdout).parts;
  expect(found.checks.filter(({ verdict }) => verdict === 'fail')).toEqual([]);
  expect([status, found.checks.length, readdirSync(folder).filter((name) => name.endsWith('.png')).length]).toEqual([
    0,
    checks,
    figures,
  ]);
});
