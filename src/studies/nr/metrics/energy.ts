// A sector's energy, symbol by symbol, and the time that it spends in each state. The direction that is not simulated is idle.
import { scaleEstimate, type SystemEstimate } from '../../../math/estimate.js';
import { receivingPower, sendingPower } from '../energy/power-model.js';
import { AWAKE } from '../energy/sleep.js';
import { SYMBOLS_PER_SLOT } from '../mac/transport-block.js';
import { totalPrbs } from '../system-setup.js';
import type { ControlCounter } from './controls.js';
import type { DropSet } from './drop-set.js';
import type { Meter, Metric } from './meter.js';
import { carriedBits } from './throughput.js';

const SSB = { symbols: 4, prbs: 20 };

/** The sleeps come first, by their depth. A radio that may not sleep is idle instead. */
enum State {
  MicroSleep,
  LightSleep,
  DeepSleep,
  Idle,
  Sending,
  Receiving,
  Count,
}

/** The first is a sum of relative powers over symbols, and the second counts those by sector and `State`. */
type Counter = 'symbolPowers' | 'stateSymbols';
type Drops = DropSet<Counter | 'userBits' | ControlCounter>;

const symbolsOf = (set: Drops): number[] => set.overSectors((drop) => drop.slots[0] * SYMBOLS_PER_SLOT);
const powerSums = (set: Drops): number[] => set.overSectors((drop, sector) => drop.symbolPowers[sector]);

const relativePower = (set: Drops): SystemEstimate | undefined =>
  set.system.energy && set.ratio(powerSums(set), symbolsOf(set));

/** Of one unit of relative power. */
const unitWatts = ({ system: { energy } }: Drops): number | undefined =>
  energy?.fullPowerWatts && energy.fullPowerWatts / energy.model.sending;

function scaledPower(set: Drops, factor: number | undefined): SystemEstimate | undefined {
  const power = relativePower(set);
  return power && factor ? scaleEstimate(power, factor) : undefined;
}

function bitsPerJoule(set: Drops): SystemEstimate | undefined {
  const watts = unitWatts(set);
  if (!watts) return undefined;
  const joules = powerSums(set).map((powers) => (powers * watts * set.system.slotSeconds) / SYMBOLS_PER_SLOT);
  return set.ratio(carriedBits(set), joules);
}

type EnergyMetric = Metric<Counter | 'userBits' | ControlCounter>;

const timeShare = (state: State, field: string, name: string, label: string, place: number): EnergyMetric => ({
  ...{ field: `energy.timeShares.${field}`, name: `${name}_time_percent`, label, unit: '%', group: 'states', place },
  estimate: (set) =>
    set.system.energy &&
    set.ratio(
      set.overSectors((drop, sector) => drop.stateSymbols[sector * State.Count + state]),
      symbolsOf(set),
    ),
});

const metrics: EnergyMetric[] = [
  {
    ...{
      field: 'energy.relativePower',
      name: 'relative_power',
      label: 'Power, in units of deep sleep',
      group: 'energy',
      place: 1,
    },
    estimate: relativePower,
    showsGain: () => true,
  },
  {
    ...{ field: 'energy.watts', name: 'watts', label: 'Power', unit: 'W', group: 'energy', place: 2 },
    estimate: (set) => scaledPower(set, unitWatts(set)),
  },
  {
    ...{
      field: 'energy.bitsPerJoule',
      name: 'bits_per_joule',
      label: 'Efficiency',
      unit: 'b/J',
      group: 'energy',
      place: 3,
    },
    estimate: bitsPerJoule,
  },
  {
    ...{
      field: 'energy.networkRelativePower',
      name: 'network_relative_power',
      label: 'Power, over one sector’s deep sleep',
    },
    ...{ group: 'network', place: 2, showsGain: () => true },
    estimate: (set) => scaledPower(set, set.sectorCount),
  },
  {
    ...{ field: 'energy.networkWatts', name: 'network_watts', label: 'Power', unit: 'W', group: 'network', place: 3 },
    estimate: (set) => scaledPower(set, set.sectorCount * (unitWatts(set) ?? 0)),
  },
  timeShare(State.Sending, 'sending', 'sending', 'Sending', 1),
  timeShare(State.Receiving, 'receiving', 'receiving', 'Receiving', 2),
  timeShare(State.Idle, 'idle', 'idle', 'Idle', 3),
  timeShare(State.MicroSleep, 'microSleep', 'micro_sleep', 'Micro sleep', 4),
  timeShare(State.LightSleep, 'lightSleep', 'light_sleep', 'Light sleep', 5),
  timeShare(State.DeepSleep, 'deepSleep', 'deep_sleep', 'Deep sleep', 6),
];

export const energy: Meter<Counter, 'userBits' | ControlCounter> = {
  counters: {
    symbolPowers: (system, sectors) => (system.energy ? sectors : 0),
    stateSymbols: (system, sectors) => (system.energy ? sectors * State.Count : 0),
  },

  listen({ symbolPowers, stateSymbols }, { system, frame, sleep, topology }) {
    const radio = system.energy;
    if (!radio || !sleep) return {};
    const ssbLoad = SSB.prbs / totalPrbs(system);

    function spend(sector: number, state: State, symbols: number, power: number): void {
      stateSymbols[sector * State.Count + state] += symbols;
      symbolPowers[sector] += symbols * power;
    }

    return {
      slotEnded(sector, slot, load) {
        const [lead] = topology.clusterOf(sector);
        const depth = sleep.depthIn(lead, slot);
        if (depth !== AWAKE && load === 0) return spend(sector, depth, SYMBOLS_PER_SLOT, sleep.powerIn(lead, slot));

        const { symbols, hasDownlink } = frame.formatOf(slot);
        const sentLoad = system.direction === 'downlink' ? load : 0;
        const ssbSymbols = sleep.nextSsbSlot(slot) === slot ? SSB.symbols : 0;
        // In FDD, receiving adds nothing to a symbol that sends.
        const dataSymbols = load > 0 ? symbols - ssbSymbols : 0;
        const idleSymbols = SYMBOLS_PER_SLOT - ssbSymbols - dataSymbols;
        spend(sector, State.Sending, ssbSymbols, sendingPower(radio, Math.min(sentLoad + ssbLoad, 1)));
        if (sentLoad > 0) spend(sector, State.Sending, dataSymbols, sendingPower(radio, sentLoad));
        else spend(sector, State.Receiving, dataSymbols, receivingPower(radio));
        if (radio.sleep !== 'none') spend(sector, State.MicroSleep, idleSymbols, radio.model.sleeps[0].power);
        else spend(sector, State.Idle, idleSymbols, hasDownlink ? sendingPower(radio, 0) : receivingPower(radio));
      },
    };
  },

  metrics,
};
