// How a run shares out the kernel's memory: a ticket counter, then for each thread its flags, slots and arena.
// Where the threads of one memory are a team, the batch that they share comes after the counter. A batch that is too large for that
// also has further memories, its annexes, each with a part that the team shares and an arena for each thread.
import { InputError } from '../../errors.js';
import { createMemory, HEAP_BASE, MAX_MEMORY_BYTES, type Arena } from '../../kernel/memory.js';
import { CONTROL_WORDS } from './team.js';

export interface Annexes {
  count: number;
  /** Of each. */
  sharedBytes: number;
  /** The most that the team writes to in all of them. The rest takes none of the machine's memory. */
  usedBytes: number;
}

/** What a run needs of the kernel's memory. */
export interface Footprint {
  /** These two are for each thread. */
  arenaBytes: number;
  summaryLength: number;
  /** Of the batches in a round, no more than this many threads can each take one. */
  batches: number;
  team?: {
    sharedBytes: number;
    /** The most threads that one batch keeps busy, and the most that can work on it at all. */
    busyThreads: number;
    mostThreads: number;
    annexes?: Annexes;
  };
  /** The error for work that does not fit. `need` goes on from "needs". */
  refusal?(need: string): InputError;
}

/** Summaries that a thread may have written before the first of them is read. */
export const SLOTS = 4;

/** A thread's place in the team that works on one batch. Member 0 leads. */
export interface TeamPlace {
  member: number;
  size: number;
  /** Byte offsets of the team's control block, and of what its members share. */
  control: number;
  shared: number;
  /** The same in each annex, and the thread's arena there. */
  annex?: { shared: number; arena: Arena };
}

/** One thread's share, as byte offsets. */
export interface Share {
  /** One 32-bit word for each slot: its batch's ticket plus 1 from when a summary is written until it is read, else 0. */
  flags: number;
  slots: number;
  summaryLength: number;
  arena: Arena;
  team?: TeamPlace;
}

export const isHelper = ({ team }: Share): boolean => (team?.member ?? 0) > 0;

export interface MemoryMap {
  /** A 32-bit count of the batches claimed so far. */
  tickets: number;
  shares: Share[];
  bytes: number;
  /** The size of each annex, and the most of the machine's memory that it all takes. */
  annexBytes: number[];
  usedBytes: number;
}

const LINE = 64;
const aligned = (bytes: number): number => Math.ceil(bytes / LINE) * LINE;

/** What a thread takes outside the kernel's memory: its JavaScript heap and stack. */
export const THREAD_BYTES = 16e6;

/**
 * Has fewer shares than `threads` where no more fit, in the kernel's memory or in the machine's `freeBytes`. Where those are not
 * known, as in a browser, there are no annexes.
 */
export function mapMemory(
  {
    arenaBytes,
    summaryLength,
    batches,
    team,
    refusal = (need) => new InputError(`This run needs ${need}.`),
  }: Footprint,
  threads: number,
  freeBytes?: number,
): MemoryMap {
  const tickets = aligned(HEAP_BASE);
  const [control, controlBytes] = [tickets + LINE, aligned(4 * CONTROL_WORDS)];
  const teamBytes = team ? controlBytes + aligned(team.sharedBytes) : 0;
  const slotBytes = aligned(SLOTS * summaryLength * Float64Array.BYTES_PER_ELEMENT);
  const shareBytes = LINE + slotBytes + aligned(arenaBytes);
  const annexes = team?.annexes ?? { count: 0, sharedBytes: 0, usedBytes: 0 };
  const firstAnnexArena = tickets + aligned(annexes.sharedBytes);
  const usedByTeam = teamBytes + annexes.usedBytes;
  const usedByThread = shareBytes + annexes.count * aligned(arenaBytes);
  function howManyFit(shared: number, each: number, room: number, wording: string): number {
    if (shared + each <= room) return Math.floor((room - shared) / each);
    const [needed, most] = [shared + each, Math.max(room, 0)].map((size) => Math.round(size / 1e6));
    throw refusal(`${needed} MB ${wording} ${most} MB`);
  }
  const inKernel = (shared: number, each: number): number =>
    howManyFit(shared, each, MAX_MEMORY_BYTES - control, 'of kernel memory, and the limit is');
  const count = Math.min(
    threads,
    team?.mostThreads ?? batches,
    inKernel(freeBytes === undefined ? usedByTeam : teamBytes, shareBytes),
    howManyFit(
      usedByTeam,
      usedByThread + THREAD_BYTES,
      freeBytes ?? Infinity,
      'of memory on one thread, and this machine has room for',
    ),
    inKernel(firstAnnexArena, aligned(arenaBytes) || 1),
  );
  const shares = Array.from({ length: count }, (_, member) => {
    const flags = control + teamBytes + member * shareBytes;
    const arena = { offset: flags + LINE + slotBytes, bytes: aligned(arenaBytes) };
    const annex = { shared: tickets, arena: { offset: firstAnnexArena + member * arena.bytes, bytes: arena.bytes } };
    const place = team && {
      member,
      size: count,
      control,
      shared: control + controlBytes,
      ...(team.annexes && { annex }),
    };
    return { flags, slots: flags + LINE, summaryLength, arena, team: place };
  });
  return {
    tickets,
    shares,
    bytes: control + teamBytes + count * shareBytes,
    annexBytes: new Array<number>(annexes.count).fill(firstAnnexArena + count * aligned(arenaBytes)),
    usedBytes: control + usedByTeam + count * usedByThread,
  };
}

export const createMemories = ({ bytes, annexBytes }: MemoryMap) => ({
  memory: createMemory(bytes),
  annexes: annexBytes.map((own) => createMemory(own)),
});

/** Threads share a batch for as long as it keeps them busy. Only then do they take several at once, each in a memory of its own. */
function mapTeams(footprint: Footprint, busyThreads: number, threads: number, freeBytes: number): MemoryMap[] {
  const { usedBytes, shares } = mapMemory(footprint, Math.min(threads, busyThreads), freeBytes);
  const fitting = Math.floor(freeBytes / (usedBytes + shares.length * THREAD_BYTES));
  const teams = Math.max(Math.min(Math.ceil(threads / shares.length), footprint.batches, fitting), 1);
  return Array.from({ length: teams }, (_, team) =>
    mapMemory(footprint, Math.ceil((threads - team) / teams), freeBytes / teams),
  );
}

/** As many memories as `threads` need, so that only `freeBytes` limits their number. The first memory's counter is used. */
export function mapMemories(footprint: Footprint, threads: number, freeBytes = Infinity): MemoryMap[] {
  if (footprint.team) return mapTeams(footprint, footprint.team.busyThreads, threads, freeBytes);
  const [{ bytes }, maps] = [mapMemory(footprint, 1, freeBytes), [] as MemoryMap[]];
  let left = Math.max(Math.min(threads, footprint.batches, Math.floor(freeBytes / (bytes + THREAD_BYTES))), 1);
  for (; left > 0; left -= maps.at(-1)!.shares.length) maps.push(mapMemory(footprint, left));
  return maps;
}

export const threadsOf = (maps: readonly MemoryMap[]): number =>
  maps.reduce((sum, { shares }) => sum + shares.length, 0);

export function viewShare({ buffer }: WebAssembly.Memory, { flags, slots, summaryLength }: Share) {
  const slotAt = (slot: number) => new Float64Array(buffer, slots + slot * summaryLength * 8, summaryLength);
  return { flags: new Int32Array(buffer, flags, SLOTS), slots: Array.from({ length: SLOTS }, (_, at) => slotAt(at)) };
}
