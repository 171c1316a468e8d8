// All that a drop's loop does differently in the downlink and in the uplink.
import type { Direction } from './frame.js';
import type { Parts } from './parts.js';
import type { Receiver } from './phy/phy.js';
import type { Beam } from './topology.js';

export interface LinkDirection {
  /** By beam, what turns a mean power of the downlink into one of this direction. */
  sectorGains(uplinkGains: number[]): number[];
  /** How many of a mobile's ports sound at once, and whether the sector's estimate then has errors. */
  sounding(parts: Parts): { portsAtOnce: number; isNoisy: boolean };
  /** Until they have met any, receivers take the interference to be white. `soundingLevels` are those at the beams. */
  beginInterference(parts: Parts, soundingLevels: number[]): void;
  /** For a user who stops reporting. */
  forgetInterference(parts: Parts, user: number): void;
  /** The power on a PRB of a user's link, over that of the sender's limit spread across the band, on a grant of this share of it. */
  density(parts: Parts, user: number, shareOfBand: number): number;
  /** The most sub-bands of a user's grant, where that must be one run. */
  longestRun(parts: Parts, user: number): number | undefined;
  /** Has the receivers of one beam's layers find their SINRs, and those who report next measure the interference. */
  receive(parts: Parts, receiver: Receiver, beam: Beam, slot: number, isSending: boolean): void;
  /** What to lower, and what to raise, where a link is too far above the noise. */
  keys: { power: string; noise: string };
}

const forgetAtMobile: LinkDirection['forgetInterference'] = ({ reports, linkBudget }, user) =>
  reports.assumeWhiteInterference(user, linkBudget.downlinkLevels[user]);

const downlink: LinkDirection = {
  sectorGains: (uplinkGains) => uplinkGains.map(() => 1),
  // A mobile's ports take turns, so that the sector learns the channel to each.
  sounding: () => ({ portsAtOnce: 1, isNoisy: true }),
  beginInterference(parts) {
    for (let user = 0; user < parts.shape.users; user++) forgetAtMobile(parts, user);
  },
  forgetInterference: forgetAtMobile,
  density: () => 1,
  longestRun: () => undefined,
  receive({ topology, reports, layers }, receiver, beam, slot, isSending) {
    const served = layers.usersOf(beam);
    for (const user of topology.usersOfBeam(beam)) {
      const remembers = reports.isLastBeforeReport(user, slot);
      if (remembers) reports.useMeasuredInterference(user);
      if (remembers || (isSending && served.includes(user))) receiver.receive(user, slot, remembers);
    }
  },
  keys: { power: 'bs.power', noise: 'radio.noise' },
};

const uplink: LinkDirection = {
  sectorGains: (uplinkGains) => uplinkGains,
  sounding: ({ system }) => ({ portsAtOnce: system.powerControl.ports, isNoisy: system.hasNoisyEstimates }),
  beginInterference: ({ reports }, soundingLevels) =>
    soundingLevels.forEach((level, beam) => reports.assumeWhiteInterference(beam, level)),
  // The interference is the sector's, and it goes on measuring that for its other users.
  forgetInterference() {},
  density: ({ powerControl }, user, shareOfBand) => powerControl.densityOn(user, shareOfBand),
  longestRun: ({ powerControl }, user) => powerControl.longestRuns[user],
  receive({ topology, reports }, receiver, beam, slot, isSending) {
    const remembers = topology.usersOfBeam(beam).some((user) => reports.isLastBeforeReport(user, slot));
    if (remembers) reports.useMeasuredInterference(beam);
    if (remembers || isSending) receiver.receive(beam, slot, remembers);
  },
  keys: { power: 'nr.p0', noise: 'nr.sectorNoiseFigure' },
};

export const LINK_DIRECTIONS: Record<Direction, LinkDirection> = { downlink, uplink };
