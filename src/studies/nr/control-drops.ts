// Control variates for the sector average. Much of a sector's throughput follows from who its users are and where they stand, which a
// survey tells without any slot. So each drop is compared with several more that are only surveyed, its control drops.
import { roughLn } from '../../math/portable-math.js';
import { CONTROLS } from './metrics/controls.js';
import type { ChannelSource, Surveyed } from './phy/phy.js';
import type { ArraySource } from './shared-arrays.js';
import type { SystemSetup } from './system-setup.js';

/** By sector, its `CONTROLS`. */
export function sectorControls(
  system: SystemSetup,
  { population, topology }: Surveyed,
  channels: ChannelSource,
): Float64Array {
  return new Float64Array(topology.sectorCount * CONTROLS);
}

export class ControlDrops {
  /** By sector and control: the drop's own value, less its mean over the control drops. Its expectation is 0. */
  readonly deviations: Float64Array;
  /** By control drop, and then as `deviations`. */
  private readonly values: Float64Array;

  constructor(
    private readonly count: number,
    sectors: number,
    arrays: ArraySource,
  ) {
    this.deviations = arrays.take(count > 0 ? sectors * CONTROLS : 0);
    this.values = arrays.take(count * sectors * CONTROLS);
  }

  note(number: number, controls: Float64Array): void {
    this.values.set(controls, number * controls.length);
  }

  /** Once every control drop is noted. */
  compare(own: Float64Array): void {
    this.deviations.set(own);
    this.values.forEach((value, index) => (this.deviations[index % own.length] -= value / this.count));
  }
}
