// A scenario of DeepMIMO, in the layout of its version 4 or of its version 3. Both give powers, and one gain for a path.
import { range } from 'd3-array';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { InputError } from '../../errors.js';
import { openArrays } from '../arrays/read.node.js';
import { shapeText, type ArrayFile } from '../arrays/stored.js';
import { arrayNamed, gainOf, numbersOf, positionIn, realArray, rowsOf } from './arrays.node.js';
import { distinct, toUsers, type FoundPaths, type GivenPath, type GivenPlace, type Pair } from './source.js';

/** Opens files, and later closes them all. */
function openFiles() {
  const opened: ArrayFile[] = [];
  return {
    open: async (path: string): Promise<ArrayFile> => opened[opened.push(await openArrays(path)) - 1],
    close: (): void => opened.splice(0).forEach((file) => file.close()),
  };
}

async function fromFile<Value>(path: string, read: (file: ArrayFile) => Value): Promise<Value> {
  const file = await openArrays(path);
  try {
    return read(file);
  } finally {
    file.close();
  }
}

const positionOf = (path: string, name: string): Promise<number[]> =>
  fromFile(path, (file) => numbersOf(arrayNamed(file, name)));

/** One site's paths to one set of places. */
interface Block {
  places: number;
  positionOf(place: number): number[];
  linkTo(place: number): GivenPath[];
}

/** @param blocks By site. One that was not traced to these places has none. */
function* placesOf(folder: string, blocks: (Block | undefined)[]): Generator<GivenPlace> {
  const [first, ...others] = blocks.filter((block) => block !== undefined);
  const odd = others.find(({ places }) => places !== first.places);
  if (odd)
    throw new InputError(
      `${folder}: one set of receivers has ${first.places} places for one mast, and ${odd.places} for another.`,
    );
  for (let place = 0; place < first.places; place++)
    yield { position: first.positionOf(place), links: blocks.map((block) => block?.linkTo(place) ?? []) };
}

/** The places of one set after another, with only that set's files open. */
async function* allPlaces<Own extends Pair>(
  folder: string,
  pairs: Own[],
  blockOf: (pair: Own, open: (path: string) => Promise<ArrayFile>) => Promise<Block>,
): AsyncGenerator<GivenPlace> {
  const sites = distinct(pairs.map(({ site }) => site));
  const files = openFiles();
  for (const set of distinct(pairs.map((pair) => pair.set))) {
    try {
      const blocks: (Block | undefined)[] = [];
      for (const site of sites) {
        const pair = pairs.find((own) => own.site === site && own.set === set);
        blocks.push(pair && (await blockOf(pair, files.open)));
      }
      yield* placesOf(folder, blocks);
    } finally {
      files.close();
    }
  }
}

async function sitePositions<Own extends Pair>(
  pairs: Own[],
  read: (pair: Own) => Promise<number[]>,
): Promise<number[][]> {
  const positions = [];
  for (const site of distinct(pairs.map((pair) => pair.site)))
    positions.push(await read(pairs.find((own) => own.site === site)!));
  return positions;
}

/** Its `*_el` are angles from the zenith. */
const PATH_KEYS = ['power', 'phase', 'delay', 'aod_az', 'aoa_az', 'aod_el', 'aoa_el'];

async function versionFourBlock(
  pathOf: (key: string) => string,
  open: (path: string) => Promise<ArrayFile>,
): Promise<Block> {
  const [places = 1, paths = 1] = await fromFile(pathOf('power'), (file) => arrayNamed(file, 'power').shape);
  const all: ReturnType<typeof rowsOf>[] = [];
  for (const key of PATH_KEYS)
    all.push(rowsOf(realArray(await open(pathOf(key)), key, [places, paths], 'receiver, path')));
  const [power, phase, delay, aod, aoa, zod, zoa] = all;
  const positions = rowsOf(realArray(await open(pathOf('rx_pos')), 'rx_pos', [places, 3], 'receiver, 3'));
  return {
    places,
    positionOf: (place) => positionIn(positions, place),
    linkTo(place) {
      for (const rows of paths > 0 ? all : []) rows.moveTo(place);
      return range(paths)
        .filter((at) => !Number.isNaN(power.real(at)))
        .map((at) => ({
          gain: gainOf(power.real(at), phase.real(at)),
          ...{ delay: delay.real(at), aod: aod.real(at), aoa: aoa.real(at), zod: zod.real(at), zoa: zoa.real(at) },
        }));
    },
  };
}

async function frequencyIn(path: string): Promise<number> {
  const text = await readFile(path, 'utf8');
  try {
    return Number(JSON.parse(text.trim()).rt_params.frequency);
  } catch {
    throw new InputError(`${path} is not JSON with rt_params.frequency.`);
  }
}

export function deepMimoFour(folder: string, names: string[]): FoundPaths | undefined {
  const all = names.flatMap((name) => {
    const [, suffix, site, sender, set] = /^power(_(t(\d+)_tx\d+)_r(\d+)\.(?:mat|npz))$/.exec(name) ?? [];
    return suffix ? [{ site, sender, set, pathOf: (key: string) => join(folder, key + suffix) }] : [];
  });
  if (all.length === 0) return undefined;
  const pairs = toUsers(all);
  const parameters = names.includes('params.json') ? join(folder, 'params.json') : undefined;
  return {
    files: [
      ...pairs.flatMap(({ pathOf }) => [...PATH_KEYS, 'rx_pos', 'tx_pos'].map(pathOf)),
      ...(parameters ? [parameters] : []),
    ],
    open: async () => ({
      frequencyHz: parameters === undefined ? undefined : await frequencyIn(parameters),
      sitePositions: await sitePositions(pairs, ({ pathOf }) => positionOf(pathOf('tx_pos'), 'tx_pos')),
      hasMatrices: false,
      places: () => allPlaces(folder, pairs, ({ pathOf }, open) => versionFourBlock(pathOf, open)),
    }),
  };
}

/** Each place's `p` has a column for each path, which begins with these. */
const COLUMN_VALUES = 7;

function versionThreeBlock(file: ArrayFile, sentDbm: number): Block {
  const cells = arrayNamed(file, 'channels').members?.() ?? [];
  const locations = arrayNamed(file, 'rx_locs');
  if (locations.shape[0] !== cells.length || !(locations.shape[1] >= 3))
    throw new InputError(
      `${file.path} has ${cells.length} places in channels, and its rx_locs is ${shapeText(locations.shape)}.`,
    );
  const positions = rowsOf(locations);
  return {
    places: cells.length,
    positionOf: (place) => positionIn(positions, place),
    linkTo(place) {
      const array = cells[place].members?.().find(({ name }) => name.endsWith('.p')) ?? cells[place];
      if (array.holds === 'nothing' || array.shape.includes(0)) return [];
      const [height, paths] = array.shape;
      if (array.holds || !(height >= COLUMN_VALUES))
        throw new InputError(
          `${array.name} in ${file.path} must have a column of at least ${COLUMN_VALUES} numbers for each path.`,
        );
      const values = numbersOf(array);
      return range(paths).map((path) => {
        const [phaseDeg, delay, dbm, aoa, zoa, aod, zod] = values.slice(path * height, (path + 1) * height);
        return { gain: gainOf(dbm - sentDbm, phaseDeg), delay, aod, aoa, zod, zoa };
      });
    },
  };
}

export function deepMimoThree(folder: string, names: string[]): FoundPaths | undefined {
  const pairs = names.flatMap((name) => {
    const [, site, set] = /^BS(\d+)_UE_(\d+-\d+)\.mat$/.exec(name) ?? [];
    return site ? [{ site, set, path: join(folder, name) }] : [];
  });
  if (pairs.length === 0) return undefined;
  const parameters = join(folder, 'params.mat');
  return {
    files: [...pairs.map(({ path }) => path), parameters],
    async open() {
      const [frequencyHz, sentDbm] = await fromFile(parameters, (file) =>
        ['carrier_freq', 'transmit_power'].map((name) => numbersOf(realArray(file, name, [], ''))[0]),
      );
      return {
        frequencyHz,
        sitePositions: await sitePositions(pairs, ({ path }) => positionOf(path, 'tx_loc')),
        hasMatrices: false,
        places: () => allPlaces(folder, pairs, async ({ path }, open) => versionThreeBlock(await open(path), sentDbm)),
      };
    },
  };
}
