// A sector's or a cluster's precoders, from the reported rows of the layers that it has chosen.
import { conjugateTranspose, multiply, type Complex } from '../../../../math/complex-matrix.js';
import { identity, inverse, scaled, type Matrix } from '../../../../radio/reference/algebra.js';
import { range, sum } from '../../../../radio/reference/link.js';
import { servesOwnUsers, ZF_LOADING } from '../../system-setup.js';
import { fromRows, loadedGram, memberPart, powerOf, rowsOf, withLength, type DropState } from './state.js';

/** The rows of (H H* + α I)⁻¹ H, which are the conjugates of the precoders. */
function inverted({ system: { precoder }, shape }: DropState, rows: Complex[][]): Complex[][] {
  const channel = fromRows(rows);
  const loading = precoder === 'zf' ? ZF_LOADING : Math.max(rows.length / shape.members, 1);
  return rowsOf(
    multiply(inverse(precoder === 'single-user' ? identity(rows.length) : loadedGram(channel, loading)), channel),
  );
}

/** Each member inverts its own part of all the rows, and shares its power among its own users' layers. */
function byMember(state: DropState, rows: Complex[][], users: number[]): Complex[][] {
  const parts = range(state.shape.members).map((member) => {
    const isOwn = users.map((user) => state.exchange.homeMembers[user] === member);
    const amplitude = 1 / Math.sqrt(isOwn.filter(Boolean).length);
    return inverted(
      state,
      rows.map((row) => memberPart(state, row, member)),
    ).map((row, layer) => withLength(row, isOwn[layer] ? amplitude : 0));
  });
  return rows.map((_, layer) => parts.flatMap((part) => part[layer]));
}

/** Divides each layer by the mean load of the members that carry it, and then all by the greatest load. A lone sector's then have equal powers. */
function withinLimits(state: DropState, units: Complex[][]): Complex[][] {
  const members = range(state.shape.members);
  const loadsOf = (rows: Complex[][]) =>
    members.map((member) => sum(rows.map((row) => powerOf(memberPart(state, row, member)))));
  const loads = loadsOf(units);
  const levelled = units.map((row) =>
    withLength(
      row,
      1 / Math.sqrt(sum(members.map((member) => loads[member] * powerOf(memberPart(state, row, member))))),
    ),
  );
  const factor = 1 / Math.sqrt(Math.max(...loadsOf(levelled)) || 1);
  return levelled.map((row) => row.map((entry) => scaled(entry, factor)));
}

/** As columns. `users` has each row's. */
export function precodersFor(state: DropState, reported: Matrix, users: number[]): Matrix {
  const rows = rowsOf(reported).map((row) => (state.system.precoder === 'zf' ? withLength(row, 1) : row));
  const precoders = servesOwnUsers(state.system)
    ? byMember(state, rows, users)
    : withinLimits(
        state,
        inverted(state, rows).map((row) => withLength(row, 1)),
      );
  return conjugateTranspose(fromRows(precoders));
}
