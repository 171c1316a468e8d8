// A program written against a release keeps working: lines may be added to the fixture, and never taken out.
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { publicSurface } from '../support/surface.js';

const FIXTURE = 'test/fixtures/public-surface.txt';

test('no public type, member, value or flag has gone, and each new one is on record', () => {
  const [promised, present] = [readFileSync(FIXTURE, 'utf8').trimEnd().split('\n'), publicSurface()];
  expect(promised).toContain('mimocell run --json');
  expect(promised.filter((line) => !present.includes(line))).toEqual([]);
  if (process.env.RECORD_SURFACE) writeFileSync(FIXTURE, `${present.join('\n')}\n`);
  else
    expect(
      present.filter((line) => !promised.includes(line)),
      'run with RECORD_SURFACE=1 to promise these',
    ).toEqual([]);
});
