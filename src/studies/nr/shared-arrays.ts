// Where the parts of a drop keep their state. Every thread builds its own parts on the same memory, in the same order, so a
// part's constructor only takes its arrays and never writes them.

export interface ArraySource {
  take(length: number): Float64Array;
}

/** For parts that only one thread sees. */
export const OWN_ARRAYS: ArraySource = { take: (length) => new Float64Array(length) };

const CACHE_LINE_BYTES = 64;

/** Hands out arrays of doubles, one after another. Without a buffer it only counts their bytes. */
export class SharedArrays implements ArraySource {
  bytes = 0;

  constructor(
    private readonly buffer?: ArrayBufferLike,
    private readonly offset = 0,
  ) {}

  take(length: number): Float64Array {
    const start = this.offset + this.bytes;
    this.bytes += Math.ceil((8 * length) / CACHE_LINE_BYTES) * CACHE_LINE_BYTES;
    return this.buffer ? new Float64Array(this.buffer, start, length) : new Float64Array(0);
  }

  clear(): void {
    new Float64Array(this.buffer!, this.offset, this.bytes / 8).fill(0);
  }
}
