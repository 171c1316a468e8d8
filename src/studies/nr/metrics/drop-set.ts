// A run's drops, and their sums over the blocks from which intervals come.
import { blockRatio, type Blocks } from '../../../math/blocks.js';
import { withoutInterval, type SystemEstimate } from '../../../math/estimate.js';
import type { SystemSetup } from '../system-setup.js';

/** The lists that every drop's record has, whatever is counted. The first three have one number, and the rest are by user. */
// prettier-ignore
export const DROP_FACTS = [
  'isComplete', 'slots', 'dataSlots', 'userSectors', 'userPlaces', 'couplingLossesDb', 'geometriesDb',
] as const;

export type DropRecord<Counter extends string = never> = Record<(typeof DROP_FACTS)[number] | Counter, Float64Array>;

/** For an amount that a longer run would have had some of. A run that met none of it cannot say how much. */
export const unlessNone = (estimate: SystemEstimate): SystemEstimate =>
  estimate.mean === 0 ? withoutInterval(0) : estimate;

/**
 * In the uplink a site whose users send more power lowers every other site's rates, so its blocks are whole drops. With fewer drops
 * than this they are sites, whose intervals are too narrow.
 */
export const LEAST_UPLINK_DROPS = 3;

export class DropSet<Counter extends string = never> {
  readonly blocks: Blocks;
  /** For each sector, its block within a drop. */
  private readonly sectorBlocks: number[];

  /** @param efficiencyPerMbps What turns Mb/s into b/s/Hz: over the whole bandwidth, and in TDD the direction's share of time. */
  constructor(
    readonly system: SystemSetup,
    readonly drops: DropRecord<Counter>[],
    readonly efficiencyPerMbps: number,
  ) {
    const { sites, wrapShifts } = system.setup.network;
    const bySite = sites.flatMap(({ sectors }, site) =>
      new Array<number>(sectors.length / system.beamsPerSector).fill(site),
    );
    if (system.direction === 'uplink' && drops.length >= LEAST_UPLINK_DROPS) this.sectorBlocks = bySite.map(() => 0);
    // One drop of one site has only its sectors to go by.
    else this.sectorBlocks = drops.length * sites.length > 1 ? bySite : bySite.map((_, sector) => sector);
    this.blocks = { drops: drops.length, perDrop: this.sectorBlocks.at(-1)! + 1, areUnlike: wrapShifts.length === 0 };
  }

  get sectorCount(): number {
    return this.sectorBlocks.length;
  }

  secondsOf(drop: DropRecord): number {
    return drop.slots[0] * this.system.slotSeconds;
  }

  blockOf(dropNumber: number, sector: number): number {
    return dropNumber * this.blocks.perDrop + this.sectorBlocks[sector];
  }

  private totals(
    value: (drop: DropRecord<Counter>, index: number) => number,
    sectorsOf: (drop: DropRecord) => Iterable<number>,
  ): number[] {
    const totals = new Array<number>(this.blocks.drops * this.blocks.perDrop).fill(0);
    this.drops.forEach((drop, number) =>
      [...sectorsOf(drop)].forEach((sector, index) => (totals[this.blockOf(number, sector)] += value(drop, index))),
    );
    return totals;
  }

  /** Each block's sum of a value that each sector has. */
  overSectors(value: (drop: DropRecord<Counter>, sector: number) => number): number[] {
    return this.totals(value, () => this.sectorBlocks.keys());
  }

  overUsers(value: (drop: DropRecord<Counter>, user: number) => number): number[] {
    return this.totals(value, ({ userSectors }) => userSectors);
  }

  /** Of two such sums. There is none where the lower one is 0. */
  ratio(upper: number[], lower: number[]): SystemEstimate | undefined {
    return blockRatio(this.blocks, upper, lower);
  }

  /** Of two counters that are by sector. */
  sectorRatio(upper: Counter, lower: Counter): SystemEstimate | undefined {
    const total = (name: Counter) => this.overSectors((drop, sector) => drop[name][sector]);
    return this.ratio(total(upper), total(lower));
  }

  /** In Mb/s for a mean sector. */
  mbps(bits: number[]): SystemEstimate {
    const microseconds = this.overSectors((drop) => 1e6 * this.secondsOf(drop));
    return this.ratio(bits, microseconds)!;
  }
}
