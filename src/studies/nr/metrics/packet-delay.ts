// The distribution of delay over the packets that were delivered: from a packet's arrival to the end of the slot with its last bit.
import { blockQuantile, type Sample } from '../../../math/blocks.js';
import { exp, roughLn } from '../../../math/portable-math.js';
import type { SystemSetup } from '../system-setup.js';
import type { DropSet } from './drop-set.js';
import type { Meter, Metric } from './meter.js';

/** Each bin is 1 % longer than the one before. The first begins at one slot, which is the shortest delay. */
const BINS_PER_NEPER = 100;

/** A timed trial's drop has no end. */
const LONGEST_SLOTS = 1e7;

const binOf = (slots: number): number => Math.max(Math.floor(BINS_PER_NEPER * roughLn(slots)), 0);

const binCount = ({ traffic, warmUpSlots, slots }: SystemSetup): number =>
  traffic ? 1 + binOf(Math.min(traffic.frames?.budgetSlots ?? Infinity, warmUpSlots + slots, LONGEST_SLOTS)) : 0;

/** In ms. */
export function packetDelays(set: DropSet<'delayCounts'>): Sample[] {
  const bins = binCount(set.system);
  const delaysMs = Array.from(
    { length: bins },
    (_, bin) => 1000 * set.system.slotSeconds * exp((bin + 0.5) / BINS_PER_NEPER),
  );
  const samples: Sample[] = [];
  set.drops.forEach(({ delayCounts }, drop) =>
    delayCounts.forEach((weight, at) => {
      if (weight > 0)
        samples.push({ value: delaysMs[at % bins], weight, block: set.blockOf(drop, Math.floor(at / bins)) });
    }),
  );
  return samples;
}

const percentile = (probability: number, field: string, name: string, label: string): Metric<'delayCounts'> => ({
  ...{ field: `packetDelayMs.${field}`, name: `packet_delay_${name}_ms`, label, unit: 'ms' },
  ...{ group: 'packet-delay', place: probability, needsSteadyState: true },
  estimate(set) {
    const delays = packetDelays(set);
    return delays.length > 0 ? blockQuantile(set.blocks, delays, probability) : undefined;
  },
});

export const packetDelay: Meter<'delayCounts'> = {
  counters: { delayCounts: (system, sectors) => sectors * binCount(system) },

  listen({ delayCounts }, { system, topology }) {
    const bins = binCount(system);
    return {
      packetFinished(user, { arrivalSlot }, slot) {
        delayCounts[topology.homeSector(user) * bins + Math.min(binOf(slot + 1 - arrivalSlot), bins - 1)]++;
      },
    };
  },

  metrics: [
    percentile(0.5, 'median', 'median', 'Median'),
    percentile(0.95, 'ninetyFifthPercentile', 'ninety_fifth_percentile', '95th percentile'),
    percentile(0.99, 'ninetyNinthPercentile', 'ninety_ninth_percentile', '99th percentile'),
  ],
};
