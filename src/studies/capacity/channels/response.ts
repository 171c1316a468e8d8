// From exported taps to each sub-band's channel H(s) and covariance R(s) (equation 4.2 of the thesis).
import { cosDeg, sinDeg } from '../../../math/portable-math.js';

interface Taps {
  /** [sector, path, rx, tx] */
  taps: { shape: readonly number[]; data: Float64Array };
  delays: Float64Array;
  /** Evenly spaced. */
  frequencies: Float64Array;
}

/** Each path's phasor at each sub-band, as [subband, path]. */
function phasorsOf(delays: number[], frequencies: Float64Array): Float64Array {
  const stepHz = (frequencies[1] ?? frequencies[0]) - frequencies[0];
  const phasors = new Float64Array(2 * frequencies.length * delays.length);
  delays.forEach((delay, path) => {
    const [firstDeg, stepDeg] = [-360 * frequencies[0] * delay, -360 * stepHz * delay];
    const [stepRe, stepIm] = [cosDeg(stepDeg), sinDeg(stepDeg)];
    let [re, im] = [cosDeg(firstDeg), sinDeg(firstDeg)];
    for (let at = 2 * path; at < phasors.length; at += 2 * delays.length) {
      phasors[at] = re;
      phasors[at + 1] = im;
      const turned = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = turned;
    }
  });
  return phasors;
}

/** Writes one entry of every sub-band's matrix, which are `step` apart, from that entry of each path. */
function sumPaths(entries: Float64Array, phasors: Float64Array, out: Float64Array, first: number, step: number): void {
  for (let to = first, at = 0; to < out.length; to += step) {
    let re = 0;
    let im = 0;
    for (let from = 0; from < entries.length; from += 2, at += 2) {
      const entryRe = entries[from];
      const entryIm = entries[from + 1];
      const cos = phasors[at];
      const sin = phasors[at + 1];
      re += entryRe * cos - entryIm * sin;
      im += entryRe * sin + entryIm * cos;
    }
    out[to] = re;
    out[to + 1] = im;
  }
}

/** Writes one sector's [subband, rx, tx]. */
export function transform(
  { taps: { shape, data }, delays, frequencies }: Taps,
  sector: number,
  out: Float64Array,
): void {
  const size = 2 * shape[2] * shape[3];
  // Unused paths, and sectors that do not send, would add only zeros.
  const paths = Array.from({ length: shape[1] }, (_, path) => sector * shape[1] + path).filter((path) =>
    data.subarray(path * size, (path + 1) * size).some((part) => part !== 0),
  );
  const phasors = phasorsOf(
    paths.map((path) => delays[path]),
    frequencies,
  );
  const entries = new Float64Array(2 * paths.length);
  for (let entry = 0; entry < size; entry += 2) {
    for (let path = 0; path < paths.length; path++) {
      entries[2 * path] = data[paths[path] * size + entry];
      entries[2 * path + 1] = data[paths[path] * size + entry + 1];
    }
    sumPaths(entries, phasors, out, entry, size);
  }
}

/** Adds H H* / tx in each sub-band. */
function addInterference(covariance: Float64Array, channel: Float64Array, rx: number, tx: number): void {
  for (let row = 0, to = 0; to < covariance.length; row++) {
    const firstRow = row - (row % rx);
    for (let column = firstRow; column < firstRow + rx; column++, to += 2) {
      for (let own = 2 * row * tx, other = 2 * column * tx; own < 2 * (row + 1) * tx; own += 2, other += 2) {
        covariance[to] += (channel[own] * channel[other] + channel[own + 1] * channel[other + 1]) / tx;
        covariance[to + 1] += (channel[own + 1] * channel[other] - channel[own] * channel[other + 1]) / tx;
      }
    }
  }
}

export function responseOf(given: Taps & { serving: number }) {
  const [[sectors, , rx, tx], subbands] = [given.taps.shape, given.frequencies.length];
  const [channel, covariance] = [tx, rx].map((columns) => new Float64Array(2 * subbands * rx * columns));
  for (let row = 0; row < subbands * rx; row++) covariance[2 * (row * rx + (row % rx))] = 1;
  for (let sector = 0; sector < sectors; sector++) {
    if (sector === given.serving) continue;
    transform(given, sector, channel);
    addInterference(covariance, channel, rx, tx);
  }
  transform(given, given.serving, channel);
  return {
    channel: { shape: [subbands, rx, tx], data: channel },
    covariance: { shape: [subbands, rx, rx], data: covariance },
  };
}
