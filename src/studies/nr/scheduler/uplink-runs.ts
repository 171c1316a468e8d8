// Shares out the uplink's RBGs, in one run for each mobile. One RBG at a time goes to the user with the highest weighted rate on it,
// as the start of its run or at one of its ends (after Calabrese and others, "Adaptive transmission bandwidth based packet
// scheduling for LTE uplink", VTC 2008). The rate of a mobile at its power limit falls as its run grows, so it gets a narrow run in
// most slots. Where users share an RBG, what a newcomer takes from the others counts against it.
import { roughLn } from '../../../math/portable-math.js';

export interface RunSeeker {
  weight: number;
  rank: number;
  /** By sub-band and layer. Times `sinrFactor` and a density, each is an SINR. */
  gains: ArrayLike<number>;
  sinrFactor: number;
  targetDensity: number;
  /** Its run, which is empty unless it must have those RBGs. `allocateRuns` widens it. */
  start: number;
  end: number;
  mostRbgs: number;
}

export interface RunLimits {
  rbgPrbs: readonly number[];
  rbgSubbands: readonly number[];
  layers: number;
  isSingleUser: boolean;
  /** For each modulation, the lowest first: the PRBs that a mobile can fill at a density of 1, and the most SINR that it can use. */
  modulations: readonly { prbs: number; greatestSinr: number }[];
}

/** For each sub-band, the sum of the squared cosines between two users' layers. */
export type Overlaps<Seeker> = (one: Seeker, other: Seeker) => ArrayLike<number>;

/** In nats an element, on a run of so many PRBs, where other users leave a share `residual` of each layer's SINR. */
export function subbandRate(
  seeker: RunSeeker,
  { modulations }: RunLimits,
  subband: number,
  prbs: number,
  residual = 1,
): number {
  let product = 1;
  for (let layer = 0; layer < seeker.rank; layer++) {
    const gain = seeker.gains[subband * seeker.rank + layer] * seeker.sinrFactor * residual;
    let sinr = 0;
    for (const modulation of modulations) {
      const density = Math.min(seeker.targetDensity, modulation.prbs / prbs);
      sinr = Math.max(sinr, Math.min(gain * density, modulation.greatestSinr));
    }
    product *= 1 + sinr;
  }
  return roughLn(product);
}

/** Zero-forcing never leaves a layer less than this share, so that a user who must be sent has an SINR. */
const LEAST_RESIDUAL = 1e-3;

interface Holder<Seeker> {
  seeker: Seeker;
  prbs: number;
  /** The RBG that it would take next, or −1, and its weighted rate there, less what the RBG's other users would lose. */
  nextRbg: number;
  gain: number;
}

class Allocator<Seeker extends RunSeeker> {
  private readonly holders: Holder<Seeker>[];
  /** By RBG. */
  private readonly occupants: Holder<Seeker>[][];

  constructor(
    seekers: readonly Seeker[],
    private readonly limits: RunLimits,
    private readonly overlaps: Overlaps<Seeker>,
  ) {
    this.holders = seekers.map((seeker) => ({ seeker, prbs: 0, nextRbg: -1, gain: 0 }));
    this.occupants = limits.rbgPrbs.map(() => []);
    for (const holder of this.holders)
      for (let rbg = holder.seeker.start; rbg < holder.seeker.end; rbg++) this.occupy(holder, rbg);
  }

  private occupy(holder: Holder<Seeker>, rbg: number): void {
    this.occupants[rbg].push(holder);
    holder.prbs += this.limits.rbgPrbs[rbg];
  }

  /** To first order, zero-forcing takes from a layer its squared cosine to each other user's layer. */
  residual(seeker: Seeker, rbg: number, newcomer?: Seeker): number {
    const subband = this.limits.rbgSubbands[rbg];
    let overlap = newcomer ? this.overlaps(seeker, newcomer)[subband] : 0;
    for (const { seeker: other } of this.occupants[rbg])
      if (other !== seeker) overlap += this.overlaps(seeker, other)[subband];
    return Math.max(1 - overlap / seeker.rank, LEAST_RESIDUAL);
  }

  private rateOn(seeker: Seeker, rbg: number, prbs: number, newcomer?: Seeker): number {
    return subbandRate(seeker, this.limits, this.limits.rbgSubbands[rbg], prbs, this.residual(seeker, rbg, newcomer));
  }

  /** Whether an RBG offers what the one before it does. */
  private repeats(rbg: number): boolean {
    const here = this.occupants[rbg];
    const before = this.occupants[rbg - 1];
    const isSameSubband = this.limits.rbgSubbands[rbg] === this.limits.rbgSubbands[rbg - 1];
    return isSameSubband && here.length === before.length && here.every((holder) => before.includes(holder));
  }

  private hasRoom({ rank }: Seeker, rbg: number): boolean {
    const occupants = this.occupants[rbg] as Holder<Seeker>[] | undefined;
    if (!occupants || this.limits.isSingleUser) return occupants?.length === 0;
    return occupants.reduce((layers, { seeker }) => layers + seeker.rank, rank) <= this.limits.layers;
  }

  private consider(holder: Holder<Seeker>, rbg: number): void {
    const { seeker } = holder;
    if (!this.hasRoom(seeker, rbg)) return;
    let gain = seeker.weight * this.rateOn(seeker, rbg, holder.prbs + this.limits.rbgPrbs[rbg]);
    for (const { seeker: other, prbs: otherPrbs } of this.occupants[rbg])
      gain -= other.weight * (this.rateOn(other, rbg, otherPrbs) - this.rateOn(other, rbg, otherPrbs, seeker));
    if (gain <= holder.gain) return;
    holder.nextRbg = rbg;
    holder.gain = gain;
  }

  private findNextRbg(holder: Holder<Seeker>): void {
    const { start, end, mostRbgs } = holder.seeker;
    holder.nextRbg = -1;
    holder.gain = 0;
    if (end - start >= mostRbgs) return;
    if (end > start) {
      this.consider(holder, end);
      this.consider(holder, start - 1);
    } else
      for (let rbg = 0; rbg < this.occupants.length; rbg++)
        if (rbg === 0 || !this.repeats(rbg)) this.consider(holder, rbg);
  }

  allocate(): void {
    for (const holder of this.holders) this.findNextRbg(holder);
    for (;;) {
      let best: Holder<Seeker> | undefined;
      for (const holder of this.holders) if (holder.gain > (best?.gain ?? 0)) best = holder;
      if (!best) return;
      const { seeker, nextRbg: rbg } = best;
      const isFirst = seeker.end === seeker.start;
      seeker.start = isFirst ? rbg : Math.min(seeker.start, rbg);
      seeker.end = isFirst ? rbg + 1 : Math.max(seeker.end, rbg + 1);
      this.occupy(best, rbg);
      for (const holder of this.holders) if (holder.nextRbg === rbg) this.findNextRbg(holder);
    }
  }
}

/** Sets each seeker's run. Returns the function that gives the share of its SINR that a user keeps on an RBG. */
export function allocateRuns<Seeker extends RunSeeker>(
  seekers: readonly Seeker[],
  limits: RunLimits,
  overlaps: Overlaps<Seeker>,
): (seeker: Seeker, rbg: number) => number {
  const allocator = new Allocator(seekers, limits, overlaps);
  allocator.allocate();
  return (seeker, rbg) => allocator.residual(seeker, rbg);
}
