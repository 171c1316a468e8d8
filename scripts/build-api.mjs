// Writes the API pages from the public types. With --check it only fails if they are out of date.
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { Application } from 'typedoc';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const PAGES = {
  'docs/reference/api.md': ['src/index.node.ts', 'mimocell'],
  'docs/reference/api-figures.md': ['src/figures.node.ts', 'mimocell/figures'],
};

/** TypeDoc numbers its anchors among those of tables' rows, which these pages leave out. GitHub counts only headings. */
function withHeadingAnchors(text) {
  const headings = [...text.matchAll(/^(#+) (\w+)(?:\(\))?$/gm)].map(([, level, name]) => ({ level, name }));
  return text.replace(/\[`(\w+)`\]\(#[\w-]+\)/g, (link, name) => {
    const alike = headings.filter((heading) => heading.name.toLowerCase() === name.toLowerCase());
    const place = alike.findIndex((heading) => heading.name === name && heading.level === '###');
    return place < 0 ? link : `[\`${name}\`](#${name.toLowerCase()}${place > 0 ? `-${place}` : ''})`;
  });
}

/** A scenario's section has dozens of keys, which would make one row of thousands of characters. */
const withoutSectionKeys = (text) =>
  text
    .replace(/`Record`\\<`string`, \\\{ `off\?`.*\\>/g, '[Changes](maps.md#changes) by name')
    .replace(/`object` & `Required`\\<`Pick`.*(?= \|$)/gm, 'The [section](scenario.md#keys), with its defaults');

async function pageOf(entry, name) {
  const out = mkdtempSync(join(tmpdir(), 'mimocell-api-'));
  const application = await Application.bootstrapWithPlugins({
    ...{ entryPoints: [entry], name: `API of ${name}`, out, plugin: ['typedoc-plugin-markdown'], router: 'module' },
    ...{ readme: 'none', disableSources: true, skipErrorChecking: true, logLevel: 'Error', excludeExternals: true },
    ...{ hidePageHeader: true, hideBreadcrumbs: true, useCodeBlocks: true, expandParameters: true },
    ...{
      parametersFormat: 'table',
      propertiesFormat: 'table',
      typeDeclarationFormat: 'table',
      typeDeclarationVisibility: 'compact',
    },
    tableColumnSettings: { hideInherited: true, hideOverrides: true },
    sort: ['kind', 'source-order'],
    groupOrder: ['Functions', '*'],
  });
  await application.generateOutputs(await application.convert());
  const text = readFileSync(join(out, 'README.md'), 'utf8')
    .replace(/<a id="[^"]*"><\/a> /g, '')
    .replaceAll('README.md#', '#');
  rmSync(out, { recursive: true });
  return withHeadingAnchors(withoutSectionKeys(text)).replace(
    '\n',
    '\n\n`npm run docs` writes this page from the types. [Scenarios](scenario.md) describes the keys of a scenario.\n',
  );
}

for (const [path, source] of Object.entries(PAGES)) {
  const page = await pageOf(...source);
  if (!process.argv.includes('--check')) writeFileSync(path, page);
  else if (readFileSync(path, 'utf8') !== page) {
    console.error(`${path} is out of date. Run "npm run docs".`);
    process.exitCode = 1;
  }
}
