// The precoders of TS 38.214, 5.2.2.2.1, codebook mode 1, written out from its tables.
import { expect, test } from 'vitest';
import { feedbackCodebook } from '../../src/radio/model/codebook.js';
import { setupOf } from '../support/engine.js';

const O = 4;
const upTo = (count) => Array.from({ length: count }, (_, index) => index);
const pairs = (text) => text.split(' ').map((pair) => [...pair].map(Number));

/** For each choice of i₁,₃, the offsets of the beams from the first, in units of O₁ and O₂. */
function beamChoices(rank, n1, n2) {
  const withFirst = (text) => pairs(text).map((second) => [[0, 0], second]);
  if (rank === 1) return [[[0, 0]]];
  if (rank === 2)
    return withFirst(n2 === 1 ? (n1 === 2 ? '00 10' : '00 10 20 30') : n1 === n2 ? '00 10 01 11' : '00 10 01 20');
  if (rank <= 4) {
    const table = { 21: '10', 41: '10 20 30', 61: '10 20 30 40', 22: '10 01 11', 32: '10 01 11 20' };
    return withFirst(table[`${n1}${n2}`]);
  }
  if (rank <= 6) return [pairs(n2 > 1 ? '00 10 11' : '00 10 20')];
  return [pairs(n2 > 1 ? '00 10 01 11' : '00 10 20 30')];
}

/** Each column of W, as its beam and the factor on the second polarisation. */
const COLUMNS = {
  1: '0+φ',
  2: '0+φ 1-φ',
  3: '0+φ 1+φ 0-φ',
  4: '0+φ 1+φ 0-φ 1-φ',
  5: '0+φ 0-φ 1+1 1-1 2+1',
  6: '0+φ 0-φ 1+φ 1-φ 2+1 2-1',
  7: '0+φ 0-φ 1+φ 2+1 2-1 3+1 3-1',
  8: '0+φ 0-φ 1+φ 1-φ 2+1 2-1 3+1 3-1',
};

/** Each precoder as its columns' (l, m, quarter turns), in no particular order. */
function standardWords(rank, n1, n2) {
  const [ls, ms] = [O * n1, n2 > 1 ? O * n2 : 1];
  const firstLs = rank >= 7 && n1 === 4 && n2 === 1 ? ls / 2 : ls;
  const firstMs = rank >= 7 && n1 > 2 && n2 === 2 ? ms / 2 : ms;
  const words = [];
  for (const l of upTo(firstLs))
    for (const m of upTo(firstMs))
      for (const beams of beamChoices(rank, n1, n2))
        for (const n of upTo(rank === 1 ? 4 : 2)) {
          const columns = COLUMNS[rank].split(' ').map(([beam, sign, factor]) => {
            const [k1, k2] = beams[beam];
            return [
              (l + O * k1) % ls,
              (m + O * k2) % ms,
              ((factor === 'φ' ? n : 0) + (sign === '-' ? 2 : 0)) % 4,
            ].join();
          });
          words.push(columns.sort().join(' '));
        }
  return words.sort();
}

test.each([
  [2, 1],
  [2, 2],
  [4, 1],
  [3, 2],
  [6, 1],
  [4, 2],
  [8, 1],
  [4, 3],
  [6, 2],
  [12, 1],
  [4, 4],
  [8, 2],
  [16, 1],
])("a panel of %i × %i has the standard's precoders", (n1, n2) => {
  const bs = { antennas: 2 * n1 * n2, rows: n2, polarisation: 'cross' };
  const setup = setupOf({ environment: '38.901-uma', bs, ms: { antennas: 8 } });
  const { column, columnCount, ranks } = feedbackCodebook(setup);
  const columns = Array.from({ length: columnCount }, (_, index) => column(index));
  // A column's indices are read back from the phase steps between its entries.
  const { positions } = setup.bs;
  const [ys, zs] = [1, 2].map((axis) => [...new Set(positions.map((own) => own[axis]))].sort((a, b) => a - b));
  const portAt = (column, row) => 2 * positions.findIndex(([, y, z]) => y === ys[column] && z === zs[row]);
  const indicesOf = (column) => {
    const turns = (port) => Math.atan2(column[2 * port + 1], column[2 * port]) / (2 * Math.PI);
    const step = (port, count) => (Math.round((turns(port) - turns(portAt(0, 0))) * count) + 2 * count) % count;
    return [step(portAt(1, 0), O * n1), n2 > 1 ? step(portAt(0, 1), O * n2) : 0, step(portAt(0, 0) + 1, 4)].join();
  };
  const indices = columns.map(indicesOf);
  expect(ranks).toHaveLength(Math.min(8, bs.antennas));
  ranks.forEach((words, index) => {
    // From 16 ports on, ranks 3 and 4 have another form, which the manual says is left out.
    if (bs.antennas >= 16 && (index === 2 || index === 3)) return;
    const found = words.map((word) =>
      word
        .map((column) => indices[column])
        .sort()
        .join(' '),
    );
    expect(found.sort(), `rank ${index + 1}`).toEqual(standardWords(index + 1, n1, n2));
  });
});
