// The percentiles of a set-up's coupling loss, geometry and spreads, measured through the library.
import type { LinkDetail } from '../../radio/model/engine.js';
import { resolveScenario } from '../../scenario/resolve.js';
import type { Scenario } from '../../scenario/schema.js';
import type { Product } from './check.js';
import { angleSpreadDeg, delaySpreadSeconds } from './spreads.js';
import { PERCENTILES, type Metric } from './tr38901-curves.js';

export const LABELS: Record<Metric, string> = {
  couplingLossDb: 'Coupling loss (dB)',
  geometryNoNoiseDb: 'Geometry without noise (dB)',
  geometryWithNoiseDb: 'Geometry with noise (dB)',
  widebandSirDb: 'Wideband SIR (dB)',
  delaySpreadNs: 'Delay spread (ns)',
  asdDeg: 'ASD (°)',
  asaDeg: 'ASA (°)',
  zsdDeg: 'ZSD (°)',
  zsaDeg: 'ZSA (°)',
};

export const SPREADS: Partial<Record<Metric, (link: LinkDetail) => number>> = {
  delaySpreadNs: (link) => 1e9 * delaySpreadSeconds(link),
  asdDeg: ({ rays }) => angleSpreadDeg(rays, 'departureAzimuthDeg'),
  asaDeg: ({ rays }) => angleSpreadDeg(rays, 'arrivalAzimuthDeg'),
  zsdDeg: ({ rays }) => angleSpreadDeg(rays, 'departureZenithDeg'),
  zsaDeg: ({ rays }) => angleSpreadDeg(rays, 'arrivalZenithDeg'),
};

/** Spreads are measured on fewer users, since reading every ray costs several times as much as a run. */
const SPREAD_USERS = 2500;

/** Each metric at `PERCENTILES`. */
export type Measured = Partial<Record<Metric, number[]>>;

/** @param ratio What the set-up calls the serving power over the rest. */
export async function measureRun(product: Product, scenario: Scenario, ratio: Metric): Promise<Measured> {
  const { probabilities, sinrDb, couplingLossDb } = (await product.simulate(scenario)).distributions;
  const pick = (values: number[]) => PERCENTILES.map((percentile) => values[probabilities.indexOf(percentile / 100)]);
  return { couplingLossDb: pick(couplingLossDb), [ratio]: pick(sinrDb) };
}

/** Of each user's serving link. */
export async function measureSpreads(product: Product, scenario: Scenario): Promise<Measured> {
  const samples: Measured = {};
  const add = (metric: string, value: number) => (samples[metric as Metric] ??= []).push(value);
  const { network, bs } = resolveScenario(scenario);
  // Users attach by the first port, so the first panel is enough.
  const antennas = Math.min(bs.antennas, 2);
  const lighter = { ...scenario, bs: { ...scenario.bs, antennas }, sampling: { positions: SPREAD_USERS } };
  for await (const { links, serving } of product.channels(lighter)) {
    for (const [metric, of] of Object.entries(SPREADS)) add(metric, of(links[Math.floor(serving / network.sectors!)]));
  }
  const quantiles = (values: number[]): number[] => {
    const sorted = Float64Array.from(values).sort();
    return PERCENTILES.map((percentile) => sorted[Math.ceil((percentile * sorted.length) / 100) - 1]);
  };
  return Object.fromEntries(Object.entries(samples).map(([metric, values]) => [metric, quantiles(values)]));
}
