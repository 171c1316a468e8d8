// The counts of all meters in one drop, and the record that a run keeps of them.
import { sum } from 'd3-array';
import type { Parts } from '../parts.js';
import type { ArraySource } from '../shared-arrays.js';
import type { SystemSetup } from '../system-setup.js';
import { DROP_FACTS, type DropRecord } from './drop-set.js';
import type { Counts, Listener } from './meter.js';
import { counterLengths, METERS } from './registry.js';

/** The lists of a drop's record, which become the columns of its summary. */
export const RECORDED: string[] = [...DROP_FACTS, ...METERS.flatMap(({ counters }) => Object.keys(counters))];

/** The most numbers that those lists hold together. */
export const recordLength = (system: SystemSetup): number =>
  3 + 6 * system.userCount + sum(METERS.flatMap((meter) => counterLengths(meter, system).map(([, length]) => length)));

/** It passes each event on to the meters that listen for it. */
export class Counters implements Listener {
  private readonly counts: Counts<string> = {};
  private readonly listeners;
  private readonly firstSlot: Float64Array;

  readonly layersReceived: Listener['layersReceived'];
  readonly userReceived: Listener['userReceived'];
  readonly reportMade: Listener['reportMade'];
  readonly packetOffered: Listener['packetOffered'];
  readonly packetFinished: Listener['packetFinished'];
  readonly packetLost: Listener['packetLost'];
  readonly slotEnded: Listener['slotEnded'];
  readonly countingBegan: Listener['countingBegan'];

  constructor(
    private readonly parts: Parts,
    arrays: ArraySource,
  ) {
    this.firstSlot = arrays.take(1);
    for (const [name, length] of METERS.flatMap((meter) => counterLengths(meter, parts.system))) {
      if (name in this.counts) throw new Error(`Two meters have a counter that is named ${name}.`);
      this.counts[name] = arrays.take(length);
    }
    this.listeners = METERS.map((meter) => meter.listen(this.counts, parts, () => this.countedFrom));
    this.layersReceived = this.passOn('layersReceived');
    this.userReceived = this.passOn('userReceived');
    this.reportMade = this.passOn('reportMade');
    this.packetOffered = this.passOn('packetOffered');
    this.packetFinished = this.passOn('packetFinished');
    this.packetLost = this.passOn('packetLost');
    this.slotEnded = this.passOn('slotEnded');
    this.countingBegan = this.passOn('countingBegan');
  }

  private passOn<Event extends keyof Listener>(event: Event): Listener[Event] {
    const handlers = this.listeners.flatMap((listener) => listener[event] ?? []) as ((...details: unknown[]) => void)[];
    return (...details: unknown[]) => {
      for (const handle of handlers) handle(...details);
    };
  }

  get countedFrom(): number {
    return this.firstSlot[0];
  }

  restart(slot: number): void {
    for (const counts of Object.values(this.counts)) counts.fill(0);
    this.firstSlot[0] = slot;
    this.countingBegan(slot);
  }

  /** Of the slots before `endSlot`. Most of its lists are the drop's own arrays. */
  record(endSlot: number): DropRecord<string> {
    const { system, frame, topology, population, linkBudget } = this.parts;
    const facts: DropRecord = {
      isComplete: Float64Array.of(Number(endSlot === system.warmUpSlots + system.slots)),
      slots: Float64Array.of(endSlot - this.countedFrom),
      dataSlots: Float64Array.of(frame.dataSlotsBefore(endSlot) - frame.dataSlotsBefore(this.countedFrom)),
      userSectors: new Float64Array(system.userCount).map((_, user) => topology.homeSector(user)),
      userPlaces: population.places,
      couplingLossesDb: linkBudget.couplingLossesDb,
      geometriesDb: linkBudget.geometriesDb,
    };
    return Object.assign(facts, this.counts, ...this.listeners.map(({ recorded }) => recorded?.(endSlot)));
  }
}
