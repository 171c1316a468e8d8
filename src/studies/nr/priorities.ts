// What a sector tells its scheduler about each user: a weight, and the layers that the user must and may have.
import { fromDecibels } from '../../math/portable-math.js';
import { carriesData } from './frame.js';
import { sectorUsers, serverOf, type Drop } from './drop.js';
import { freeProcess, takeFeedback } from './harq.js';

/** A user's mean rate is an exponential average over this many of the slots that carry data. */
export const FAIRNESS_SLOTS = 100;

/** In bits a slot. It keeps the weight of a user who has had nothing finite. */
export const LEAST_MEAN_RATE = 1;

/** The users who have something that could be sent in this slot. It leaves each one's HARQ process in `activeProcesses`. */
export function readyUsers(drop: Drop, sector: number, slot: number): number[] {
  const { arrays, system } = drop;
  const ready = [];
  for (const user of sectorUsers(drop, sector)) {
    const waiting = takeFeedback(drop, user, slot);
    const hasData = waiting >= 0 || arrays.queuedBits[user] > 0;
    arrays.weights[user] = 0;
    arrays.activeProcesses[user] = -1;
    if (!hasData) continue;
    if (system.coding) arrays.activeProcesses[user] = waiting >= 0 ? waiting : freeProcess(drop, user);
    if (!system.coding || arrays.activeProcesses[user] >= 0) ready.push(user);
  }
  return ready;
}

const isRetransmitting = ({ arrays }: Drop, user: number): boolean => arrays.attempts[arrays.activeProcesses[user]] > 0;

/** The oldest block first. */
const retransmitters = (drop: Drop, users: number[]): number[] => {
  const sentSlot = (user: number): number => drop.arrays.sentSlots[drop.arrays.activeProcesses[user]];
  return users.filter((user) => isRetransmitting(drop, user)).sort((one, other) => sentSlot(one) - sentSlot(other));
};

/** Under round robin it decides who joins the user whose turn it is. Equal weights would let the strongest drown that user. */
const weightOf = ({ arrays, system }: Drop, user: number): number =>
  system.scheduler === 'max-rate' ? 1 : 1 / (arrays.meanRates[user] + LEAST_MEAN_RATE);

/** How many slots that carry data come before this one. */
function turnOf({ system: { formats } }: Drop, slot: number): number {
  const countBefore = (end: number): number => formats.slice(0, end).filter(carriesData).length;
  return Math.floor(slot / formats.length) * countBefore(formats.length) + countBefore(slot % formats.length);
}

/** A sector with analogue beams uses one in a slot: that of the oldest failed block, or else of the user who comes first. */
export function chooseBeam(drop: Drop, users: number[], slot: number): number {
  const { arrays, system } = drop;
  if (system.beams === 1) return serverOf(drop, users[0]);
  const priority = (user: number): number => weightOf(drop, user) * (arrays.bitsPerSubband[user] || Infinity);
  const first =
    system.scheduler === 'round-robin'
      ? users[turnOf(drop, slot) % users.length]
      : users.reduce((best, user) => (priority(user) > priority(best) ? user : best));
  return serverOf(drop, retransmitters(drop, users)[0] ?? first);
}

/** The sub-bands that a user's queue would fill at its last rate. */
function neededSubbands({ arrays, shape }: Drop, user: number): number {
  return Math.min(Math.ceil(arrays.queuedBits[user] / arrays.bitsPerSubband[user]), shape.subbands);
}

/** The power of a mobile on each PRB of a run, over that of its limit spread across the band. */
export const densityOn = ({ arrays }: Drop, user: number, shareOfBand: number): number =>
  Math.min(arrays.targetDensities[user], 1 / shareOfBand);

/** Forces layers on sub-bands, if they fit beside those that `taken` counts. */
function reserve(drop: Drop, user: number, ranks: ArrayLike<number>, taken: Float64Array): boolean {
  const { arrays, shape, system } = drop;
  const fits = (rank: number, subband: number): boolean =>
    rank === 0 || (system.precoder === 'single-user' ? taken[subband] === 0 : taken[subband] + rank <= shape.layers);
  if (!Array.from(ranks).every(fits)) return false;
  for (let subband = 0; subband < shape.subbands; subband++) {
    taken[subband] += ranks[subband];
    arrays.leastLayers[user * shape.subbands + subband] += ranks[subband];
  }
  return true;
}

/** In the downlink users take the sub-bands in turn, and in the uplink the slots. Others may join them. */
function reserveTurns(drop: Drop, users: number[], slot: number, taken: Float64Array): void {
  const { arrays, shape, system } = drop;
  const turn = turnOf(drop, slot);
  const layerOn = (start: number, end: number) => taken.map((_, subband) => Number(subband >= start && subband < end));
  for (let start = 0, place = turn; start < shape.subbands; place++) {
    const user = users[place % users.length];
    const run = system.direction === 'uplink' ? Math.min(arrays.longestRuns[user], neededSubbands(drop, user)) : 1;
    if (system.direction === 'uplink' && place - turn === users.length) return;
    if (arrays.mostLayers[user * shape.subbands + start] > 0) reserve(drop, user, layerOn(start, start + run), taken);
    start += run;
  }
}

/** @param users Those of one of the engine's sectors who are ready. */
export function setPriorities(drop: Drop, users: number[], slot: number): void {
  const { arrays, shape, system } = drop;
  const [taken, greatestWeight] = [
    new Float64Array(shape.subbands),
    Math.max(...users.map((user) => weightOf(drop, user))),
  ];
  const isUplink = system.direction === 'uplink';
  const withNewData = users.filter((user) => !isRetransmitting(drop, user));
  let start = 0;
  for (const user of users) {
    const [first, needed] = [user * shape.subbands, isRetransmitting(drop, user) ? 0 : neededSubbands(drop, user)];
    const density = isUplink ? densityOn(drop, user, arrays.longestRuns[user] / shape.subbands) : 1;
    arrays.weights[user] = weightOf(drop, user) / greatestWeight;
    arrays.sinrFactors[user] = density * fromDecibels(arrays.offsetsDb[user]);
    arrays.leastLayers.fill(0, first, first + shape.subbands);
    arrays.mostLayers.fill(0, first, first + shape.subbands);
    // Users with little left to send get sub-bands side by side, and leave the rest silent.
    if (start + needed > shape.subbands) start = 0;
    arrays.mostLayers.fill(shape.layers, first + start, first + (start += needed));
  }
  for (const user of retransmitters(drop, users)) {
    const first = arrays.activeProcesses[user] * shape.subbands;
    const ranks = arrays.processLayers.subarray(first, first + shape.subbands);
    if (reserve(drop, user, ranks, taken)) arrays.mostLayers.set(ranks, user * shape.subbands);
  }
  if (system.scheduler === 'round-robin' && withNewData.length > 0) reserveTurns(drop, withNewData, slot, taken);
}
