// What a plan over terrain costs, beside one map of the same network. Times are CPU times on one thread.
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { coverageMap, plan, readScenario } from '../src/index.node.js';
import { Stream } from '../src/math/random.js';
import { NODE_HOST } from '../src/runtime/executors/node/host.node.js';
import { splitPlanOptions } from '../src/studies/plan/options.js';
import { preparePlan } from '../src/studies/plan/plan.js';
import { TrialSet } from '../src/studies/plan/trial-set.js';
import type { Figure } from './figure.js';
import { timed, writeRasters } from './terrain.js';

const SPACING_METRES = 1000;
const POINTS_PER_SECTOR = 100;
const VARY = { tilt: '0..12', azimuth: '-30..30' };

/** Sites of three sectors on a rough grid, with tilts and bearings that no one has planned. */
function networkOf(folder: string, columns: number, rows: number) {
  const lines = Array.from({ length: columns * rows }, (_, site) => {
    const random = new Stream(1, 0).fork(site);
    const [x, y] = [(site % columns) - (columns - 1) / 2, Math.floor(site / columns) - (rows - 1) / 2].map(
      (place, axis) => SPACING_METRES * (place + 0.4 * (random.uniform(axis) - 0.5)),
    );
    return [0, 1, 2].map((at) => [
      `M${site}`,
      x,
      y,
      120 * at + 40 * random.uniform(2 + at),
      Math.floor(9 * random.uniform(5 + at)),
    ]);
  });
  writeFileSync(join(folder, 'sites.csv'), `site,x,y,azimuth,tilt\n${lines.flat().join('\n')}\n`);
  const scenario = {
    environment: '38.901-uma',
    radio: { carrier: '1800 MHz', bandwidth: '20 MHz' },
    bs: { gain: '17 dBi', verticalBeamwidth: 8, power: '46 dBm', height: '30 m' },
    network: { sites: 'sites.csv' },
    terrain: { elevation: 'heights.tif', clutter: 'cover.tif' },
    targets: { rsrp: '-110 dBm', downlink: '15 Mb/s', uplink: '1 Mb/s' },
  };
  writeFileSync(join(folder, 'network.json'), JSON.stringify(scenario));
  return readScenario(join(folder, 'network.json'));
}

/** The mean time to try one tilt of one sector, over the nine sites in the middle. */
async function trialSeconds(folder: string, side: number): Promise<number> {
  const prepared = await preparePlan(NODE_HOST, await networkOf(folder, side, side), splitPlanOptions({ vary: VARY }));
  const trials = await TrialSet.open(prepared.subject, prepared.layout, [1], 3 * side * side * POINTS_PER_SECTOR);
  const states = Array.from({ length: 13 }, (_, tilt) => [{ tilt }, {}, {}]);
  const sites = [-1, 0, 1].flatMap((row) => [-1, 0, 1].map((column) => (side * side - 1) / 2 + row * side + column));
  const tryAll = () => sites.forEach((site) => trials.gains(site, states));
  tryAll();
  return (await timed(tryAll)).seconds / (sites.length * states.length);
}

export async function measure(): Promise<Figure[]> {
  const folder = mkdtempSync(join(tmpdir(), 'mimocell-'));
  try {
    writeRasters(folder);
    const scenario = await networkOf(folder, 5, 4);
    await coverageMap(scenario, { step: '100 m', threads: 1 });
    const map = await timed(() => coverageMap(scenario, { threads: 1 }));
    const planned = await timed(() => plan(scenario, { vary: VARY, threads: 1 }));
    const [few, many] = [await trialSeconds(folder, 7), await trialSeconds(folder, 17)];
    const name = 'A plan of tilts and azimuths for 60 sectors over terrain';
    return [
      { name: `${name}: CPU time`, value: planned.seconds, unit: 's' },
      { name: `${name}: time`, value: planned.seconds / map.seconds, unit: '× one map', atMost: 20 },
      { name: `${name}: gain`, value: 100 * planned.value.gain.mean, unit: 'points' },
      { name: 'One trial among 867 sectors: time', value: many / few, unit: '× that among 147', atMost: 1.1 },
    ];
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
