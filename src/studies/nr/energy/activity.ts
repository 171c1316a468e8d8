// What a drop's loop tells the energy model of each slot. A cluster sleeps and wakes as one, under its lead's number.
import { sum } from 'd3-array';
import type { Drop } from '../drop.js';
import { hasStep, totalPrbs } from '../system-setup.js';
import type { Beam, Sector } from '../topology.js';
import { AWAKE } from './sleep.js';

/** By member, from the precoders themselves. The squares of one that has all its sector's power add up to 1. */
function precodedLoads({ system, shape, precoder }: Drop, beam: Beam): number[] {
  const parts = precoder.precodersOf(beam);
  const memberParts = (2 * shape.sectorPorts) / shape.members;
  const loads = new Array<number>(shape.members).fill(0);
  for (let first = 0, row = 0; first < parts.length; first += memberParts, row++) {
    const subband = Math.floor(row / (shape.members * shape.layers)) % shape.subbands;
    let power = 0;
    for (let part = first; part < first + memberParts; part++) power += parts[part] * parts[part];
    loads[row % shape.members] += (power * system.grid.subbandPrbs[subband]) / (totalPrbs(system) * shape.groups);
  }
  return loads;
}

/** By member of a cluster: the share of its power that it sends, or of its band that it receives. */
function loadsOn(drop: Drop, beam: Beam): number[] {
  const { system, shape, layers } = drop;
  // The built-in precoder of one sector gives each PRB that it uses the full density.
  if (system.direction === 'downlink' && (shape.members > 1 || hasStep(system, 'decide')))
    return precodedLoads(drop, beam);
  const prbs = sum(system.grid.rbgPrbs, (own, rbg) => own * Math.sign(layers.countOn(beam, rbg)));
  return new Array<number>(shape.members).fill(prbs / totalPrbs(system));
}

/** @param usedBeam The one that had layers in the slot, if any did. */
export function meterEnergy(drop: Drop, lead: Sector, slot: number, usedBeam: Beam | undefined): void {
  const cluster = drop.topology.clusterOf(lead);
  if (lead !== cluster[0]) return;
  const loads = usedBeam === undefined ? undefined : loadsOn(drop, usedBeam);
  for (let place = 0; place < cluster.length; place++)
    drop.counters.slotEnded(cluster[place], slot, loads?.[place] ?? 0);
}

/** Since when its sector has known of a user's data, or Infinity if it does not yet. In the uplink it knows by a request. */
export function knownSince({ queues, schedulingRequests }: Drop, user: number, slot: number): number {
  const requestSlot = schedulingRequests.requestSlot(user);
  return requestSlot > slot ? Infinity : Math.max(queues.oldestPacket(user)?.arrivalSlot ?? 0, requestSlot);
}

/** Micro sleep ends within a symbol, so without a wait it keeps nothing from being sent. */
export function canSend({ system, sleep }: Drop, sector: Sector, slot: number): boolean {
  return !sleep || sleep.depthIn(sector, slot) <= (system.energy!.waitSlots > 0 ? AWAKE : 0);
}
