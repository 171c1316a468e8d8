// A base station's power, by TR 38.864, 5.1. Powers are relative to deep sleep, and energies are those times milliseconds.

export const CATEGORIES = [1, 2] as const;

/** From the shallowest on. With `none`, a radio that has nothing to do stays switched on. */
export const SLEEP_MODES = ['none', 'micro', 'light', 'deep'] as const;
export type SleepMode = (typeof SLEEP_MODES)[number];

interface SleepState {
  power: number;
  /** To go down and come up again, and what that adds. */
  transitionMs: number;
  transitionEnergy: number;
}

export interface PowerModel {
  /** With every transceiver on, and the whole band at full power. */
  sending: number;
  receiving: number;
  /** Micro, light and deep. */
  sleeps: SleepState[];
}

/** By category. Each list of powers has those of the reference sets 1, 2 and 3. */
const TABLES = {
  1: {
    sending: [280, 200, 152],
    receiving: [110, 90, 80],
    micro: [55, 50, 38],
    light: { power: 25, transitionMs: 6, transitionEnergy: 90 },
    deep: { power: 1, transitionMs: 50, transitionEnergy: 1000 },
  },
  2: {
    sending: [32, 26, 17.6],
    receiving: [6.5, 5.8, 4.2],
    micro: [5.5, 5, 3],
    light: { power: 2.1, transitionMs: 640, transitionEnergy: 1088 },
    deep: { power: 1, transitionMs: 10_000, transitionEnergy: 17_000 },
  },
};

/** @param set 1 is TDD in FR1, 2 is FDD in FR1, and 3 is FR2. */
export function powerModel(category: (typeof CATEGORIES)[number], set: 1 | 2 | 3): PowerModel {
  const { sending, receiving, micro, light, deep } = TABLES[category];
  return {
    sending: sending[set - 1],
    receiving: receiving[set - 1],
    sleeps: [{ power: micro[set - 1], transitionMs: 0, transitionEnergy: 0 }, light, deep],
  };
}

/** A: of what sending adds to micro sleep, this share does not depend on what is sent. */
const UNLOADED_SHARE = 0.4;

export interface Radio {
  model: PowerModel;
  /** s_a: the share of its transceivers that are on. */
  activeShare: number;
  /** η, while it sends under half of its power. */
  lightLoadEfficiency: number;
}

/**
 * P3 + s_a (P4 − P3) (A + (1 − A) s_f s_p / η)
 * @param load s_f s_p: the share of the band in use, times the density of power there over the greatest.
 */
export function sendingPower({ model, activeShare, lightLoadEfficiency }: Radio, load: number): number {
  const [{ power: micro }] = model.sleeps;
  const efficiency = load < 0.5 ? lightLoadEfficiency : 1;
  return micro + activeShare * (model.sending - micro) * (UNLOADED_SHARE + ((1 - UNLOADED_SHARE) * load) / efficiency);
}

/** P3 + s_a (P5 − P3) */
export function receivingPower({ model, activeShare }: Radio): number {
  const [{ power: micro }] = model.sleeps;
  return micro + activeShare * (model.receiving - micro);
}

/** The shortest sleep in a state: as long as its transitions, and as it takes to cost no more than any shallower state would. */
export function shortestSleepMs({ sleeps }: PowerModel, depth: number): number {
  const { power, transitionMs, transitionEnergy } = sleeps[depth];
  const breakEvens = sleeps
    .slice(0, depth)
    .map((other) => (transitionEnergy - other.transitionEnergy) / (other.power - power));
  return Math.max(transitionMs, ...breakEvens);
}
