import { PLAIN_LINK } from '../../src/radio/model/delivery.js';
import { setupOf } from './engine.js';

/** One omnidirectional sector and one Rayleigh path, whose entries have a mean power of `snr` wherever the mobile is. */
export function rayleighLink(tx, rx, snr, changes = {}) {
  const setup = setupOf({
    channel: { model: 'rayleigh', paths: 1 },
    radio: { subbands: 1 },
    bs: { antennas: tx },
    ms: { antennas: rx },
    csit: ['none'],
  });
  return {
    ...setup,
    network: {
      sites: [{ x: 0, y: 0, sectors: [{ boresightDeg: 90, powerDbm: 10 * Math.log10(snr) }] }],
      wrapShifts: [],
    },
    propagation: { ...setup.propagation, loss: { interceptDb: 100, slopeDb: 0, shadowingDb: 0 } },
    bs: { ...setup.bs, pattern: { kind: 'isotropic' } },
    radio: { ...setup.radio, noiseDbm: -100 },
    ...changes,
  };
}

export const linkWith = (options) => ({ link: { ...PLAIN_LINK, ...options } });

export const usersWith = (options) => ({
  users: { count: 3, scheduler: 'proportional-fair', slots: 3, turnsPerSlot: 0.2, multiUser: false, ...options },
});
