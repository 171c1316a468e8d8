import { withChanges } from '../../src/scenario/alternatives.js';

/** A scenario with some dotted keys changed. */
export const changed = (scenario, keys) => withChanges(scenario, Object.entries(keys));

/** Three sectors, which take a few tenths of a second. */
export const SMALL = {
  environment: '38.901-rma',
  radio: { carrier: '2 GHz', bandwidth: '5 MHz' },
  network: { sites: 1, siteDistance: 1000 },
  bs: { antennas: 4, polarisation: 'cross' },
  ms: { antennas: 2, polarisation: 'vh' },
  nr: { usersPerSector: 4, slots: 30, warmUpSlots: 10 },
  sampling: { drops: 3 },
};

/** One sector with one port at each end, and no fading. */
export const LONE = {
  environment: '38.901-rma',
  channel: { fastFading: false },
  radio: { carrier: '2 GHz', bandwidth: '5 MHz', subbands: 1 },
  network: { sites: 1, sectors: 1, siteDistance: 1000 },
  bs: { antennas: 1 },
  ms: { antennas: 1 },
  nr: { usersPerSector: 1, slots: 20, warmUpSlots: 0 },
  sampling: { drops: 1 },
};

/** Full compensation gives every user an SINR of 15, and so 4 b/s/Hz, or 20 Mb/s. A slot lasts 1 ms. */
export const FIXED_LINK = changed(LONE, {
  'nr.direction': 'uplink',
  'nr.estimation': 'ideal',
  'nr.requestPeriod': '1 ms',
  'nr.grantDelay': 0,
  'nr.channelPrbs': 25,
  'nr.alpha': 1,
  'nr.p0': `${10 * Math.log10((15 * 5e6) / 25) - 169} dBm`,
  'nr.mobilePower': '100 dBm',
  'nr.rate': 'shannon',
  'nr.scheduler': 'round-robin',
});

/** Seven sites of single antennas without fading, whose drops are so cheap that a test can take hundreds. */
export const PLAIN = {
  environment: '38.901-uma',
  channel: { fastFading: false },
  network: { sites: 7, strongestInterferers: 0 },
  radio: { bandwidth: '5 MHz', subbands: 2 },
  bs: { antennas: 1 },
  ms: { antennas: 1 },
  nr: { usersPerSector: 4, rate: 'shannon', slots: 16, warmUpSlots: 4 },
};
