// These are regression values: what this engine gave, and not facts from outside it. They notice a change that nobody meant.
// One that is meant must also raise the engine's numerics version.
import { expect, test } from 'vitest';
import { simulate } from '../../src/index.node.js';
import { changed } from './small.js';

const NETWORK = {
  environment: '38.901-uma',
  radio: { bandwidth: '5 MHz', subbands: 4 },
  network: { sites: 1 },
  bs: { antennas: 8, polarisation: 'cross' },
  nr: { usersPerSector: 4, slots: 120, warmUpSlots: 40 },
  sampling: { drops: 1 },
};

const BEAMS = {
  'bs.antennas': 2,
  'bs.subarrayRows': 2,
  'bs.subarrayColumns': 2,
  'bs.beams': [
    [-30, 5],
    [30, 10],
  ],
};

test.each([
  [{}, [15.8653111, 3.0808]],
  [{ 'nr.csi': 'srs', 'nr.duplex': 'DDDDDDDSUU' }, [13.4468, 3.1149333]],
  [{ 'nr.direction': 'uplink', 'nr.mobilePower': '10 dBm' }, [14.5093778, 3.6022333]],
  [{ 'nr.traffic': 'ftp3', 'nr.fileSize': '20 kB', 'nr.offeredLoad': '5 Mb/s' }, [2.6666667, 15.4816321]],
  [BEAMS, [15.1792, 2.7439333]],
])("with %j, a small network's sector and median user keep their rates", async (keys, rates) => {
  const { system } = await simulate(changed(NETWORK, keys), { threads: 1 });
  expect([system.sectorMbps.mean, system.userMbps.median.mean]).toEqual(rates.map((mbps) => expect.closeTo(mbps, 6)));
});
