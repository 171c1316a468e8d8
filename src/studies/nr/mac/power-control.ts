// A mobile's open-loop power control (TS 38.213, 7.1.1): P = min(P_max, P0 + 10 lg(W / 180 kHz) + α · coupling loss), in dBm.
import { fromDecibels, toDecibels } from '../../../math/portable-math.js';
import type { ArraySource } from '../shared-arrays.js';

export interface PowerControlSettings {
  maxPowerDbm: number;
  /** The power that a sector wants in 180 kHz, if the whole loss is made up. */
  p0Dbm: number;
  /** The share of the coupling loss that is made up. */
  alpha: number;
}

const P0_HERTZ = 180e3;

/** A density is a mobile's power on a PRB, over that of its limit spread across the whole band. */
export class PowerControl {
  readonly targetDensities: Float64Array;
  /** By user: the most sub-bands that it may be granted. */
  readonly longestRuns: Float64Array;

  /** @param band The hertz that the carrier's PRBs take up, and its sub-bands. */
  constructor(
    users: number,
    private readonly settings: PowerControlSettings,
    private readonly band: { hertz: number; subbands: number },
    arrays: ArraySource,
  ) {
    this.targetDensities = arrays.take(users);
    this.longestRuns = arrays.take(users);
  }

  setTarget(user: number, couplingLossDb: number): void {
    const { p0Dbm, alpha, maxPowerDbm } = this.settings;
    const bandDb = toDecibels(this.band.hertz / P0_HERTZ);
    this.targetDensities[user] = fromDecibels(p0Dbm + bandDb + alpha * couplingLossDb - maxPowerDbm);
  }

  /**
   * A grant is as wide as the mobile can fill at its target density. A mobile at its limit may have a wider one, for as long as it
   * still arrives above the noise and interference. `fullBandSinr` is its SINR at full power over the whole band.
   */
  limitGrants(user: number, fullBandSinr: number): void {
    const widestShare = Math.max(1 / this.targetDensities[user], fullBandSinr);
    this.longestRuns[user] = Math.min(Math.ceil(widestShare * this.band.subbands), this.band.subbands);
  }

  densityOn(user: number, shareOfBand: number): number {
    return Math.min(this.targetDensities[user], 1 / shareOfBand);
  }

  isAtFullPower(user: number, shareOfBand: number): boolean {
    return this.targetDensities[user] >= 1 / shareOfBand;
  }
}
