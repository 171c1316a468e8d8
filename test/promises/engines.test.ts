// The releases of Node that package.json promises must suit all that `npm start` and `npm test` load.
import { readFileSync } from 'node:fs';
import { subset } from 'semver';
import { expect, test } from 'vitest';

const read = (path) => readFileSync(path, 'utf8');
const { engines, dependencies, devDependencies } = JSON.parse(read('package.json'));
const { packages } = JSON.parse(read('package-lock.json'));

/** Where Node finds a package from the folder of another. */
function placeOf(name, from) {
  const place = `${from && `${from}/`}node_modules/${name}`;
  if (place in packages) return place;
  return from ? placeOf(name, from.replace(/\/?node_modules\/(@[^/]+\/)?[^/]+$/, '')) : undefined;
}

test("every promised release of Node is within each needed package's own engines", () => {
  const names = Object.keys({ ...dependencies, ...devDependencies });
  const needed = new Set(names.map((name) => placeOf(name, '')));
  for (const place of needed) {
    const { dependencies, optionalDependencies, peerDependencies, peerDependenciesMeta = {} } = packages[place];
    const peers = Object.keys(peerDependencies ?? {}).filter((name) => !peerDependenciesMeta[name]?.optional);
    for (const name of [...Object.keys({ ...dependencies, ...optionalDependencies }), ...peers])
      needed.add(placeOf(name, place) ?? place);
  }
  expect(needed).toContain('node_modules/rolldown');
  expect([...needed].filter((place) => !subset(engines.node, packages[place].engines?.node ?? '*'))).toEqual([]);
});

test('every promised release has zlib.crc32 and process.getBuiltinModule, as 20.16 and 22.3 were the first to', () => {
  expect(subset(engines.node, '^20.16 || >=22.3')).toBe(true);
});

test('the lock, the README and Python promise the same releases', () => {
  expect(packages[''].engines).toEqual(engines);
  const inWords = (range) => range.replace(/^\^((\d+).*)/, '$1 or a later $2').replace(/^>=(.*)/, 'or $1 or later');
  for (const file of ['README.md', 'python/src/mimocell/_node.py'])
    expect(read(file), file).toContain(`Node ${engines.node.split(' || ').map(inWords).join(', ')}`);
});
