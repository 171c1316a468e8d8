// Wireless InSite's text files: PROJECT.paths.tIII_SS.rRRR.p2m for transmitter III of set SS and the receivers of set RRR.
import { createReadStream } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { InputError } from '../../errors.js';
import { gainOf } from './arrays.node.js';
import { checkCounts } from './checks.js';
import {
  distinct,
  toUsers,
  type FoundPaths,
  type GivenPath,
  type GivenPlace,
  type Pair,
  type PathSource,
} from './source.js';

/** A file's lines, without comments and empty ones. */
class Lines {
  private readonly stream;
  private readonly lines;
  private number = 0;

  constructor(readonly path: string) {
    this.stream = createReadStream(path);
    this.lines = createInterface({ input: this.stream, crlfDelay: Infinity })[Symbol.asyncIterator]();
  }

  async next(): Promise<string | undefined> {
    for (;;) {
      const { value, done } = await this.lines.next();
      if (done) return undefined;
      this.number++;
      const line = value.trim();
      if (line !== '' && !line.startsWith('#')) return line;
    }
  }

  /** @param counts How many the line may have. */
  async numbers(what: string, ...counts: number[]): Promise<number[]> {
    const line = await this.next();
    if (line === undefined) throw new InputError(`${this.path} is cut short: it ends before ${what}.`);
    const numbers = line.split(/\s+/).map(Number);
    if (counts.includes(numbers.length) && numbers.every(Number.isFinite)) return numbers;
    throw new InputError(`${this.path}, line ${this.number}: ${JSON.stringify(line.slice(0, 80))} is not ${what}.`);
  }

  close(): void {
    this.stream.destroy();
  }
}

async function withLines<Value>(path: string, read: (lines: Lines) => Promise<Value>): Promise<Value> {
  const lines = new Lines(path);
  try {
    return await read(lines);
  } finally {
    lines.close();
  }
}

const receiverCount = async (lines: Lines): Promise<number> => (await lines.numbers('the count of receivers', 1))[0];

interface Receiver {
  number: number;
  /** Of the sum of its paths. It and the two positions are there if it has any. */
  dbm?: number;
  from?: number[];
  to?: number[];
  paths: GivenPath[];
}

/** @param frequencyHz It gives a path of the older layout its phase. */
async function readReceiver(lines: Lines, sentDbm: number, frequencyHz?: number): Promise<Receiver> {
  const [number, count] = await lines.numbers("a receiver's number and its count of paths", 2);
  const receiver: Receiver = { number, paths: [] };
  if (count > 0) [receiver.dbm] = await lines.numbers("a receiver's power, mean delay and delay spread", 3);
  for (let path = 0; path < count; path++) {
    const values = await lines.numbers("a path's number, interactions, power, phase, delay and four angles", 8, 9);
    const [, interactions, dbm, phaseDeg] = values;
    const [delay, zoa, aoa, zod, aod] = values.slice(-5);
    if (values.length === 8 && frequencyHz === undefined)
      throw new InputError(
        `${lines.path} has no phases, and its folder has no .setup file with the carrier to work them out from.`,
      );
    const gain = gainOf(dbm - sentDbm, values.length === 9 ? phaseDeg : -360 * ((delay * frequencyHz!) % 1));
    receiver.paths.push({ gain, delay, aod, aoa, zod, zoa });
    await lines.next();
    receiver.from = await lines.numbers("the transmitter's x, y and z", 3);
    for (let point = 0; point <= interactions; point++) receiver.to = await lines.numbers("a point's x, y and z", 3);
  }
  return receiver;
}

interface InsitePair extends Pair {
  path: string;
  /** The file of path losses, if it is there. */
  losses?: string;
}

async function firstReached(lines: Lines): Promise<Receiver | undefined> {
  for (let left = await receiverCount(lines); left > 0; left--) {
    const receiver = await readReceiver(lines, 0, 0);
    if (receiver.paths.length > 0) return receiver;
  }
  return undefined;
}

async function lossAt(lines: Lines, receiver: number): Promise<number> {
  for (;;) {
    const [number, , , , , lossDb] = await lines.numbers(
      `the number, x, y, z, distance and loss of receiver ${receiver}`,
      6,
    );
    if (number === receiver) return lossDb;
  }
}

/** The files have six digits, so a power that is worked out from two of their numbers is good to this. */
const STEPS_PER_DB = 1000;

/** A site's position, and what it sent, are known from any receiver that it reaches. */
async function siteOf(pairs: InsitePair[]) {
  for (const { site, path, losses } of pairs) {
    const reached = await withLines(path, firstReached);
    if (!reached) continue;
    const lossDb = losses === undefined ? undefined : await withLines(losses, (lines) => lossAt(lines, reached.number));
    const sentDbm =
      lossDb === undefined ? undefined : Math.round(STEPS_PER_DB * (reached.dbm! + lossDb)) / STEPS_PER_DB;
    return { site, position: reached.from!, sentDbm };
  }
  return undefined;
}

/** From a project's .setup file, or from the parameters.txt that DeepMIMO's pipeline writes beside it. */
async function frequencyIn(lines: Lines): Promise<number | undefined> {
  for (let line = await lines.next(); line !== undefined; line = await lines.next()) {
    const [, hertz] = /^carrier_?frequency:?\s+(\S+)$/i.exec(line) ?? [];
    if (hertz) return Number(hertz);
  }
  return undefined;
}

async function openInsite(folder: string, pairs: InsitePair[], settings: string[]): Promise<PathSource> {
  const names = distinct(pairs.map(({ site }) => site));
  checkCounts(folder, { sites: names.length });
  const sites: NonNullable<Awaited<ReturnType<typeof siteOf>>>[] = [];
  const notes: string[] = [];
  for (const name of names) {
    const site = await siteOf(pairs.filter((pair) => pair.site === name));
    if (site) sites.push(site);
    else notes.push(`The transmitter of set and number ${name} reaches no receiver, and is left out.`);
  }
  if (sites.some(({ sentDbm }) => sentDbm === undefined))
    notes.push('Without a .pl. file beside its .paths. file, a transmitter is taken to have sent 0 dBm.');
  let frequencyHz: number | undefined;
  for (const path of settings) frequencyHz ??= await withLines(path, frequencyIn);

  async function* placesOf(set: string): AsyncGenerator<GivenPlace> {
    const files = sites.map(({ site }) => {
      const pair = pairs.find((own) => own.site === site && own.set === set);
      return pair && new Lines(pair.path);
    });
    try {
      const counts = new Set<number>();
      for (const lines of files) if (lines) counts.add(await receiverCount(lines));
      if (counts.size > 1)
        throw new InputError(
          `${folder}: the files of receiver set ${set} have ${[...counts].join(' and ')} receivers.`,
        );
      for (let [left] = counts; left > 0; left--) {
        const receivers: (Receiver | undefined)[] = [];
        for (const [site, lines] of files.entries())
          receivers.push(lines && (await readReceiver(lines, sites[site].sentDbm ?? 0, frequencyHz)));
        yield { position: receivers.find((own) => own?.to)?.to ?? [], links: receivers.map((own) => own?.paths ?? []) };
      }
    } finally {
      for (const lines of files) lines?.close();
    }
  }

  return {
    frequencyHz,
    sitePositions: sites.map(({ position }) => position),
    hasMatrices: false,
    notes,
    async *places() {
      for (const set of distinct(pairs.map((pair) => pair.set))) yield* placesOf(set);
    },
  };
}

export function insite(folder: string, names: string[]): FoundPaths | undefined {
  const all = names.flatMap((name) => {
    const [, project, tail, number, sender, set] = /^(.*)\.paths(\.t(\d+)_(\d+)\.r(\d+)\.p2m)$/i.exec(name) ?? [];
    if (!tail) return [];
    const losses = names.includes(`${project}.pl${tail}`) ? join(folder, `${project}.pl${tail}`) : undefined;
    return [{ project, sender, site: `${sender} ${number}`, set, path: join(folder, name), losses }];
  });
  if (all.length === 0) return undefined;
  const projects = distinct(all.map(({ project }) => project));
  if (projects.length > 1)
    throw new InputError(`${folder} has the paths of several projects: ${projects.join(', ')}. Give each a folder.`);
  const pairs = toUsers(all);
  const settings = names.filter((name) => /\.setup$|^parameters\.txt$/.test(name)).map((name) => join(folder, name));
  return {
    files: [...pairs.flatMap(({ path, losses }) => (losses ? [path, losses] : [path])), ...settings],
    open: () => openInsite(folder, pairs, settings),
  };
}
