import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/folder.js';
import { brokenLinks, pagesIn } from '../support/pages.js';

const PAGES = pagesIn('.');

test.each(PAGES)('the links of %s lead somewhere', (page) => expect(brokenLinks(page)).toEqual([]));

test('a link to a missing file, image or heading is found', () => {
  const page = scratchFolder()('page.md');
  writeFileSync(
    page,
    '# A title\n[a](#a-title) [b](page.md#a-title) [c](#gone) [d](gone.md) ![e](gone.svg) <img src="gone.png">',
  );
  expect(brokenLinks(page)).toEqual(['#gone', 'gone.md', 'gone.svg', 'gone.png']);
});

test('the commands for a clone name its own scripts and files', () => {
  const { scripts } = JSON.parse(readFileSync('package.json', 'utf8'));
  const text = PAGES.map((page) => readFileSync(page, 'utf8')).join('\n');
  const named = [...text.matchAll(/npm run ([\w:]+)/g)].map(([, name]) => name);
  expect(named).toContain('bench');
  expect(named.filter((name) => !(name in scripts))).toEqual([]);
  const paths = [
    ...text.matchAll(/[` ]((?:src|assembly|scripts|test|examples)\/[\w./-]*\.(?:ts|mjs|yaml|py|sh))\b/g),
    ...text.matchAll(/`((?:src|scripts|test)\/[\w/-]+)`/g),
  ].map(([, path]) => path);
  expect(paths.filter((path) => !path.includes('NAME') && !existsSync(path))).toEqual([]);
});
