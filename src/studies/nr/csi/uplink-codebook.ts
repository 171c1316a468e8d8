// The precoders of a fully coherent mobile (TS 38.211, tables 6.3.1.5-1 and -3 to -7), checked against NVIDIA's Sionna. Those that
// leave a port silent are left out, since they also leave its share of the power unused.
import { range } from 'd3-array';

/** A precoder is written as its layers, with a letter for each port: 1, j, n for −1, m for −j, or 0. */
const ENTRIES: Record<string, [number, number]> = { '1': [1, 0], j: [0, 1], n: [-1, 0], m: [0, -1], '0': [0, 0] };
const QUARTER_TURNS = '1jnm';

const turned = (...quarters: number[]): string => quarters.map((count) => QUARTER_TURNS[count % 4]).join('');

/** (1, a, b, ab), for a and b in quarter turns. */
const coherentLayer = (a: number, b: number): string => turned(0, a, b, a + b);

/** By ports, and then by rank from 1 on. */
const TABLES: Record<number, string[][]> = {
  1: [['1']],
  2: [
    ['11', '1n', '1j', '1m'],
    ['10 01', '11 1n', '1j 1m'],
  ],
  4: [
    range(4).flatMap((a) => range(4).map((b) => coherentLayer(a, b))),
    [
      ...['1010 010m', '1010 010j', '10m0 0101', '10m0 010n', '10n0 010m', '10n0 010j', '10j0 0101', '10j0 010n'],
      ...range(4).flatMap((a) => range(2).map((b) => `${coherentLayer(a, b)} ${coherentLayer(a, b + 2)}`)),
    ],
    ['1010 0100 0001', '10n0 0100 0001', '1111 1n1n 11nn', '11jj 1njm 11mm', '1n1n 1111 1nn1', '1njm 11jj 1nmj'],
    ['1000 0100 0010 0001', '1010 10n0 0101 010n', '10j0 10m0 010j 010m', '1111 1n1n 11nn 1nn1', '11jj 1njm 11mm 1nmj'],
  ],
};

/** Three ports, which those tables lack, take the first three of four. */
function tableOf(ports: number): string[][][] {
  const ranks = TABLES[ports] ?? TABLES[4].slice(0, ports);
  return ranks.map((words) =>
    [
      ...new Set(
        words.map((word) =>
          word
            .split(' ')
            .map((layer) => layer.slice(0, ports))
            .join(' '),
        ),
      ),
    ]
      .map((word) => word.split(' '))
      .filter((layers) => layers.every((layer) => /[^0]/.test(layer))),
  );
}

/** For each rank from 1 on, its precoders as (layer, port), with real and imaginary parts interleaved. Each has a power of 1. */
export const uplinkCodebook = (ports: number, maxRank: number): number[][][] =>
  tableOf(ports)
    .slice(0, maxRank)
    .map((words) =>
      words.map((layers) => {
        const letters = [...layers.join('')];
        const scale = 1 / Math.sqrt(letters.filter((letter) => letter !== '0').length);
        return letters.flatMap((letter) => ENTRIES[letter].map((part) => scale * part));
      }),
    );
