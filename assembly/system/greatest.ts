// Takes the greatest of some doubles that are not negative, one after another.
import { TIE_FACTOR } from '../generated/blocks';
import { readDouble, writeDouble } from '../list';

/** The place of the greatest of some doubles. It is then marked as taken, by making it negative. */
export function takeGreatest(values: i32, count: i32): i32 {
  let best = 0,
    toBeat: f64 = -1;
  for (let index = 0; index < count; index++) {
    const value = readDouble(values, index);
    if (value <= toBeat) continue;
    best = index;
    toBeat = value * TIE_FACTOR;
  }
  writeDouble(values, best, -1 - readDouble(values, best));
  return best;
}


@inline export function isTaken(values: i32, index: i32): bool {
  return readDouble(values, index) <= -1;
}
