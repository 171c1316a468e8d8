// A sector's two tasks in a slot. It decides what to send, and once every sector has, it finds what got through.
import { ln, toDecibels } from '../../math/portable-math.js';
import { SUBCARRIERS_PER_PRB, SYMBOLS_PER_SLOT } from './mac/transport-block.js';
import { allocationOf, layersOn, type Allocation } from './allocation.js';
import { PICTURED_SLOTS, SINR_BINS } from './arrays.js';
import { carriesData } from './frame.js';
import { formatOf, sectorUsers, serverOf, totalPrbs, usersOf, type Drop } from './drop.js';
import { decodeBlock, sendBlock } from './harq.js';
import { chooseBeam, densityOn, FAIRNESS_SLOTS, readyUsers, setPriorities } from './priorities.js';
import { keepsInterference, updateReports } from './reports.js';
import { admitFiles, deliver } from './traffic.js';

/** The engine's sectors that are one real sector's beams. */
export const beamsOf = ({ system: { beams } }: Drop, sector: number): number[] =>
  Array.from({ length: beams }, (_, beam) => sector * beams + beam);

export function takeReports(drop: Drop, sector: number, slot: number): void {
  for (const user of sectorUsers(drop, sector)) updateReports(drop, user, slot);
}

/** The built-in rule, which serves only users who have reported. Returns the engine's sector that sends, or −1. */
export function schedule(drop: Drop, sector: number, ready: number[], slot: number): number {
  const known = ready.filter((user) => drop.arrays.reportsInForce[user] >= 0);
  const beam = known.length > 0 ? chooseBeam(drop, known, slot) : -1;
  for (const other of beamsOf(drop, sector)) if (other !== beam) drop.engine.silence(other);
  if (beam < 0) return beam;
  setPriorities(
    drop,
    known.filter((user) => serverOf(drop, user) === beam),
    slot,
  );
  drop.engine.schedule(beam);
  return beam;
}

/** Puts a transport block on the layers that each ready user has got. */
export function sendBlocks(drop: Drop, sector: number, ready: number[], slot: number): void {
  for (const user of drop.system.coding ? ready : [])
    drop.arrays.meanRates[user] += sendBlock(drop, sector, user, slot) / FAIRNESS_SLOTS;
}

export function decide(drop: Drop, sector: number, slot: number): void {
  takeReports(drop, sector, slot);
  const ready = carriesData(formatOf(drop.system, slot)) ? readyUsers(drop, sector, slot) : [];
  schedule(drop, sector, ready, slot);
  sendBlocks(drop, sector, ready, slot);
}

/** Shannon's rate over the user's share of the whole band. */
function sendAtCapacity(
  drop: Drop,
  user: number,
  slot: number,
  { count, sinrs, elements, subbands }: Allocation,
): void {
  const { arrays, system } = drop;
  const slotElements = totalPrbs(system) * SUBCARRIERS_PER_PRB * SYMBOLS_PER_SLOT;
  let bits = 0;
  for (let index = 0; index < count; index++) bits += elements[index] * ln(1 + sinrs[index]);
  bits *= (system.setup.radio.bandwidthHz * system.slotSeconds) / (slotElements * Math.LN2);
  arrays.bitsPerSubband[user] = bits / subbands;
  // Whole bits keep the sums of a queue exact.
  const sent = system.traffic ? Math.min(Math.round(bits), arrays.queuedBits[user]) : bits;
  arrays.queuedBits[user] -= sent;
  arrays.meanRates[user] += sent / FAIRNESS_SLOTS;
  deliver(drop, user, sent, slot);
}

function settleUser(drop: Drop, sector: number, user: number, slot: number): void {
  const { arrays, shape, system } = drop;
  const allocation = allocationOf(drop, user, slot, arrays.sinrs);
  if (allocation.count === 0) return;
  allocation.ranks.forEach((rank, subband) => {
    if (rank > 0) arrays.rankCounts[sector * (shape.layers + 1) + rank] += system.subbandPrbs[subband];
  });
  if (system.direction === 'uplink') {
    const share = allocation.prbs / totalPrbs(system);
    arrays.userGrants[user]++;
    arrays.userFullPowerGrants[user] += Number(densityOn(drop, user, share) === 1 / share);
  }
  if (system.coding) decodeBlock(drop, sector, user, slot, allocation);
  else sendAtCapacity(drop, user, slot, allocation);
}

function countLayers(drop: Drop, sector: number, beam: number, slot: number): void {
  const { arrays, shape, system } = drop;
  const pictured = sector === arrays.picturedSector[0] ? slot - arrays.countedFrom[0] : PICTURED_SLOTS;
  system.subbandPrbs.forEach((prbs, subband) => {
    const [layers, first] = [layersOn(drop, beam, subband), (beam * shape.subbands + subband) * shape.layers];
    if (layers === 0) return;
    arrays.usedPrbs[sector] += prbs;
    arrays.layerPrbs[sector] += prbs * layers;
    arrays.layerCounts[sector * (shape.layers + 1) + layers] += prbs;
    for (let layer = 0; layer < layers; layer++) {
      const bin = Math.floor((toDecibels(arrays.sinrs[first + layer]) - SINR_BINS.firstDb) / SINR_BINS.stepDb);
      arrays.sinrCounts[sector * SINR_BINS.count + Math.min(Math.max(bin, 0), SINR_BINS.count - 1)] += prbs;
      if (pictured >= PICTURED_SLOTS) continue;
      const number = 1 + sectorUsers(drop, sector).indexOf(arrays.layerUsers[first + layer]);
      arrays.schedule[(pictured * shape.subbands + subband) * shape.layers + layer] = number;
    }
  });
}

function receive(drop: Drop, sector: number, beam: number, slot: number): boolean {
  const { arrays, engine, shape, system } = drop;
  const size = shape.subbands * shape.layers;
  const [users, owners] = [usersOf(drop, beam), arrays.layerUsers.subarray(beam * size, (beam + 1) * size)];
  const isSending = owners.some((user) => user >= 0);
  if (system.direction === 'downlink') {
    for (const user of users) {
      const remembers = keepsInterference(drop, user, slot);
      if (remembers || (isSending && owners.includes(user))) engine.receive(user, slot, remembers);
    }
    return isSending;
  }
  const remembers = users.some((user) => keepsInterference(drop, user, slot));
  if (remembers || isSending) engine.receive(beam, slot, remembers);
  if (!isSending) return false;
  arrays.noiseRiseSums[sector] += arrays.noiseRises[beam];
  arrays.receivingSlots[sector]++;
  return true;
}

export function settle(drop: Drop, sector: number, slot: number): void {
  if (carriesData(formatOf(drop.system, slot))) {
    for (const beam of beamsOf(drop, sector)) {
      if (!receive(drop, sector, beam, slot)) continue;
      countLayers(drop, sector, beam, slot);
      for (const user of usersOf(drop, beam)) settleUser(drop, sector, user, slot);
    }
    for (const user of sectorUsers(drop, sector)) drop.arrays.meanRates[user] *= 1 - 1 / FAIRNESS_SLOTS;
  }
  admitFiles(drop, sector, slot + 1);
}
