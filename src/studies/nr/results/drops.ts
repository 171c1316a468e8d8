// A run's drops, and their sums over the blocks from which intervals come.
import { sum } from 'd3-array';
import type { SystemSetup } from '../system-setup.js';
import { blockRatio, type Blocks, type Sample } from '../../../math/blocks.js';
import { withoutInterval, type SystemEstimate } from '../../../math/estimate.js';
import type { Tally } from '../../../runtime/summary/tally.js';
import { KEPT_FILE_RATES } from '../arrays.js';
import { RECORDED, type DropRecord } from '../record.js';

/** In the order of their numbers, with those that are still under way. */
export function dropsOf(tally: Tally): DropRecord[] {
  const lists = RECORDED.map((name) => [name, tally.lists(name)] as const);
  return lists[0][1].flatMap((_, drop) => [
    Object.fromEntries(lists.map(([name, own]) => [name, own[drop]])) as DropRecord,
  ]);
}

export const finishedDrops = (tally: Tally): number => sum(tally.lists('isComplete'), (flag) => flag?.[0]);

/** For an amount that a longer run would have had some of. A run that met none of it cannot say how much. */
export const unlessNone = (estimate: SystemEstimate): SystemEstimate =>
  estimate.mean === 0 ? withoutInterval(0) : estimate;

/** A number for each sector, or for each user, of a drop. */
type Value = (drop: DropRecord, index: number) => number;

export class DropSet {
  readonly blocks: Blocks;
  /** For each real sector, its block within a drop. */
  private readonly sectorBlocks: number[];

  constructor(
    readonly system: SystemSetup,
    readonly drops: DropRecord[],
  ) {
    const { sites, wrapShifts } = system.setup.network;
    const bySite = sites.flatMap(({ sectors }, site) => new Array<number>(sectors.length / system.beams).fill(site));
    // One drop of one site has only its sectors to go by.
    this.sectorBlocks = drops.length * sites.length > 1 ? bySite : bySite.map((_, sector) => sector);
    this.blocks = { drops: drops.length, perDrop: this.sectorBlocks.at(-1)! + 1, areUnlike: wrapShifts.length === 0 };
  }

  get sectorCount(): number {
    return this.sectorBlocks.length;
  }

  secondsOf = (drop: DropRecord): number => drop.slots[0] * this.system.slotSeconds;

  private totals(value: Value, sectorsOf: (drop: DropRecord) => Iterable<number>): number[] {
    const totals = new Array<number>(this.blocks.drops * this.blocks.perDrop).fill(0);
    this.drops.forEach((drop, number) =>
      [...sectorsOf(drop)].forEach(
        (sector, index) => (totals[number * this.blocks.perDrop + this.sectorBlocks[sector]] += value(drop, index)),
      ),
    );
    return totals;
  }

  overSectors = (value: Value): number[] => this.totals(value, () => this.sectorBlocks.keys());

  overUsers = (value: Value): number[] => this.totals(value, ({ userSectors }) => userSectors);

  ratio = (upper: number[], lower: number[]): SystemEstimate | undefined => blockRatio(this.blocks, upper, lower);

  /** In Mb/s for a mean sector. */
  mbps = (bits: number[]): SystemEstimate =>
    this.ratio(
      bits,
      this.overSectors((drop) => 1e6 * this.secondsOf(drop)),
    )!;

  /** In Mb/s: each user's rate, or with traffic the mean of its files' rates. In FTP model 1 each file is a user. */
  userRates(): Sample[] {
    const model = this.system.traffic?.model;
    return this.drops.flatMap((drop, number) =>
      Array.from(drop.userSectors).flatMap((sector, user) => {
        const [block, files] = [number * this.blocks.perDrop + this.sectorBlocks[sector], drop.userRatedFiles[user]];
        const sample = (bitsPerSecond: number, weight = 1): Sample => ({ value: bitsPerSecond / 1e6, weight, block });
        if (!model) return [sample(drop.userBits[user] / this.secondsOf(drop))];
        if (model === 'ftp3') return files > 0 ? [sample(drop.userRateSums[user] / files)] : [];
        const kept = drop.userFileRates.subarray(user * KEPT_FILE_RATES).subarray(0, Math.min(files, KEPT_FILE_RATES));
        return Array.from(kept, (rate) => sample(rate, files / kept.length));
      }),
    );
  }
}
