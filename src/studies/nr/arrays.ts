// The state of a drop, as arrays of doubles in the memory that its threads share. Each sector's task writes only its own
// sector's and its own users' entries, so the result does not depend on which thread takes it.
import { exchangeLengths } from './phy/phy.js';
import { shapeOf, type SystemSetup } from './system-setup.js';

export const HARQ_PROCESSES = 16;

const LEAST_QUEUED_FILES = 64;
const QUEUED_SECONDS = 4;
const MOST_QUEUED_FILES_IN_DROP = 1 << 24;

/** A file that finds this many unfinished ones at its user is dropped. A queue holds some seconds of files, however small. */
export function queueCapacity({ traffic, userCount }: SystemSetup): number {
  const files = Math.min((traffic?.filesPerSecond ?? 0) * QUEUED_SECONDS, MOST_QUEUED_FILES_IN_DROP);
  return Math.max(LEAST_QUEUED_FILES, Math.ceil(files / userCount));
}

/** In FTP model 1, the distribution of rates is that of each user's last files, so that memory stays bounded. */
export const KEPT_FILE_RATES = 16;

/** The slots of one sector's schedule that are kept for its picture. */
export const PICTURED_SLOTS = 40;

/** The bins of a layer's SINR. The first and the last take all beyond them. */
export const SINR_BINS = { firstDb: -30, stepDb: 0.5, count: 200 };

export const MCS_BINS = 29;

/** What is counted from the end of the warm-up on. Here a sector is a real one, with all its analogue beams. */
export function counterLengths(system: SystemSetup) {
  const { users, sectors: beams, subbands, layers } = shapeOf(system);
  const sectors = beams / system.beams;
  return {
    userBits: users,
    /** Of its grants in the uplink, and of those at full power. */
    userGrants: users,
    userFullPowerGrants: users,
    /** Of the files that arrived in the counted time. */
    userRatedFiles: users,
    userRateSums: users,
    userFileRates: system.traffic?.model === 'ftp1' ? users * KEPT_FILE_RATES : 0,
    /** Of the files that were finished in the counted time. */
    userFinishedFiles: users,
    userDelaySums: users,

    usedPrbs: sectors,
    layerPrbs: sectors,
    firstAttempts: sectors,
    firstFailures: sectors,
    offeredBits: sectors,
    droppedBits: sectors,
    startBacklogBits: sectors,
    /** Over the slots in which it received anything. */
    noiseRiseSums: sectors,
    receivingSlots: sectors,

    /** For each sector: first attempts by MCS, and PRBs by a user's rank, by their layers, and by a layer's SINR. */
    mcsCounts: sectors * MCS_BINS,
    rankCounts: sectors * (layers + 1),
    layerCounts: sectors * (layers + 1),
    sinrCounts: sectors * SINR_BINS.count,
    /** As (slot, sub-band, layer): the user, counted within its sector from 1, or 0. */
    schedule: PICTURED_SLOTS * subbands * layers,
  };
}

function stateLengths(system: SystemSetup) {
  const { users, subbands, reports } = shapeOf(system);
  const processes = system.coding ? users * HARQ_PROCESSES : 0;
  return {
    /** The slot from which counting began, and the sector whose schedule is pictured. */
    countedFrom: 1,
    picturedSector: 1,
    geometriesDb: users,
    couplingLossesDb: users,
    /** The mean power of noise and interference at a receiver when every sector is busy. */
    longTermLevels: exchangeLengths(shapeOf(system)).whiteLevels,

    nextReportSlots: users,
    /** The slot in which each kept report was measured, or −1. */
    reportSlots: users * reports,
    /** In bits a slot. */
    meanRates: users,
    bitsPerSubband: users,
    /** Those received correctly since the start of the warm-up. */
    deliveredBits: users,
    offsetsDb: users,
    lastMcs: users,
    /** The HARQ process that a user sends in this slot, or −1. */
    activeProcesses: users,

    /** A process is free while it has made no attempt. */
    attempts: processes,
    isDecoded: processes,
    /** When its sender learns how its last attempt went, or infinity once it has. */
    feedbackSlots: processes,
    sentSlots: processes,
    processMcs: processes,
    processSurplusesDb: processes,
    processElements: processes,
    payloadBits: processes,
    combinedSinrs: processes,
    processLayers: processes * subbands,

    /** The bits that wait for a first attempt. */
    queuedBits: users,
    /** The number and the time, in slots, of the next file of a user's own Poisson process. */
    nextFiles: users,
    nextArrivals: users,
    /** A user's files so far: those that it has been assigned, that have arrived, and that are finished. */
    assignedFiles: users,
    arrivedFiles: users,
    finishedFiles: users,
    arrivalTimes: system.traffic ? users * queueCapacity(system) : 0,
    /** Those delivered of its first unfinished file. */
    headBits: users,
  };
}

const lengthsOf = (system: SystemSetup) => ({
  ...exchangeLengths(shapeOf(system)),
  ...stateLengths(system),
  ...counterLengths(system),
});

export type DropArrays = Record<keyof ReturnType<typeof lengthsOf>, Float64Array>;

const LINE_BYTES = 64;
const bytesFor = (length: number): number => Math.ceil((8 * length) / LINE_BYTES) * LINE_BYTES;

export const arrayBytes = (system: SystemSetup): number =>
  Object.values(lengthsOf(system)).reduce((total, length) => total + bytesFor(length), 0);

/** They take `arrayBytes` from `offset` on. */
export function viewArrays(system: SystemSetup, buffer: ArrayBufferLike, offset: number): DropArrays {
  const views = Object.entries(lengthsOf(system)).map(([name, length]) => {
    offset += bytesFor(length);
    return [name, new Float64Array(buffer, offset - bytesFor(length), length)];
  });
  return Object.fromEntries(views) as DropArrays;
}
