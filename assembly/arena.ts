// Shares out the scratch memory that the host gives. The kernel allocates in no other way.
import { List } from './list';
import { COMPLEX_BYTES } from './math/complex';
import { VECTOR_BYTES } from './math/lanes';

const ALIGNMENT = 64;

/** The struct that an arena creates first lies this far from its start. */
export const FIRST_STRUCT = ALIGNMENT;

/**
 * A stack. Each stage takes its structs and rows above those of the stage before it, and setting `top` back frees them.
 * A function named `create…` only takes memory and fills in structs. It never touches a row, so the same function can
 * measure a job that is too large to run.
 */
@unmanaged export class Arena {
  top: i64;
  /** While a job is measured, its rows do not exist, and its structs are put here and up to `sizingEnd`. Otherwise 0. */
  sizingTop: i32;
  sizingEnd: i32;

  /** Room for `count` things of `bytes` each. */
  take(count: i64, bytes: i64): i32 {
    const address = <i32>this.top;
    this.top += (count * bytes + ALIGNMENT - 1) & ~(ALIGNMENT - 1);
    return address;
  }


  @inline vectors(count: i64): i32 {
    return this.take(count, VECTOR_BYTES);
  }


  @inline complexes(count: i64): i32 {
    return this.take(count, COMPLEX_BYTES);
  }

  /** A struct whose fields are all zero. */
  @inline create<T>(): T {
    return changetype<T>(this.takeZeroed(offsetof<T>()));
  }


  @inline createList<T>(length: i32): List<T> {
    const list = changetype<List<T>>(this.takeZeroed(8 + 8 * length));
    list.length = length;
    return list;
  }

  private takeZeroed(bytes: i32): i32 {
    let address = this.take(1, bytes);
    if (this.sizingTop) {
      address = this.sizingTop;
      this.sizingTop += (bytes + 7) & ~7;
      if (this.sizingTop > this.sizingEnd) unreachable();
    }
    for (let offset = 0; offset < bytes; offset += 8) store<i64>(address + offset, 0);
    return address;
  }
}

/** Starts an arena at an address, where its own struct is put. To measure a job, `sizingBytes` is the room there is. */
export function openArena(address: i32, sizingBytes: i32): Arena {
  const arena = changetype<Arena>(address);
  arena.top = address + ALIGNMENT;
  arena.sizingTop = sizingBytes ? address + ALIGNMENT : 0;
  arena.sizingEnd = address + sizingBytes;
  return arena;
}
