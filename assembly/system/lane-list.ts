// A list of rows in which each lane has entries of its own, with no gaps. Past a lane's last entry its rows are zero.
import { Arena } from '../arena';
import { VECTOR_BYTES, add, anywhere, at, fill, isSame, mul, set, splat } from '../math/lanes';
import { copyWhere } from './algebra';


@unmanaged export class LaneList {
  rows: i32;
  rowBytes: i32;
  /** Each entry also has a few vectors of notes. */
  notes: i32;
  noteCount: i32;
  /** A vector: each lane's number of entries. Then the most in any lane. */
  counts: i32;
  length: i32;


  @inline row(index: i32): i32 {
    return this.rows + index * this.rowBytes;
  }


  @inline notesOf(index: i32): i32 {
    return this.notes + index * this.noteCount * VECTOR_BYTES;
  }
}

export function createLaneList(arena: Arena, capacity: i32, rowBytes: i32, noteCount: i32): LaneList {
  const list = arena.create<LaneList>();
  list.rows = arena.take(capacity, rowBytes);
  list.rowBytes = rowBytes;
  list.notes = arena.vectors(<i64>capacity * noteCount);
  list.noteCount = noteCount;
  list.counts = arena.vectors(1);
  return list;
}

export function clearList<V>(list: LaneList): void {
  list.length = 0;
  set(list.counts, 0, splat<V>(0));
}

/** Adds an entry in the lanes of a flag. */
export function appendWhere<V>(list: LaneList, flag: V, row: i32, notes: i32): void {
  const counts = at<V>(list.counts),
    vectors = list.rowBytes / VECTOR_BYTES;
  for (let index = 0, last = list.length; index <= last; index++) {
    const isHere = mul(flag, isSame(counts, splat<V>(index)));
    if (!anywhere(isHere)) continue;
    if (index == last) {
      fill(list.row(index), vectors, splat<V>(0));
      fill(list.notesOf(index), list.noteCount, splat<V>(0));
      list.length++;
    }
    copyWhere(isHere, list.row(index), row, vectors);
    copyWhere(isHere, list.notesOf(index), notes, list.noteCount);
  }
  set(list.counts, 0, add(counts, flag));
}
