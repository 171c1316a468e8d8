import { expect, test } from 'vitest';
import { resolveScenario } from '../../../src/scenario/resolve.js';
import { type1Codebook } from '../../../src/studies/nr/csi/type1.js';
import { uplinkCodebook } from '../../../src/studies/nr/csi/uplink-codebook.js';
import { toSystemSetup } from '../../../src/studies/nr/setup.js';
import { range, sum } from './plain.js';

/** |a* b|, of two columns with real and imaginary parts interleaved. */
function overlap(a, b) {
  const terms = range(a.length / 2).map((k) => [
    a[2 * k] * b[2 * k] + a[2 * k + 1] * b[2 * k + 1],
    a[2 * k] * b[2 * k + 1] - a[2 * k + 1] * b[2 * k],
  ]);
  return Math.hypot(sum(terms.map(([re]) => re)), sum(terms.map(([, im]) => im)));
}

test.each([
  [1, [1]],
  [2, [4, 3]],
  [4, [16, 16, 6, 5]],
])(
  "on %d ports the uplink's codebook has the standard's %j precoders at full power, with orthogonal layers",
  (ports, counts) => {
    const ranks = uplinkCodebook(ports, 4);
    expect(ranks.map((words) => new Set(words.map(String)).size)).toEqual(counts);
    ranks.forEach((words, index) => {
      for (const word of words) {
        const layers = range(index + 1).map((layer) => word.slice(2 * ports * layer, 2 * ports * (layer + 1)));
        expect(overlap(word, word)).toBeCloseTo(1, 12);
        layers.forEach((layer, place) =>
          layers.slice(0, place).forEach((other) => expect(overlap(layer, other)).toBeCloseTo(0, 12)),
        );
      }
    });
  },
);

test('a mobile with three ports has precoders of every rank, and none has a silent layer', () => {
  const ranks = uplinkCodebook(3, 3);
  expect(ranks.map((words) => words.length > 0)).toEqual([true, true, true]);
  for (const word of ranks[2])
    for (const layer of range(3)) expect(word.slice(6 * layer, 6 * layer + 6).some(Boolean)).toBe(true);
});

// Table 5.2.2.2.1-8 of TS 38.214, in the standard's order of ports: polarisation, then column, then row.
function printedWord([n1, n2], l, m, p, n) {
  const beam = range(n1 / 2).flatMap((column) =>
    range(n2).map((row) => (2 * l * column) / (4 * n1) + (n2 > 1 ? (m * row) / (4 * n2) : 0)),
  );
  const [theta, phi, minus] = [p / 8, n / 4, 1 / 2];
  const factors = [
    [0, theta, phi, phi + theta],
    [0, minus + theta, phi, minus + phi + theta],
    [0, theta, minus + phi, minus + phi + theta],
    [0, minus + theta, minus + phi, phi + theta],
  ];
  return factors.map((parts) => parts.flatMap((part) => beam.map((turns) => part + turns)));
}

test.each([
  [8, 1],
  [4, 2],
  [8, 2],
])("ranks 3 and 4 of Type I on %d columns and %d rows are the standard's form for 16 ports or more", (n1, n2) => {
  const bs = { antennas: 2 * n1 * n2, polarisation: 'cross', array: 'planar', rows: n2 };
  const system = toSystemSetup(resolveScenario({ bs, ms: { antennas: 4 }, nr: { csi: 'type1', maxRank: 4 } }));
  const { ranks, column } = type1Codebook(system);
  const { positions } = system.setup.bs;
  const placeAlong = (axis, position) =>
    [...new Set(positions.map((own) => own[axis]))].sort((a, b) => a - b).indexOf(position[axis]);
  const inOurOrder = (turns) =>
    positions.flatMap((position) =>
      [0, 1].flatMap((slant) => {
        const angle = 2 * Math.PI * turns[(slant * n1 + placeAlong(1, position)) * n2 + placeAlong(2, position)];
        return [Math.cos(angle), Math.sin(angle)].map((part) => part / Math.sqrt(bs.antennas));
      }),
    );
  for (const rank of [3, 4]) {
    const { words } = ranks[rank - 1];
    expect(words).toHaveLength(2 * n1 * (n2 > 1 ? 4 * n2 : 1) * 4 * 2);
    for (const [l, m, p, n] of [
      [0, 0, 0, 0],
      [5, 3, 3, 1],
      [2 * n1 - 1, 7, 2, 0],
    ]) {
      const printed = printedWord([n1, n2], l, m, p, n).map(inOurOrder);
      expect(
        words.filter((word) => word.every((index, layer) => overlap(column(index), printed[layer]) > 1 - 1e-9)),
      ).toHaveLength(1);
    }
  }
});
