// How a run shares out the kernel's memory: a ticket counter, then for each thread its flags, slots and arena.
import { InputError } from '../errors.js';
import { HEAP_BASE, MAX_MEMORY_BYTES, type Arena } from '../kernel/memory.js';
import type { Footprint } from './compute.js';

/** Summaries that a thread may have written before the first of them is read. */
export const SLOTS = 4;

/** One thread's share, as byte offsets. */
export interface Share {
  /** One 32-bit word for each slot: its batch's ticket plus 1 from when a summary is written until it is read, else 0. */
  flags: number;
  slots: number;
  summaryLength: number;
  arena: Arena;
}

export interface MemoryMap {
  /** A 32-bit count of the batches claimed so far. */
  tickets: number;
  shares: Share[];
  bytes: number;
}

const LINE = 64;
const aligned = (bytes: number): number => Math.ceil(bytes / LINE) * LINE;

/** What a thread takes outside the kernel's memory: its JavaScript heap and stack. */
export const THREAD_BYTES = 16e6;

function howManyFit(bytes: number, room: number, wording: string): number {
  if (bytes <= room) return Math.floor(room / bytes);
  const [needed, most] = [bytes, Math.max(room, 0)].map((size) => Math.round(size / 1e6));
  throw new InputError(`This run needs ${needed} MB ${wording} ${most} MB. Take fewer points, antennas or sub-bands.`);
}

/** Has fewer shares than `threads` where no more fit, in the kernel's memory or in the machine's `freeBytes`. */
export function mapMemory({ arenaBytes, summaryLength }: Footprint, threads: number, freeBytes = Infinity): MemoryMap {
  const tickets = aligned(HEAP_BASE);
  const slotBytes = aligned(SLOTS * summaryLength * Float64Array.BYTES_PER_ELEMENT);
  const shareBytes = LINE + slotBytes + aligned(arenaBytes);
  const count = Math.min(
    threads,
    howManyFit(shareBytes, MAX_MEMORY_BYTES - tickets - LINE, 'of kernel memory, and the limit is'),
    howManyFit(shareBytes + THREAD_BYTES, freeBytes, 'of memory on one thread, and this machine has room for'),
  );
  const shares = Array.from({ length: count }, (_, thread) => {
    const flags = tickets + LINE + thread * shareBytes;
    const arena = { offset: flags + LINE + slotBytes, bytes: aligned(arenaBytes) };
    return { flags, slots: flags + LINE, summaryLength, arena };
  });
  return { tickets, shares, bytes: tickets + LINE + count * shareBytes };
}

/** As many memories as `threads` need, so that only `freeBytes` limits their number. The first memory's counter is used. */
export function mapMemories(footprint: Footprint, threads: number, freeBytes = Infinity): MemoryMap[] {
  const [{ bytes }, maps] = [mapMemory(footprint, 1, freeBytes), [] as MemoryMap[]];
  let left = Math.max(Math.min(threads, Math.floor(freeBytes / (bytes + THREAD_BYTES))), 1);
  for (; left > 0; left -= maps.at(-1)!.shares.length) maps.push(mapMemory(footprint, left));
  return maps;
}

export const threadsOf = (maps: readonly MemoryMap[]): number =>
  maps.reduce((sum, { shares }) => sum + shares.length, 0);

export function viewShare({ buffer }: WebAssembly.Memory, { flags, slots, summaryLength }: Share) {
  const slotAt = (slot: number) => new Float64Array(buffer, slots + slot * summaryLength * 8, summaryLength);
  return { flags: new Int32Array(buffer, flags, SLOTS), slots: Array.from({ length: SLOTS }, (_, at) => slotAt(at)) };
}
