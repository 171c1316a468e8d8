// When a sector sleeps, and how deeply. It goes by what it can know: that it has no data, and how far off its next SSB is.
import type { Frame } from '../frame.js';
import type { ArraySource } from '../shared-arrays.js';
import { shortestSleepMs, SLEEP_MODES, type Radio, type SleepMode } from './power-model.js';

export interface EnergySettings extends Radio {
  /** The deepest that is allowed. */
  sleep: SleepMode;
  /** From a sleeping sector's first packet until it begins to wake. */
  waitSlots: number;
  ssbPeriodSlots: number;
  /** What `model.sending` stands for. */
  fullPowerWatts?: number;
}

/** A sleep's depth is its place in `PowerModel.sleeps`. */
export const AWAKE = -1;

export class Sleep {
  /** By sector: its last sleep's depth, its first slot, and the first slot after it. */
  private readonly depths: Float64Array;
  private readonly firstSlots: Float64Array;
  private readonly wakeSlots: Float64Array;
  /** For each depth that is allowed: its shortest sleep, and the time to wake from it, which is half of its transitions. */
  private readonly times: { leastSlots: number; wakingSlots: number }[];

  /** The last answer of `nextSsbSlot`, and the slot that it was for. */
  private known = { slot: Infinity, ssbSlot: 0 };

  constructor(
    sectors: number,
    private readonly settings: EnergySettings,
    private readonly slotMs: number,
    private readonly frame: Frame,
    arrays: ArraySource,
  ) {
    const { model, sleep } = settings;
    this.depths = arrays.take(sectors);
    this.firstSlots = arrays.take(sectors);
    this.wakeSlots = arrays.take(sectors);
    this.times = model.sleeps.slice(0, SLEEP_MODES.indexOf(sleep)).map(({ transitionMs }, depth) => ({
      leastSlots: Math.ceil(shortestSleepMs(model, depth) / slotMs),
      wakingSlots: transitionMs / 2 / slotMs,
    }));
  }

  /** From `slot` on. An SSB takes the first slot of its period that has downlink symbols. */
  nextSsbSlot(slot: number): number {
    if (slot < this.known.slot || slot > this.known.ssbSlot) this.known = { slot, ssbSlot: this.findSsbSlot(slot) };
    return this.known.ssbSlot;
  }

  private findSsbSlot(slot: number): number {
    const { ssbPeriodSlots } = this.settings;
    const ssbOf = (period: number): number =>
      this.frame.firstSlotThat(period * ssbPeriodSlots, ({ hasDownlink }) => hasDownlink);
    let period = Math.ceil(slot / ssbPeriodSlots);
    while (period > 0 && ssbOf(period - 1) >= slot) period--;
    return ssbOf(period);
  }

  depthIn(sector: number, slot: number): number {
    return slot < this.wakeSlots[sector] ? this.depths[sector] : AWAKE;
  }

  /** Its power in a slot of its sleep. The transitions' energy is spread over the shortest sleep, so a run's end cuts off little. */
  powerIn(sector: number, slot: number): number {
    const { power, transitionEnergy } = this.settings.model.sleeps[this.depths[sector]];
    const { leastSlots } = this.times[this.depths[sector]];
    return power + (slot < this.firstSlots[sector] + leastSlots ? transitionEnergy / (leastSlots * this.slotMs) : 0);
  }

  /**
   * At the start of a slot.
   * @param dataSlot When the sector first knew of the data that it now has, or Infinity if it has none.
   */
  update(sector: number, slot: number, dataSlot: number): void {
    if (slot < this.wakeSlots[sector]) {
      const { leastSlots, wakingSlots } = this.times[this.depths[sector]];
      const readySlot = Math.max(
        dataSlot + this.settings.waitSlots + wakingSlots,
        this.firstSlots[sector] + leastSlots,
      );
      this.wakeSlots[sector] = Math.min(this.wakeSlots[sector], Math.ceil(readySlot));
    } else if (dataSlot === Infinity && this.times.length > 0) {
      const ssbSlot = this.nextSsbSlot(slot);
      this.depths[sector] = Math.max(
        this.times.findLastIndex(({ leastSlots }) => ssbSlot - slot > leastSlots),
        0,
      );
      this.firstSlots[sector] = slot;
      this.wakeSlots[sector] = ssbSlot;
    }
  }
}
