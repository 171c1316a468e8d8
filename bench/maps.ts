// What a map costs, beside the base case's snapshots. Every time is the CPU time of a whole command on one thread.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { runCommand } from './command.js';
import type { Figure } from './figure.js';
import { race, ratio } from './timing.js';

const [SECTORS, SIDE_METRES, SNAPSHOTS] = [100, 3000, 500_000];
const SPACING_METRES = 500;

/** An antenna whose beams, and so whose tables, differ from every other's. */
function patternText(model: number): string {
  const cut = (widthDeg: number, floorDb: number): string =>
    Array.from({ length: 360 }, (_, deg) => {
      const share = Math.min(deg, 360 - deg) / widthDeg;
      return `${deg} ${Math.min(12 * share * share, floorDb).toFixed(2)}`;
    }).join('\n');
  return `GAIN 17 dBi\nHORIZONTAL 360\n${cut(60 + model / 10, 28)}\nVERTICAL 360\n${cut(8 + model / 100, 18)}\n`;
}

/** Sites about 500 m apart, each with its own height, and each sector with its own tilts. */
function writeNetwork(folder: string, name: string, modelOf: (sector: number) => number, sectors = SECTORS): string {
  const across = Math.ceil(Math.sqrt(sectors / 3));
  const side = across * SPACING_METRES;
  const rows = Array.from({ length: sectors }, (_, sector) => {
    const site = Math.floor(sector / 3);
    const [x, y] = [
      SPACING_METRES * (0.5 + (site % across)) + 90 * Math.sin(7 * site),
      SPACING_METRES * (0.5 + Math.floor(site / across)) + 90 * Math.cos(5 * site),
    ];
    return [
      x,
      y,
      (120 * sector + 17 * site) % 360,
      24 + (site % 17),
      sector % 4,
      4 + (sector % 5),
      `M${modelOf(sector)}`,
    ].join();
  });
  writeFileSync(join(folder, `${name}.csv`), `x,y,azimuth,height,tilt,electrical tilt,antenna\n${rows.join('\n')}\n`);
  const area = [
    [0, 0],
    [side, 0],
    [side, side],
    [0, side],
  ];
  const scenario = { environment: '38.901-uma', network: { sites: `${name}.csv`, patterns: 'patterns', area } };
  writeFileSync(join(folder, `${name}.json`), JSON.stringify(scenario));
  return join(folder, `${name}.json`);
}

function succeeded(...args: string[]) {
  const outcome = runCommand(...args);
  if (outcome.status !== 0) throw new Error(`mimocell ${args.join(' ')} failed.`);
  return outcome;
}

/** Each map has all its files. Two sizes of grid take out the time that does not grow with the pixels. */
function cityFigures(folder: string): Figure[] {
  const [town, city] = [1000, 9900].map((sectors) => {
    const scenario = writeNetwork(folder, `city-${sectors}`, () => 0, sectors);
    const sideMetres = Math.ceil(Math.sqrt(sectors / 3)) * SPACING_METRES;
    const [usual, large] = [500, 1000].map((pixels) =>
      succeeded('map', scenario, '--step', `${sideMetres / pixels} m`, '--out', join(folder, 'city'), '--threads', '1'),
    );
    return { usual, pixelSeconds: (large.seconds - usual.seconds) / (1000 * 1000 - 500 * 500) };
  });
  const name = 'A map of 9,900 sectors on 500 × 500 pixels, with all its files';
  return [
    { name: `${name}: CPU time`, value: city.usual.seconds, unit: 's' },
    { name: `${name}: peak memory, on one thread`, value: city.usual.megabytes, unit: 'MB', atMost: 1000 },
    {
      name: 'A pixel of a map of 9,900 sectors',
      value: city.pixelSeconds / town.pixelSeconds,
      unit: '× one of 1000 sectors',
      atMost: 2,
    },
  ];
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-maps-'));
  try {
    mkdirSync(join(folder, 'patterns'));
    for (let model = 0; model < SECTORS; model++)
      writeFileSync(join(folder, 'patterns', `M${model}.msi`), patternText(model));
    const [shared, own] = [writeNetwork(folder, 'shared', () => 0), writeNetwork(folder, 'own', (sector) => sector)];
    const map = (scenario: string, pixels: number, threads = ['--threads', '1']) =>
      succeeded(
        'map',
        scenario,
        '--step',
        `${SIDE_METRES / pixels} m`,
        '--origin',
        '48,11',
        '--out',
        join(folder, 'map'),
        ...threads,
      );
    const base = succeeded('run', '--set', `sampling={positions: ${SNAPSHOTS / 100}, draws: 100}`, '--threads', '1');
    const [usual, small, large] = [map(shared, 500), map(shared, 50), map(shared, 1000)];
    const [withShared, withOwn] = race(
      [shared, own].map((scenario) => () => 1 / map(scenario, 500).seconds),
      5,
    );
    const name = 'A map of 100 sectors on 500 × 500 pixels, with all its files';
    // The smallest map takes out the time to start, which does not grow.
    const perPixel = ({ seconds }: typeof small, side: number): number =>
      (seconds - small.seconds) / (side * side - 50 * 50);
    return [
      { name: `${name}: CPU time`, value: usual.seconds, unit: 's' },
      { name: `${name}: time`, value: usual.seconds / base.seconds, unit: '× 500,000 base-case snapshots', atMost: 1 },
      {
        name: `${name}: peak memory, on the usual threads`,
        value: map(own, 500, []).megabytes,
        unit: 'MB',
        atMost: 400,
      },
      {
        name: 'A pixel of a map of 1000 × 1000',
        value: perPixel(large, 1000) / perPixel(usual, 500),
        unit: '× one of 500 × 500',
        atMost: 1.2,
      },
      {
        name: 'A map with a pattern for each sector',
        value: ratio(withShared, withOwn),
        unit: '× one with a shared pattern',
        atMost: 1.3,
      },
      ...cityFigures(folder),
    ];
  } finally {
    rmSync(folder, { recursive: true });
  }
}
