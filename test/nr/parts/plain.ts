// What the parts of a drop need to run alone, with no channel and no shared memory.
import seedrandom from 'seedrandom';

export const ARRAYS = { take: (length) => new Float64Array(length) };

export const sum = (values) => values.reduce((total, value) => total + value, 0);

export const range = (count) => Array.from({ length: count }, (_, index) => index);

export const uniforms = (seed) => seedrandom(seed);

/** By Simpson's rule. */
export function normalCdf(x) {
  const terms = range(401).map((k) => (k % 400 === 0 ? 1 : 2 + 2 * (k % 2)) * Math.exp(-(((k * x) / 400) ** 2) / 2));
  return 0.5 + (sum(terms) * x) / 1200 / Math.sqrt(2 * Math.PI);
}

/** One layer on one of two RBGs. */
export const allocationAt = (sinrDb, elements = 500) => ({
  ...{ count: 1, sinrs: [10 ** (sinrDb / 10)], elements: [elements], totalElements: elements },
  ...{ prbs: 4, rbgs: 1, ranks: [0, 1] },
});

/** It is told of packets, and keeps a line for each. */
export function packetLog() {
  const lines = [];
  return {
    lines,
    packetOffered: (user, { arrivalSlot }, isDropped) =>
      lines.push([isDropped ? 'dropped' : 'offered', user, arrivalSlot]),
    packetFinished: (user, { arrivalSlot }, slot) => lines.push(['finished', user, arrivalSlot, slot]),
    packetLost: (user, { arrivalSlot }, bits) => lines.push(['lost', user, arrivalSlot, bits]),
  };
}
