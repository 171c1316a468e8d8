// Files of paths for tests, and a cache for their copies.
import { max } from 'd3-array';
import { closeSync, openSync, writeSync } from 'node:fs';
import { onTestFinished, vi } from 'vitest';
import { Stream } from '../../src/math/random.js';
import { npzWriter } from '../../src/output/arrays/npz-writer.node.js';
import { scratchFolder } from './folder.js';

/** A scratch folder, with the test's own cache in it. */
export function pathsFolder() {
  const at = scratchFolder();
  vi.stubEnv('MIMOCELL_CACHE', at('cache'));
  onTestFinished(() => void vi.unstubAllEnvs());
  return at;
}

const shapeOf = (nested) => (Array.isArray(nested) ? [nested.length, ...shapeOf(nested[0])] : []);

/** Each array is nested lists. The innermost of one that is named `gain` are real and imaginary parts. */
export function writeNpz(path, arrays) {
  const specs = Object.entries(arrays).map(([name, nested]) =>
    name === 'gain'
      ? { name, type: 'complex', shape: shapeOf(nested).slice(0, -1) }
      : { name, type: 'real', shape: shapeOf(nested) },
  );
  const writer = npzWriter(specs, '');
  const descriptor = openSync(path, 'w');
  const put = (offset, data) => writeSync(descriptor, data, 0, data.byteLength, offset);
  Object.values(arrays).forEach((nested, array) =>
    writer.append(put, array, Float64Array.from([nested].flat(Infinity))),
  );
  writer.finish(put);
  closeSync(descriptor);
  return path;
}

const PATH = { gain: [1e-5, 0], delay: 3e-7, aod: 0, zod: 90, aoa: 180, zoa: 90 };

/** The layout's arrays, from each place's paths from each site. A path is what it has other than `PATH`. */
export function arraysOf(places, frequency = 3.5e9) {
  const most = max(places.flat(), (link) => link.length);
  const { gain: some } = { ...PATH, ...places.flat(2)[0] };
  const zeros = (nested) => (Array.isArray(nested) ? nested.map(zeros) : 0);
  const array = (name) =>
    places.map((links) =>
      links.map((link) =>
        Array.from({ length: most }, (_, at) =>
          link[at] ? { ...PATH, ...link[at] }[name] : name === 'gain' ? zeros(some) : -1,
        ),
      ),
    );
  return {
    ...Object.fromEntries(Object.keys(PATH).map((name) => [name, array(name)])),
    positions: places.map((_, place) => [100 + place, 5 * (place % 3), 1.5]),
    site_positions: places[0].map((_, site) => [200 * site, -20, 25]),
    frequency: [frequency],
  };
}

/** Links of up to 6 paths from three sites, some with none, some of one delay, and one far under the noise. */
export function randomPlaces(seed, count, hasMatrices) {
  const random = new Stream(seed, 0);
  let drawn = 0;
  const uniform = (least, most) => least + (most - least) * random.uniform(drawn++);
  const entry = (size) => [uniform(-size, size), uniform(-size, size)];
  const path = (size) => ({
    gain: hasMatrices ? [0, 1].map(() => [entry(size), entry(size)]) : entry(size),
    delay: 1e-7 * Math.floor(uniform(2, 9)),
    ...{ aod: uniform(0, 360), aoa: uniform(-180, 180), zod: uniform(80, 120), zoa: uniform(60, 100) },
  });
  return Array.from({ length: count }, (_, place) =>
    [0, 1, 2].map(() => Array.from({ length: Math.floor(uniform(0, 7)) }, () => path(place === 1 ? 1e-13 : 1e-5))),
  );
}

export const onPaths = (file, rest = {}) => ({ channel: { model: 'paths', file }, ...rest });
