// The snapshots of one link: its taps, and from them each sub-band's matrix.
import { Stream } from '../../math/random.js';
import { zeros, type Matrix } from '../../radio/reference/algebra.js';
import { phasorOf } from '../../radio/reference/antenna.js';
import { range } from '../../radio/reference/link.js';
import { clusteredFading } from './clustered.js';
import { gaussianFading, type Fading } from './gaussian.js';
import { MODELS, type LinkParameters } from './models.js';
import { pathsOf, type Paths } from './paths.js';

export class LinkChannel {
  readonly paths: Paths;
  readonly fading: Fading;
  /** The centres of the sub-bands, about the carrier. */
  readonly frequenciesHz: number[];
  private readonly random: Stream;
  private readonly taps: Float64Array;
  private readonly matrix: Matrix;
  /** By sub-band: exp(−2πj f τ) of each path. */
  private readonly phasors: Float64Array[];
  /** Of each path in the latest snapshot. */
  readonly energies: number[];

  constructor(link: LinkParameters, key: readonly [number, number]) {
    const [{ tx, rx, subbands, bandwidthHz = 0 }, { hasRays, profile }] = [link, MODELS[link.model]];
    this.paths = pathsOf(link);
    this.fading = hasRays ? clusteredFading(link, profile!, this.paths) : gaussianFading(link, this.paths);
    this.frequenciesHz = range(subbands).map((subband) => ((subband + 0.5) / subbands - 0.5) * bandwidthHz);
    this.random = new Stream(...key);
    this.taps = new Float64Array(2 * this.paths.powers.length * rx * tx);
    this.matrix = zeros(rx, tx);
    this.phasors = this.frequenciesHz.map((frequencyHz) =>
      Float64Array.from(this.paths.delaysSeconds.flatMap((delay) => phasorOf(-frequencyHz * delay))),
    );
    this.energies = this.paths.powers.map(() => 0);
  }

  draw(snapshot: number): void {
    const [{ taps, energies }, size] = [this, this.matrix.data.length];
    this.fading.draw(this.random.fork(snapshot), taps);
    for (let path = 0, at = 0; path < energies.length; path++) {
      let energy = 0;
      for (; at < (path + 1) * size; at++) energy += taps[at] * taps[at];
      energies[path] = energy;
    }
  }

  /** H of the latest snapshot. It holds until the next call. */
  response(subband: number): Matrix {
    const [taps, out, phasors] = [this.taps, this.matrix.data, this.phasors[subband]];
    for (let to = 0; to < out.length; to += 2) {
      let re = 0;
      let im = 0;
      for (let path = 0, from = to; path < phasors.length; path += 2, from += out.length) {
        re += taps[from] * phasors[path] - taps[from + 1] * phasors[path + 1];
        im += taps[from] * phasors[path + 1] + taps[from + 1] * phasors[path];
      }
      out[to] = re;
      out[to + 1] = im;
    }
    return this.matrix;
  }
}
