// Files that arrive, queue and are delivered: FTP model 1 (TR 36.814, A.2.1.3) and model 3 (TR 36.872, A.1).
import { SnapshotFork } from '../../radio/model/draws.js';
import { ln } from '../../math/portable-math.js';
import { KEPT_FILE_RATES, queueCapacity } from './arrays.js';
import { sectorUsers, userStream, type Drop } from './drop.js';
import { forgetReports, leadSlots } from './reports.js';

/** Each user has a Poisson process of its own, so a sector's share of the files follows its share of the ground. */
function drawNextArrival(drop: Drop, user: number): void {
  const { arrays, system, shape } = drop;
  const filesPerSlot = (system.traffic!.filesPerSecond * system.slotSeconds) / shape.users;
  arrays.nextArrivals[user] -=
    ln(userStream(drop, user, SnapshotFork.Files).uniform(arrays.nextFiles[user]++)) / filesPerSlot;
}

export function beginTraffic(drop: Drop): void {
  const { arrays, system, shape } = drop;
  if (!system.traffic) arrays.queuedBits.fill(Infinity);
  if (!system.traffic || drop.keepsAllAwake) arrays.isAwake.fill(1);
  for (let user = 0; system.traffic && user < shape.users; user++) drawNextArrival(drop, user);
}

const unfinishedFiles = ({ arrays }: Drop, user: number): number =>
  arrays.assignedFiles[user] - arrays.finishedFiles[user];

/** In model 1 a file is a new user's. The drop's users stand for those, so it goes to the next of them who is idle. */
function ownerOfFile(drop: Drop, users: Float64Array, place: number): number {
  for (let step = 0; drop.system.traffic!.model === 'ftp1' && step < users.length; step++) {
    const user = users[(place + step) % users.length];
    if (unfinishedFiles(drop, user) === 0) return user;
  }
  return users[place];
}

/**
 * Queues the files that have arrived by the start of a slot. A file is assigned some slots before it arrives, which only
 * wakes its user's reports. Those would have gone on all the time, but need not be computed while nothing reads them.
 */
export function admitFiles(drop: Drop, sector: number, slot: number): void {
  const { arrays, system } = drop;
  if (!system.traffic) return;
  const [users, { fileBits }, horizon] = [sectorUsers(drop, sector), system.traffic, slot + leadSlots(system)];
  for (let place = 0; place < users.length; place++) {
    for (const origin = users[place]; arrays.nextArrivals[origin] <= horizon; drawNextArrival(drop, origin)) {
      const user = ownerOfFile(drop, users, place);
      if (unfinishedFiles(drop, user) < queueCapacity(system)) {
        arrays.arrivalTimes[placeOfFile(drop, user, arrays.assignedFiles[user]++)] = arrays.nextArrivals[origin];
      } else {
        arrays.offeredBits[sector] += fileBits;
        arrays.droppedBits[sector] += fileBits;
      }
    }
  }
  for (const user of users) {
    while (
      arrays.arrivedFiles[user] < arrays.assignedFiles[user] &&
      arrivalOf(drop, user, arrays.arrivedFiles[user]) <= slot
    ) {
      arrays.arrivedFiles[user]++;
      arrays.queuedBits[user] += fileBits;
      arrays.offeredBits[sector] += fileBits;
    }
    const isAwake = drop.keepsAllAwake || unfinishedFiles(drop, user) > 0;
    if (arrays.isAwake[user] && !isAwake) forgetReports(drop, user);
    arrays.isAwake[user] = Number(isAwake);
  }
}

function placeOfFile({ system }: Drop, user: number, file: number): number {
  const capacity = queueCapacity(system);
  return user * capacity + (file % capacity);
}

const arrivalOf = (drop: Drop, user: number, file: number): number =>
  drop.arrays.arrivalTimes[placeOfFile(drop, user, file)];

/** What is kept of the rates at which files were delivered. */
export type FileRates = Pick<Drop['arrays'], 'userRatedFiles' | 'userRateSums' | 'userFileRates'>;

function rateFile(rates: FileRates, user: number, bitsPerSecond: number): void {
  const file = rates.userRatedFiles[user]++;
  rates.userRateSums[user] += bitsPerSecond;
  if (rates.userFileRates.length > 0)
    rates.userFileRates[user * KEPT_FILE_RATES + (file % KEPT_FILE_RATES)] = bitsPerSecond;
}

/** Counts the bits that a user received correctly in a slot, and finishes the files that they complete. */
export function deliver(drop: Drop, user: number, bits: number, slot: number): void {
  const { arrays, system } = drop;
  arrays.userBits[user] += bits;
  arrays.deliveredBits[user] += bits;
  if (!system.traffic) return;
  const { fileBits } = system.traffic;
  for (arrays.headBits[user] += bits; arrays.headBits[user] >= fileBits; arrays.headBits[user] -= fileBits) {
    const arrival = arrivalOf(drop, user, arrays.finishedFiles[user]++);
    const seconds = (slot + 1 - arrival) * system.slotSeconds;
    arrays.userFinishedFiles[user]++;
    arrays.userDelaySums[user] += seconds;
    if (arrival >= arrays.countedFrom[0]) rateFile(arrays, user, fileBits / seconds);
  }
}

/** The rates so far, with each unfinished file at its delivered bits over its age (TR 36.889, annex A). */
export function fileRatesAt(drop: Drop, endSlot: number): FileRates {
  const { arrays, system, shape } = drop;
  const { userRatedFiles, userRateSums, userFileRates } = arrays;
  const rates = {
    userRatedFiles: userRatedFiles.slice(),
    userRateSums: userRateSums.slice(),
    userFileRates: userFileRates.slice(),
  };
  for (let user = 0; user < shape.users; user++) {
    for (let file = arrays.finishedFiles[user]; file < arrays.arrivedFiles[user]; file++) {
      const [arrival, bits] = [
        arrivalOf(drop, user, file),
        file === arrays.finishedFiles[user] ? arrays.headBits[user] : 0,
      ];
      // A file that has not yet had a slot says nothing.
      if (arrival >= arrays.countedFrom[0] && arrival + system.formats.length <= endSlot)
        rateFile(rates, user, bits / ((endSlot - arrival) * system.slotSeconds));
    }
  }
  return rates;
}

/** The bits that have arrived at a sector's users and are not yet delivered. */
export function backlogBits(drop: Drop, sector: number): number {
  const { arrays, system } = drop;
  const fileBits = system.traffic?.fileBits ?? 0;
  return sectorUsers(drop, sector).reduce(
    (total, user) =>
      total + (arrays.arrivedFiles[user] - arrays.finishedFiles[user]) * fileBits - arrays.headBits[user],
    0,
  );
}
