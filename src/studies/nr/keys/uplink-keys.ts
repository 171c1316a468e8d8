// The keys of `nr` for how a mobile asks to send, and with what power. Sounding for the downlink reads some of them too.
import { anyOf, type Rule } from '../../../scenario/context.js';
import { choice, count, number, quantity } from '../../../scenario/fields.js';
import { LIMITS } from '../../../scenario/limits.js';
import { inDownlink, isUplink, wholeSlotsFault } from './rules.js';
import { withFullBuffers } from './traffic-keys.js';

const unlessMobileSends: Rule = (s) =>
  !isUplink(s) &&
  s.nr.csi !== 'srs' &&
  !s.isGiven('targets.uplink') &&
  'It needs nr.direction: uplink, nr.csi: srs, or targets.uplink';

export const uplinkKeys = {
  requestPeriod: quantity('time', LIMITS.csiPeriodSeconds, {
    label: 'Request period',
    description: 'From one chance of a mobile to send a scheduling request to the next.',
    default: '10 ms',
    absent: anyOf(inDownlink, withFullBuffers),
    fault: (s) => wholeSlotsFault(s, s.nr.requestPeriodSeconds!),
  }),
  grantDelay: count(LIMITS.grantDelaySlots, {
    label: 'Grant delay',
    description: 'The slots from a scheduling request to the first in which its mobile may send.',
    default: 4,
    absent: anyOf(inDownlink, withFullBuffers),
  }),
  mpr: choice(['usual', 'none'], {
    label: 'Power back-off',
    description: "Whether a mobile's limit falls with its modulation, by the maximum power reduction of TS 38.101.",
    default: 'usual',
    absent: anyOf(inDownlink, ({ nr }) => nr.rate === 'shannon' && 'With nr.rate shannon there is no modulation'),
  }),
  mobilePower: quantity('power', LIMITS.powerDbm, {
    label: 'Mobile power',
    description: 'The most that a mobile sends, over all its ports.',
    default: '23 dBm',
    absent: unlessMobileSends,
  }),
  mobilePorts: count(LIMITS.sendingPorts, {
    label: 'Sending ports',
    description: 'How many of its ports a mobile sends on.',
    absent: inDownlink,
    follows: ({ ms, profile }) => Math.min(ms.antennas, Number(profile.defaults['nr.mobilePorts'] ?? 2)),
    fault: ({ nr, ms }) => nr.mobilePorts! > ms.antennas && `It must be at most ms.antennas, which is ${ms.antennas}.`,
  }),
  p0: quantity('power', LIMITS.p0Dbm, {
    label: 'P0',
    description: 'The power in 180 kHz that a mobile sends at no loss. It adds nr.alpha times its coupling loss.',
    default: '-80 dBm',
    absent: unlessMobileSends,
  }),
  alpha: number([0, 1], {
    label: 'Compensation',
    description: 'The share of its coupling loss that a mobile makes up for.',
    default: 0.8,
    absent: unlessMobileSends,
  }),
  sectorNoiseFigure: quantity('ratio', LIMITS.noiseFigureDb, {
    label: 'Sector noise figure',
    description: "Of the sector's receiver, over −174 dBm/Hz.",
    default: '5 dB',
    absent: unlessMobileSends,
  }),
};
