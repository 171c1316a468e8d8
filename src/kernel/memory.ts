// The one memory that a run's kernels share. A kernel never allocates: the host gives each instance an arena.
import { InputError } from '../errors.js';

const PAGE_BYTES = 65536;

/** Below this lie the kernel's constants. */
export const HEAP_BASE = PAGE_BYTES;

/** Addresses stay positive as 32-bit integers. */
export const MAX_MEMORY_BYTES = 2 ** 31 - PAGE_BYTES;

/** Enough for the kernel's structs while it measures a job with the most sectors that a scenario may have. */
export const SIZING_BYTES = 12 << 20;

/** It starts at a multiple of 64 bytes, at or above `HEAP_BASE`. */
export interface Arena {
  offset: number;
  bytes: number;
}

export function createMemory(bytes: number): WebAssembly.Memory {
  const pages = Math.max(1, Math.ceil(bytes / PAGE_BYTES));
  return new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
}

/** A memory that starts at one page. */
export function createGrowingMemory(): WebAssembly.Memory {
  return new WebAssembly.Memory({ initial: 1, maximum: MAX_MEMORY_BYTES / PAGE_BYTES, shared: true });
}

export function growTo(memory: WebAssembly.Memory, bytes: number): void {
  if (bytes > MAX_MEMORY_BYTES) {
    const [needed, most] = [bytes, MAX_MEMORY_BYTES].map((size) => Math.round(size / 1e6));
    throw new InputError(
      `A snapshot needs ${needed} MB, and the limit is ${most} MB. Take fewer sectors, antennas or sub-bands.`,
    );
  }
  if (bytes > memory.buffer.byteLength) memory.grow(Math.ceil((bytes - memory.buffer.byteLength) / PAGE_BYTES));
}
