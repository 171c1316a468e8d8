// From exported taps to each sub-band's channel H(s) and covariance R(s) (equation 4.2 of the thesis).
import { cosDeg, sinDeg } from '../model/portable-math.js';

interface Taps {
  /** [sector, path, rx, tx] */
  taps: { shape: readonly number[]; data: Float64Array };
  delays: Float64Array;
  /** Evenly spaced. */
  frequencies: Float64Array;
  serving: number;
}

/** Writes one sector's [subband, rx, tx]. */
function transform({ taps: { shape, data }, delays, frequencies }: Taps, sector: number, out: Float64Array): void {
  const [paths, size] = [shape[1], 2 * shape[2] * shape[3]];
  const stepHz = (frequencies[1] ?? frequencies[0]) - frequencies[0];
  out.fill(0);
  for (let path = sector * paths; path < (sector + 1) * paths; path++) {
    const [firstDeg, stepDeg] = [-360 * frequencies[0] * delays[path], -360 * stepHz * delays[path]];
    const [stepRe, stepIm] = [cosDeg(stepDeg), sinDeg(stepDeg)];
    let [re, im] = [cosDeg(firstDeg), sinDeg(firstDeg)];
    for (let to = 0; to < out.length;) {
      for (let from = path * size; from < (path + 1) * size; from += 2) {
        out[to++] += data[from] * re - data[from + 1] * im;
        out[to++] += data[from] * im + data[from + 1] * re;
      }
      const turned = re * stepRe - im * stepIm;
      im = re * stepIm + im * stepRe;
      re = turned;
    }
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

export function responseOf(given: Taps) {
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
