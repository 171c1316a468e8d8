import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { policyFlags } from '../../src/studies/nr/output/drawing.js';
import { simulate } from '../../src/index.node.js';
import { scratchFolder } from '../support/folder.js';
import { SMALL } from '../nr/small.js';

function running(text, threads) {
  const policy = scratchFolder()('policy.mjs');
  writeFileSync(policy, text);
  return simulate({ ...SMALL, sampling: { drops: 1 } }, { policy, threads });
}

test.each([
  [
    'export default () => new Promise(() => {});',
    1,
    /^In slot \d+ of drop 0, at sector 0, the policy policy.mjs waits/,
  ],
  [
    'export default ({ sector }) => (sector === 1 ? new Promise(() => {}) : []);',
    2,
    /at sector 1, .* nothing can ever/,
  ],
  ['await new Promise(() => {}); export default () => [];', 1, /^While it loads, the policy policy.mjs waits/],
])('the policy "%s" on %i threads is diagnosed', async (text, threads, message) => {
  await expect(running(text, threads)).rejects.toMatchObject({
    name: 'InputError',
    message: expect.stringMatching(message),
  });
});

test('a policy that waits for something that comes is left to finish', async () => {
  const result = await running('export default () => new Promise((resolve) => setTimeout(resolve, 1, []));', 2);
  expect(result.complete).toBe(true);
});

test.each(['my policy.mjs', "it's.mjs", '$(echo no);`echo no`&*.mjs', 'rule (2).mjs'])(
  "a shell reads %s in a report's command as one word",
  (name) => {
    const result = { ...JSON.parse(readFileSync('test/fixtures/format-1/system.json', 'utf8')), policy: { name } };
    const words = execFileSync('sh', ['-c', `printf '%s\\n' ${policyFlags(result).join(' ')}`], { encoding: 'utf8' });
    expect(words).toBe(`--policy\n${name}\n`);
  },
);
