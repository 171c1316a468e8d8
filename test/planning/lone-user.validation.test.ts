// The layers `downlink` and `uplink` against the NR engine with one user, as docs/reference/maps.md gives it.
import { median, range } from 'd3-array';
import { expect, test } from 'vitest';
import { simulate } from '../../src/index.node.js';
import { computeMap } from '../../src/studies/map/map.js';
import { NODE } from '../../src/studies/platform.node.js';
import { square, withOwnFiles } from '../support/planning.js';

const ARRAYS = {
  4: { antennas: 4, polarisation: 'cross' },
  64: { antennas: 64, polarisation: 'cross', array: 'planar', rows: 4 },
};
/** Where a lone user of the sector of four ports has about 1 Mb/s. */
const EDGE_METRES = { downlink: 1500, uplink: 800 };
const CASES = [4, 64].flatMap((ports) =>
  ['fdd', 'DDDSU'].flatMap((duplex) => ['downlink', 'uplink'].map((direction) => [direction, ports, duplex])),
);

test.each(CASES)(
  'the %s with %i ports and %s is within 25 %% of the engine at twenty places',
  async (direction, ports, duplex) => {
    const places = range(20).map((at) => 40 + ((EDGE_METRES[direction] - 40) * at) / 19);
    const scenario = await withOwnFiles(
      {
        environment: '38.901-uma',
        radio: { carrier: '3.5 GHz', bandwidth: '5 MHz' },
        bs: { ...ARRAYS[ports], power: '37 dBm', tilt: 4 },
        ms: { antennas: 4, polarisation: 'cross', indoorShare: 0 },
        network: { sites: 'site.csv' },
        nr: { duplex, direction, usersPerSector: 1, warmUpSlots: 60, slots: 20, controlDrops: 0 },
        demand: 'places.csv',
      },
      { 'site.csv': 'x,y,azimuth\n0,0,90', 'places.csv': `x,y\n${places.map((x) => `${x},0`).join('\n')}` },
    );
    const { layers } = (await computeMap(NODE, scenario, { step: 500, threads: 1 }, false)).demand;
    const ratios = [];
    for (const [at, x] of places.entries()) {
      const network = { ...scenario.network, area: square(x, 0, 1) };
      const sampling = { drops: 11, seed: at + 1 };
      const { users } = await simulate({ ...scenario, demand: undefined, network, sampling }, { threads: 1 });
      ratios.push(layers[direction][at] / median(users.mbps));
    }
    console.log(
      direction,
      ports,
      duplex,
      median(ratios).toFixed(2),
      median(ratios, (own) => Math.abs(own - 1)).toFixed(2),
    );
    expect(Math.abs(median(ratios) - 1)).toBeLessThan(0.25);
  },
);
