// The parts of a drop that work on plain numbers. Each alone writes its own arrays.
import { SnapshotFork } from '../../radio/model/draws.js';
import { FarSites } from './channel/far-sites.js';
import { KeptLinks } from './channel/kept-links.js';
import { ControlDrops } from './control-drops.js';
import { memberWeights } from './cooperation/clusters.js';
import { CsiRs } from './csi/csi-rs.js';
import { Reports } from './csi/reports.js';
import { Sounding } from './csi/srs.js';
import { UplinkKnowledge } from './csi/uplink-knowledge.js';
import { Sleep } from './energy/sleep.js';
import { Frame, type SlotFormat } from './frame.js';
import { HeardUsers } from './heard-users.js';
import { Layers } from './layers.js';
import { LinkBudget } from './link-budget.js';
import { AckLog } from './mac/ack-log.js';
import { Dmrs } from './mac/dmrs.js';
import type { Mac, SendQueue } from './mac/mac.js';
import { PowerControl } from './mac/power-control.js';
import { ReportOverhead } from './mac/report-overhead.js';
import { SchedulingRequests } from './mac/scheduling-requests.js';
import { shannonMac } from './mac/shannon.js';
import { SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT } from './mac/transport-block.js';
import { transportMac } from './mac/transport.js';
import { UplinkGrants } from './mac/uplink-grants.js';
import type { Exchange, Surveyed } from './phy/phy.js';
import { SlotChoices } from './policy/slot-choices.js';
import { Population, type DropKey } from './population.js';
import { MeanRates } from './scheduler/mean-rates.js';
import { Requests } from './scheduler/requests.js';
import type { ArraySource } from './shared-arrays.js';
import { bandOf, csiRsError, hasFarSites, shapeOf, totalPrbs, type SystemSetup } from './system-setup.js';
import { Topology } from './topology.js';
import { Arrivals, queueCapacity } from './traffic/arrivals.js';
import { FrameQueues } from './traffic/frame-queue.js';
import { Queues } from './traffic/queue.js';
import { trafficNamed } from './traffic/registry.js';

interface MacParts {
  frame: Frame;
  population: Population;
  reportOverhead: SendQueue;
  meanRates: MeanRates;
  ackLog: AckLog;
}

/** An ACK or a NACK needs symbols in the other direction. */
const CAN_ANSWER = {
  downlink: (format: SlotFormat) => format.hasUplink,
  uplink: (format: SlotFormat) => format.hasDownlink,
};

function macOf(
  system: SystemSetup,
  { frame, population, reportOverhead: queue, meanRates, ackLog }: MacParts,
  arrays: ArraySource,
): Mac {
  if (!system.coding) {
    const elements = totalPrbs(system) * SUBCARRIERS_PER_PRB * SYMBOLS_PER_SLOT;
    return shannonMac({ elements, channelUses: system.setup.radio.bandwidthHz * system.slotSeconds }, queue, meanRates);
  }
  const surroundings = {
    ...{ users: system.userCount, rbgs: system.grid.rbgPrbs.length, queue, rates: meanRates, log: ackLog },
    headStartSlots: system.warmUpSlots / 2,
    answerSlot: (slot: number) => frame.firstSlotThat(slot + 1, CAN_ANSWER[system.direction]),
    chance: (user: number, slot: number) => population.streamOf(user).fork(SnapshotFork.Decoding).uniform(slot),
  };
  return transportMac(system.coding, surroundings, arrays);
}

function arrivalsOf(system: SystemSetup, population: Population, queues: Queues, arrays: ArraySource) {
  const { traffic, slotSeconds, userCount } = system;
  if (!traffic) return undefined;
  const settings = {
    process: trafficNamed(traffic.model).packets!,
    packetsPerSlot: (traffic.filesPerSecond * slotSeconds) / userCount,
    packetBits: traffic.fileBits,
    frames: traffic.frames,
    slotSeconds,
    streamOf: (user: number) => population.streamOf(user).fork(SnapshotFork.Files),
  };
  return new Arrivals(userCount, settings, queues, arrays);
}

export function surveyedParts(system: SystemSetup, key: DropKey, arrays: ArraySource): Surveyed {
  const { cooperation, setup, direction } = system;
  return {
    population: new Population(system, key, arrays),
    topology: new Topology(
      shapeOf(system),
      system.beamsPerSector,
      arrays,
      cooperation && { ...cooperation, weights: memberWeights(cooperation, setup.network, direction) },
    ),
    farSites: new FarSites(hasFarSites(system) ? system.userCount : 0, arrays),
  };
}

export function createParts(system: SystemSetup, key: DropKey, arrays: ArraySource) {
  const shape = shapeOf(system);
  const { users, rbgs, layers } = shape;
  const { maxRank, hops } = system.feedback;
  const senders = system.direction === 'uplink' ? users : 0;
  const frame = new Frame(system.formats);
  const { population, topology, farSites } = surveyedParts(system, key, arrays);
  const queues = new (system.traffic?.frames ? FrameQueues : Queues)(
    users,
    system.traffic ? queueCapacity(system.traffic.filesPerSecond, users) : 0,
    arrays,
  );
  const meanRates = new MeanRates(users, system.fairnessSlots, arrays);
  const reportOverhead = new ReportOverhead(users, senders > 0 && system.formats[0].hasDmrs, queues, arrays);
  const ackLog = new AckLog(system.policySteps ? users : 0, arrays);
  return {
    ...{ system, shape, frame, population, topology, farSites, queues, meanRates, reportOverhead, ackLog },
    givenWeights: new SlotChoices(users, arrays),
    givenMcs: new SlotChoices(users, arrays),
    heardUsers: new HeardUsers({ ...shape, users: senders }, arrays),
    keptLinks: new KeptLinks(shape, senders > 0, population, topology, arrays),
    controlDrops: new ControlDrops(system.controlDrops, topology.sectorCount, arrays),
    linkBudget: new LinkBudget(system, shape, arrays),
    powerControl: new PowerControl(users, system.powerControl, bandOf(system), arrays),
    sounding: new Sounding(users * shape.members, system.feedback.error, arrays),
    csiRs: new CsiRs(users, csiRsError(system), arrays),
    uplinkKnowledge: new UplinkKnowledge({ ...shape, users: senders, maxRank, hops }, arrays),
    grants: new UplinkGrants(senders, { maxRank, ports: shape.mobilePorts }, arrays),
    schedulingRequests: new SchedulingRequests(
      users,
      system.schedulingRequests,
      (slot) => frame.firstSlotThat(slot, CAN_ANSWER.downlink),
      arrays,
    ),
    dmrs: new Dmrs(users, system, arrays),
    reports: new Reports(system, frame, shape, arrays),
    sleep: system.energy && new Sleep(topology.sectorCount, system.energy, 1000 * system.slotSeconds, frame, arrays),
    arrivals: arrivalsOf(system, population, queues, arrays),
    requests: new Requests(users, { rbgs, layers, isSingleUser: system.precoder === 'single-user' }, arrays),
    mac: macOf(system, { frame, population, reportOverhead, meanRates, ackLog }, arrays),
    layers: new Layers(system.grid.rbgPrbs, shape, arrays),
  };
}

export type Parts = ReturnType<typeof createParts>;

export function exchangeOf(parts: Parts): Exchange {
  const { population, topology, linkBudget, sounding, reports, requests, layers, dmrs, grants, uplinkKnowledge } =
    parts;
  const { places, turnsPerSlot } = population;
  const { linkSectors, otherBeams, otherPowers, firstUsers, usersBySector, rayBeams, homeMembers } = topology;
  const { firsts: firstHeard, users: heardUsers, powers: heardPowers } = parts.heardUsers;
  const { weights, sinrFactors, leastLayers, mostLayers } = requests;
  return {
    ...{ places, turnsPerSlot, linkSectors, otherBeams, otherPowers, firstUsers, usersBySector, rayBeams, homeMembers },
    ...{ firstHeard, heardUsers, heardPowers, beamDistricts: parts.keptLinks.beamDistricts },
    ...{ placeCounts: reports.placeCounts, remembers: reports.remembers },
    ...{ weights, sinrFactors, leastLayers, mostLayers, sectorGains: linkBudget.sectorGains },
    ...{ soundingErrors: sounding.errors, soundingGains: sounding.gains, csiRsGains: parts.csiRs.gains },
    ...{ isSounded: reports.isSounded, rankLimits: reports.rankLimits, estimateErrors: dmrs.estimateErrors },
    ...{
      hopStarts: uplinkKnowledge.hopStarts,
      hopEnds: uplinkKnowledge.hopEnds,
      soundingScales: uplinkKnowledge.scales,
    },
    ...{ soundedWords: uplinkKnowledge.words, soundedGains: uplinkKnowledge.gains },
    ...{ grantStarts: grants.starts, grantEnds: grants.ends, grantRanks: grants.ranks },
    ...{ densities: grants.densities, mobilePrecoders: grants.precoders },
    ...{ whiteLevels: reports.whiteLevels, reportsInForce: reports.inForce },
    ...{
      layerUsers: layers.users,
      expectedSinrs: layers.expectedSinrs,
      sinrs: layers.sinrs,
      noiseRises: layers.noiseRises,
    },
  };
}
