// A mobile's open-loop power control (TS 38.213, 7.1.1): P = min(P_max − MPR, P0 + 10 lg(W / 180 kHz) + α · coupling loss), in dBm.
import { fromDecibels, toDecibels } from '../../../math/portable-math.js';
import type { ArraySource } from '../shared-arrays.js';

export interface PowerControlSettings {
  maxPowerDbm: number;
  /** The power that a sector wants in 180 kHz, if the whole loss is made up. */
  p0Dbm: number;
  /** The share of the coupling loss that is made up. */
  alpha: number;
  /** Whether a mobile takes the maximum power reduction (MPR) that its modulation allows. */
  hasMpr: boolean;
}

export const P0_HERTZ = 180e3;

/** At this SINR a grant has 81 % of the rate of an endless one with its power, and a wider one loses the rest to its estimates. */
const LEAST_WIDENED_SINR = 1 / 2;

/** By bits a symbol, for CP-OFDM (TS 38.101-1, table 6.2.2-1). */
const MPR_DB: Record<number, { inner: number; outer: number }> = {
  2: { inner: 1.5, outer: 3 },
  4: { inner: 2, outer: 3 },
  6: { inner: 3.5, outer: 3.5 },
  8: { inner: 6.5, outer: 6.5 },
};

const MPR_SHARES = Object.fromEntries(
  Object.entries(MPR_DB).map(([qm, { inner, outer }]) => [
    qm,
    { inner: fromDecibels(-inner), outer: fromDecibels(-outer) },
  ]),
);

export const mprShare = (qm: number, isInner: boolean): number =>
  isInner ? MPR_SHARES[qm].inner : MPR_SHARES[qm].outer;

/** An inner allocation has at most half of the band, and leaves half its own width free at each edge (TS 38.101-1, 6.2.2). */
export function isInnerAllocation(firstPrb: number, prbs: number, bandPrbs: number): boolean {
  const margin = Math.max(1, Math.floor(prbs / 2));
  return prbs <= Math.ceil(bandPrbs / 2) && firstPrb >= margin && firstPrb + prbs + margin <= bandPrbs;
}

/** A density is a mobile's power on a PRB, over that of its limit spread across the whole band. */
export class PowerControl {
  readonly targetDensities: Float64Array;

  /** @param band The carrier's PRBs, and the hertz that they take up. */
  constructor(
    users: number,
    private readonly settings: PowerControlSettings,
    private readonly band: { hertz: number; prbs: number },
    arrays: ArraySource,
  ) {
    this.targetDensities = arrays.take(users);
  }

  setTarget(user: number, couplingLossDb: number): void {
    const { p0Dbm, alpha, maxPowerDbm } = this.settings;
    const bandDb = toDecibels(this.band.hertz / P0_HERTZ);
    this.targetDensities[user] = fromDecibels(p0Dbm + bandDb + alpha * couplingLossDb - maxPowerDbm);
  }

  /** The share of its limit that a mobile may send with a modulation. */
  powerShare(qm: number, isInner: boolean): number {
    return this.settings.hasMpr ? mprShare(qm, isInner) : 1;
  }

  densityOn(user: number, prbs: number, powerShare = 1): number {
    return Math.min(this.targetDensities[user], (powerShare * this.band.prbs) / prbs);
  }

  /**
   * A grant is as wide as the mobile can fill at its target density. A mobile at its limit may have a wider one, for as long as it
   * is still received at `LEAST_WIDENED_SINR`. `sinr` is what it gets at a density of 1.
   */
  widestGrantPrbs(user: number, sinr: number): number {
    return (
      this.powerShare(2, true) * this.band.prbs * Math.max(1 / this.targetDensities[user], sinr / LEAST_WIDENED_SINR)
    );
  }
}
