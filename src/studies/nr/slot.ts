// A sector's work in a slot. It takes its users' reports and decides what to send. Once every sector has, its layers are received.
import { leadSlots } from './csi/reports.js';
import type { Drop } from './drop.js';
import { canSend, knownSince, meterEnergy } from './energy/activity.js';
import { withElements } from './layers.js';
import { typicalSinr } from './mac/block-errors.js';
import type { Allocation } from './mac/mac.js';
import type { Candidate, Requests } from './scheduler/requests.js';
import type { Turn } from './scheduler/scheduler.js';
import type { Beam, Sector } from './topology.js';

export function takeReports(drop: Drop, sector: Sector, slot: number): void {
  const report = (user: number, place: number, occasion: number): void =>
    drop.direction.report(drop, user, place, slot, occasion);
  for (const user of drop.topology.usersOfSector(sector)) drop.reports.update(user, slot, report);
}

export class SectorTurn implements Turn {
  readonly requests: Requests;
  /** The users who have something that could be sent. */
  readonly ready: number[] = [];
  /** The one that has layers, if any does. */
  beam: Beam | undefined;
  private mostLayers: number | undefined;

  constructor(
    readonly drop: Drop,
    readonly sector: Sector,
    readonly slot: number,
  ) {
    this.requests = drop.requests;
    const isAwake = canSend(drop, sector, slot);
    for (const user of drop.topology.usersOfSector(sector)) {
      this.requests.leaveOut(user);
      if (drop.mac.prepare(user, slot) && isAwake && drop.schedulingRequests.canBeGranted(user, slot))
        this.ready.push(user);
    }
  }

  get dataSlot(): number {
    return this.drop.frame.dataSlotsBefore(this.slot);
  }

  candidates(): Candidate[] {
    const { drop } = this;
    const { topology, meanRates, queues, mac, direction, givenWeights } = drop;
    return this.ready
      .filter((user) => drop.reports.inForce[user] >= 0 && givenWeights.get(user, this.slot) !== 0)
      .map((id) => ({
        id,
        beam: topology.servingBeam(id),
        givenWeight: givenWeights.get(id, this.slot),
        meanBitsPerSlot: meanRates.bitsPerSlot(id),
        bitsPerRbg: meanRates.bitsPerRbg(id),
        queuedBits: queues.queuedBits(id),
        oldestPacket: queues.oldestPacket(id),
        retransmission: mac.retransmissionOf(id),
        sinrFactor: mac.sinrFactor(id),
        longestRun: direction.longestRun(drop, id),
      }));
  }

  precode(beam: Beam, users: readonly Candidate[]): void {
    this.drop.direction.schedule(this.drop, beam, users);
    this.beam = beam;
  }

  /** What the sector expects of the layers that a ready user has got, with their DM-RS. It holds until the next call. */
  expectedOf(user: number): Allocation | undefined {
    const { drop } = this;
    const { layers, topology, frame, mac, dmrs, population } = drop;
    const beam = topology.servingBeam(user);
    const expected = layers.allocationOf(user, beam, layers.expectedSinrs, mac.sinrFactor(user));
    if (expected.count === 0) return undefined;
    dmrs.choose(user, frame.formatOf(this.slot), {
      sectorLayers: (this.mostLayers ??= Math.ceil(layers.mostOn(beam) / drop.shape.members)),
      prbs: expected.prbs,
      turnsPerSlot: population.turnsPerSlot[user],
      sinr: typicalSinr(expected),
    });
    expected.powerFactor = drop.direction.powerFactor(drop, user, expected.prbs);
    return withElements(expected, dmrs.elementsPerPrb(user));
  }

  /** Puts a transmission on the layers that each ready user has got. */
  close(): void {
    const { drop, slot } = this;
    for (const user of this.ready) {
      const expected = this.expectedOf(user);
      if (!expected) continue;
      const scheme = drop.mac.send(user, expected, slot, drop.givenMcs.get(user, slot));
      drop.direction.setPower(drop, user, expected, scheme);
    }
    drop.direction.miscalibrate(drop, this.sector);
  }
}

export function silence(drop: Drop, sector: Sector): void {
  for (const beam of drop.topology.beamsOf(sector)) drop.direction.silence(drop, beam);
}

/** A sector without users has no turn, and neither has any in a slot that carries no data. Each phase of a slot may ask for it anew. */
export function turnOf(drop: Drop, sector: Sector, slot: number): SectorTurn | undefined {
  const hasTurn = drop.frame.carriesData(slot) && drop.topology.usersOfSector(sector).length > 0;
  return hasTurn ? new SectorTurn(drop, sector, slot) : undefined;
}

/** Silences a sector, for it to choose this slot's layers. */
export function openTurn(drop: Drop, sector: Sector, slot: number): SectorTurn | undefined {
  silence(drop, sector);
  return turnOf(drop, sector, slot);
}

export function decide(drop: Drop, sector: Sector, slot: number): SectorTurn | undefined {
  const turn = openTurn(drop, sector, slot);
  if (turn) drop.scheduler.decide(turn);
  return turn;
}

/** It must come before the receivers, which change the interference that the reports were made against. */
function countReports(drop: Drop, sector: Sector, slot: number): void {
  const { reports, reporter, counters, topology } = drop;
  for (const user of topology.usersOfSector(sector)) {
    const place = reports.placeMadeIn(user, slot);
    if (place < 0) continue;
    drop.reportOverhead.owe(user, reports.bits[user]);
    if (slot >= drop.system.warmUpSlots)
      counters.reportMade(user, reports.bits[user], reporter.similarity(user, place));
  }
}

/** Returns whether it has layers. */
function receiveBeam(drop: Drop, sector: Sector, beam: Beam, slot: number): boolean {
  const { layers, topology, dmrs, mac, queues, counters } = drop;
  const isSending = layers.mostOn(beam) > 0;
  drop.direction.receive(drop, beam, slot, isSending);
  if (!isSending) return false;
  layers.distort(beam, (user) => dmrs.distortionOf(user));
  for (const member of topology.clusterOf(sector)) counters.layersReceived(member, beam, slot);
  for (const user of topology.usersOfBeam(beam)) {
    const allocation = layers.allocationOf(user, beam, layers.sinrs);
    if (allocation.count === 0) continue;
    const reception = mac.receive(user, withElements(allocation, dmrs.elementsPerPrb(user)), slot);
    drop.direction.measure(drop, user, beam);
    counters.userReceived(user, topology.homeSector(user), allocation, reception);
    queues.deliver(user, reception, slot, counters);
  }
  return true;
}

/**
 * Queues the packets that have arrived by the start of a slot. A user wakes some slots before its packet arrives, and starts to
 * report. Its reports would have gone on all the time, but need not be computed while nothing reads them.
 */
export function admitPackets(drop: Drop, sector: Sector, slot: number): void {
  const { arrivals, queues, reports, counters } = drop;
  const users = drop.topology.usersOfSector(sector);
  arrivals?.book(users, slot + leadSlots(drop.system), counters);
  let dataSlot = Infinity;
  for (const user of users) {
    const wasEmpty = !queues.hasData(user);
    queues.admit(user, slot, counters);
    if (wasEmpty && queues.hasData(user)) drop.schedulingRequests.request(user, drop.population.keyOf(user), slot);
    if (drop.sleep && queues.hasData(user)) dataSlot = Math.min(dataSlot, knownSince(drop, user, slot));
    if (drop.keepsAllAwake || queues.isBooked(user)) reports.wake(user);
    else if (reports.isAwake[user]) {
      reports.sleep(user);
      drop.direction.forgetInterference(drop, user);
    }
  }
  drop.sleep?.update(sector, slot, dataSlot);
}

export function receiveAndAcknowledge(drop: Drop, sector: Sector, slot: number): void {
  countReports(drop, sector, slot);
  let usedBeam: Beam | undefined;
  if (drop.frame.carriesData(slot)) {
    for (const beam of drop.topology.beamsOf(sector)) if (receiveBeam(drop, sector, beam, slot)) usedBeam = beam;
    for (const user of drop.topology.usersOfSector(sector)) drop.meanRates.endSlot(user);
  }
  if (drop.sleep) meterEnergy(drop, sector, slot, usedBeam);
  admitPackets(drop, sector, slot + 1);
}
