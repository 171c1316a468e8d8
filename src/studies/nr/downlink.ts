// The downlink's steps. Its layers are chosen and precoded in the physical layer.
import { calibrationErrors } from './cooperation/members.js';
import { reportSizes } from './csi/report-sizes.js';
import { restrictedRank } from './csi/reports.js';
import type { DropParts, LinkDirection } from './directions.js';
import { totalPrbs } from './system-setup.js';

const forgetInterference = ({ reports, linkBudget }: DropParts, user: number): void =>
  reports.assumeWhiteInterference(user, linkBudget.downlinkLevels[user]);

export const downlink: LinkDirection = {
  sectorGains: (uplinkGains) => uplinkGains.map(() => 1),
  // A mobile's ports take turns, so that the sector learns the channel to each.
  sounding: ({ system }) => ({ prbs: totalPrbs(system), ports: 1, isNoisy: true }),
  isSounded: ({ system, shape, sounding, topology }, user) =>
    system.feedback.kind === 'srs' && sounding.isUsable(user * shape.members + topology.homeMembers[user]),
  beginInterference(drop, user) {
    drop.csiRs.setSinr(user, drop.topology.servingPower(user) / drop.linkBudget.downlinkLevels[user]);
    forgetInterference(drop, user);
  },
  forgetInterference,
  greatestDensity: () => 1,
  report({ system, topology, queues, reports, reporter }, user, place, slot) {
    const rivals = topology
      .usersOfBeam(topology.servingBeam(user))
      .filter((other) => other !== user && queues.hasData(other));
    reports.restrictRank(
      user,
      restrictedRank(system.maxLayers, system.precoder === 'single-user' ? 1 : 1 + rivals.length),
    );
    const rank = reporter.report(user, place, slot);
    reports.setBits(user, reportSizes(system)(reports.isSounded[user] ? 0 : rank));
  },
  longestRun: () => undefined,
  silence: ({ precoder }, beam) => precoder.silence(beam),
  schedule: ({ precoder }, beam) => precoder.precode(beam),
  powerFactor: () => undefined,
  setPower() {},
  miscalibrate({ system, population, topology, precoder }, sector) {
    if (system.cooperation?.phaseErrorDeg)
      precoder.turn(topology.beamsOf(sector)[0], calibrationErrors(system, population, topology.clusterOf(sector)));
  },
  receive({ topology, reports, receiver }, beam, slot, isSending) {
    let isAnyMeasuring = false;
    for (const user of topology.usersOfBeam(beam))
      isAnyMeasuring = reports.planMeasurement(user, slot) || isAnyMeasuring;
    if (isSending || isAnyMeasuring) receiver.receive(beam, slot);
  },
  // Only the mobile knows its SINRs.
  measure() {},
  keys: { power: 'bs.power', noise: 'radio.noise' },
};
