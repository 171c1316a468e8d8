// What native code can do, or has to, that WebAssembly does not. Only the native kernel imports these. native/ has them.

declare function poll(): void;
declare function prefetch(address: i32): void;
export declare function transpose(targets: i32, offset: i32, from: i32, step: i32): void;
declare function useHugePages(address: i32, bytes: i32): void;

/** Ends the present call if its thread has been told to stop. WebAssembly can be stopped from outside at any time. */
@inline export function allowStop(): void {
  if (NATIVE) poll();
}

const CACHE_LINE_BYTES = 64;

/** Asks for a complex number to be brought into the cache. Any address will do, and no result depends on it. */
@inline export function fetchAhead(address: i32): void {
  if (NATIVE) prefetch(address);
  if (NATIVE && 8 * LANES > CACHE_LINE_BYTES) prefetch(address + CACHE_LINE_BYTES);
}

/** Tells the system that some memory is large and read again and again. */
@inline export function expectStreaming(address: i32, bytes: i32): void {
  if (NATIVE) useHugePages(address, bytes);
}
