// The links that keep their matrices, in groups that the physical layer renews at once. A link's number is its user's times
// `shape.rayLinks`, plus its place among that user's, so each member of a cluster has one. Which links share a group has no bearing on any result.
import { range } from 'd3-array';
import { homeBeamOf } from '../phy/phy.js';
import type { Population } from '../population.js';
import type { ArraySource } from '../shared-arrays.js';
import type { DropShape } from '../system-setup.js';
import type { Topology } from '../topology.js';

export class KeptLinks {
  /** By beam: the district of `Storage` that it lies in. */
  readonly beamDistricts: Float64Array;
  /** The links of each group in turn, where each group begins, and the last one's end. */
  private readonly order: Float64Array;
  private readonly starts: Float64Array;
  /** How many groups there are of servers' links, which come first, and how many in all. */
  private readonly counts: Float64Array;
  /** By link: the slot that its channel is of, or −1. */
  private readonly channelSlots: Float64Array;

  constructor(
    private readonly shape: Pick<DropShape, 'users' | 'beams' | 'links' | 'members' | 'rayLinks'>,
    private readonly isUplink: boolean,
    private readonly population: Population,
    private readonly topology: Topology,
    arrays: ArraySource,
  ) {
    this.beamDistricts = arrays.take(shape.beams);
    this.order = arrays.take(shape.users * shape.rayLinks);
    this.starts = arrays.take(shape.users * shape.rayLinks + 1);
    this.counts = arrays.take(2);
    this.channelSlots = arrays.take(shape.users * shape.rayLinks);
  }

  get servingGroups(): number {
    return this.counts[0];
  }

  get groups(): number {
    return this.counts[1];
  }

  linksOf(group: number): Float64Array {
    return this.order.subarray(this.starts[group], this.starts[group + 1]);
  }

  private districtOf(link: number): number {
    return this.beamDistricts[
      homeBeamOf(this.isUplink, this.topology.linkSectors, this.shape.links, Math.floor(link / this.shape.members))
    ];
  }

  groupsIn(district: number): number[] {
    return range(this.groups).filter((group) => this.districtOf(this.order[this.starts[group]]) === district);
  }

  /** A group has either servers' links or interferers', and of one district. Within those, users of one class stay together. */
  form(groupSize: number, beamDistricts: number[]): void {
    this.beamDistricts.set(beamDistricts);
    const isServing = (link: number): boolean => link % this.shape.rayLinks < this.shape.members;
    const compare = (one: number, other: number): number =>
      Number(isServing(other)) - Number(isServing(one)) || this.districtOf(one) - this.districtOf(other);
    const links = range(this.order.length)
      .filter((link) => this.topology.rayBeams[link] >= 0)
      .sort(compare);
    const starts: number[] = [];
    links.forEach((link, place) => {
      const start = starts.at(-1);
      if (start === undefined || place - start === groupSize || compare(links[start], link) !== 0) starts.push(place);
    });
    this.order.set(links);
    this.starts.set([...starts, links.length]);
    this.counts.set([starts.filter((start) => isServing(links[start])).length, starts.length]);
    this.channelSlots.fill(-1);
  }

  /**
   * For each of a group's links, the slot that its channel must be brought to, or −1 if it holds or its user sleeps. It is
   * undefined where none is due.
   */
  takeDue(group: number, slot: number, isAwake: Float64Array): number[] | undefined {
    const { turnsPerSlot, holdSlots } = this.population;
    const start = this.starts[group];
    const count = this.starts[group + 1] - start;
    let due: number[] | undefined;
    for (let lane = 0; lane < count; lane++) {
      const link = this.order[start + lane];
      const user = Math.floor(link / this.shape.rayLinks);
      const heldSlots = group < this.servingGroups ? 0 : slot % holdSlots[user];
      const time = turnsPerSlot[user] === 0 ? 0 : slot - heldSlots;
      if (!isAwake[user] || this.channelSlots[link] === time) continue;
      due ??= new Array<number>(count).fill(-1);
      due[lane] = this.channelSlots[link] = time;
    }
    return due;
  }
}
