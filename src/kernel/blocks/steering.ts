// How the kernel finds each ray's phase at every position of an array, for assembly/taps/steering.ts and ray-sum.ts.
import { slantsOf, type Antenna, type Offset } from '../../radio/model/antenna.js';
import { block, int, list, optional, real, reals, type FieldsOf } from '../bridge/declare.js';

/** In wavelengths, in the array's own frame. */
export const OffsetBlock = block('OffsetBlock', reals('along', 'left', 'up'));

export const offsetFields = ([along, left, up]: Offset) => ({ along, left, up });

/** A row holds each ray's phase over one offset. It is computed from that offset, or else as the product of two earlier rows. */
const SteeringRowBlock = block('SteeringRowBlock', {
  offset: optional(OffsetBlock),
  firstFactor: int,
  secondFactor: int,
});

export const SteeringBlock = block('SteeringBlock', {
  rows: list(SteeringRowBlock),
  /**
   * Each has the row of its offset from the centre, or −1 at the centre itself. One of two opposite positions stands for
   * both. Otherwise `opposite` is the position's own number.
   */
  positions: list(block('PositionBlock', { number: int, opposite: int, row: int })),
  /** The row of the centre's offset from the first position, or −1 if they are one place. */
  firstToCentreRow: int,
  /** If the array is two ports, the second straight to the left of the first, their spacing. Otherwise 0. */
  pairSpacing: real,
});

const NO_ROW = -1;
/** Only this many of the first rows are tried as the two parts of a step that leads to a new offset. */
const STEP_CANDIDATES = 4;

const plus = (a: Offset, b: Offset, sign = 1) => a.map((part, axis) => part + sign * b[axis]) as Offset;
const keyOf = (offset: Offset): string => offset.map((part) => Math.round(part * 1e10) + 0).join();
const squaredLength = (offset: Offset): number => offset.reduce((total, part) => total + part * part, 0);

/** Collects rows, making each the product of earlier ones where it can, since a product costs a third of a new phasor. */
function createRows() {
  const rows: (FieldsOf<typeof SteeringRowBlock> & { total: Offset })[] = [];
  const numbers = new Map([[keyOf([0, 0, 0]), NO_ROW]]);
  const add = (total: Offset, factors?: [number, number]): number => {
    const [firstFactor, secondFactor] = factors ?? [NO_ROW, NO_ROW];
    numbers.set(keyOf(total), rows.length);
    return rows.push({ total, offset: factors ? undefined : offsetFields(total), firstFactor, secondFactor }) - 1;
  };
  const rowBefore = (offset: Offset, step: Offset): number => numbers.get(keyOf(plus(offset, step, -1))) ?? NO_ROW;

  function rowOf(offset: Offset): number {
    const known = numbers.get(keyOf(offset));
    if (known !== undefined) return known;
    const last = rows.findLastIndex(({ total }) => rowBefore(offset, total) !== NO_ROW);
    if (last !== NO_ROW) return add(offset, [last, rowBefore(offset, rows[last].total)]);
    const candidates = rows.slice(0, STEP_CANDIDATES);
    for (const [i, first] of candidates.entries()) {
      for (const [j, second] of candidates.entries()) {
        const step = plus(first.total, second.total);
        const before = rowBefore(offset, step);
        if (before !== NO_ROW) return add(offset, [before, add(step, [i, j])]);
      }
    }
    return add(offset);
  }
  return { rows, rowOf };
}

/** The centre of an array that is the same when turned about that point, and each position's opposite. */
function symmetryOf(positions: readonly Offset[]): { centre: Offset; opposites: number[] } | undefined {
  const centre = positions
    .reduce((total, position) => plus(total, position))
    .map((part) => part / positions.length) as Offset;
  const numbers = new Map(positions.map((position, number) => [keyOf(plus(position, centre, -1)), number]));
  const opposites = positions.map((position) => numbers.get(keyOf(plus(centre, position, -1))) ?? NO_ROW);
  return opposites.every((opposite, number) => opposites[opposite] === number) ? { centre, opposites } : undefined;
}

/** A sector's offsets are from its centre if it has one. A mobile's are from its first position. */
export function steeringFields(antenna: Antenna, end: 'bs' | 'ms'): FieldsOf<typeof SteeringBlock> {
  const [{ positions }, { rows, rowOf }] = [antenna, createRows()];
  const symmetry = end === 'bs' ? symmetryOf(positions) : undefined;
  const centre = symmetry?.centre ?? positions[0];
  // The last of two opposite positions is kept. The one opposite the first lies as far from the centre as that does.
  const kept = positions
    .map((position, number) => ({
      number,
      opposite: symmetry?.opposites[number] ?? number,
      offset: plus(position, centre, -1),
    }))
    .filter(({ number, opposite }) => number >= opposite)
    .sort((a, b) => squaredLength(a.offset) - squaredLength(b.offset));
  const isPair =
    positions.length === 2 && slantsOf(antenna).length === 1 && positions[1][0] === 0 && positions[1][2] === 0;
  return {
    positions: kept.map(({ number, opposite, offset }) => ({ number, opposite, row: rowOf(offset) })),
    firstToCentreRow: rowOf(plus(centre, positions[0], -1)),
    rows,
    pairSpacing: isPair && rows.length > 0 ? positions[1][1] : 0,
  };
}
