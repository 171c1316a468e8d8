// Which targets a place fails, and from that the share of the demand that a network serves.
import { range, sum } from 'd3-array';
import { estimateMean, type Estimate } from '../../math/estimate.js';
import type { ParsedScenario } from '../../scenario/parsed.js';
import { DRAWS, REPLICATES } from './draws.js';
import { LANES, type Received } from './received.js';
import type { MappedNetwork, SectorDemand } from './result.js';
import { TARGET_NAMES, targetsOf, type Targets } from './targets.js';

/**
 * A grid's pixels are dealt into as many lattices as there are replicates. Each is a coarser grid of the same area, so
 * their spread bounds the grid's own error.
 */
export const latticeOf = (column: number, row: number): number => (column + 3 * row) % REPLICATES;

/**
 * Adds each replicate's error from the grid to its value from the draws. Both are independent, so their variances add.
 * @param latticeError How far the figure on one lattice lies from that on the whole grid. The errors sum to 0.
 */
export const withGridError = (values: number[], latticeError: (lattice: number) => number): Estimate =>
  estimateMean(values.map((value, at) => value + latticeError(at)));

/** How many draws meet one of `TARGET_NAMES`. */
export function drawsThatMeet(counts: Int32Array, target: number): number {
  let total = 0;
  for (let at = target; at < counts.length; at += LANES) total += counts[at];
  return total;
}

/** Where a row of sums over one sector's demand has each. All are weighted by the demand. */
const [WEIGHT, SERVED, DOWNLINK, UPLINK, SERVED_DOWNLINK, MET] = range(6);
/** What is served with each replicate's error, and then each lattice's weight and what is served of it. */
const WITH_ERROR = MET + TARGET_NAMES.length;
const LATTICE_WEIGHT = WITH_ERROR + REPLICATES;
const LATTICE_SERVED = LATTICE_WEIGHT + REPLICATES;
export const SERVICE_SUMS = LATTICE_SERVED + REPLICATES;

/**
 * One replicate errs this many times as much as all together. A share of places is no mean of the draws, so each replicate's
 * error is scaled down to that of the whole before the places are judged, and the outcome is scaled up again.
 */
const ERROR_RATIO = Math.sqrt(REPLICATES);

export class Judge {
  /** After `judge`: a bit for each target that the place fails, and a bit for each replicate with whose error it would fail one. */
  failed = 0;
  private failedWithError = 0;
  /** After `judge`: the share of the draws that meet the target which fewest do. */
  chance = 1;
  private readonly targets: number[];
  private readonly probability: number;

  constructor({ names, probability }: Targets) {
    this.targets = names.map((name) => TARGET_NAMES.indexOf(name));
    this.probability = probability;
  }

  judge(counts: Int32Array): void {
    const least = this.probability * DRAWS;
    this.failed = this.failedWithError = 0;
    this.chance = 1;
    for (const target of this.targets) {
      const met = drawsThatMeet(counts, target);
      this.chance = Math.min(this.chance, met / DRAWS);
      if (met < least) this.failed |= 1 << target;
      for (let replicate = 0; replicate < REPLICATES; replicate++) {
        const error = (REPLICATES * counts[LANES * replicate + target] - met) / ERROR_RATIO;
        if (met + error < least) this.failedWithError |= 1 << replicate;
      }
    }
  }

  /** @param lattice Of a pixel. A point of the demand has none, since it is judged at its own place. */
  addTo(sums: Float64Array, weight: number, { downlinkMbps, uplinkMbps }: Received['mean'], lattice?: number): void {
    const served = this.failed === 0 ? weight : 0;
    sums[WEIGHT] += weight;
    sums[SERVED] += served;
    sums[DOWNLINK] += weight * downlinkMbps;
    sums[UPLINK] += weight * uplinkMbps;
    sums[SERVED_DOWNLINK] += served * downlinkMbps;
    for (const target of this.targets) if (!(this.failed & (1 << target))) sums[MET + target] += weight;
    for (let at = 0; at < REPLICATES; at++) if (!(this.failedWithError & (1 << at))) sums[WITH_ERROR + at] += weight;
    if (lattice === undefined) return;
    sums[LATTICE_WEIGHT + lattice] += weight;
    sums[LATTICE_SERVED + lattice] += served;
  }
}

/** @param bySector Each sector's row of sums. */
export function serviceFigures(
  scenario: ParsedScenario,
  bySector: Map<number, Float64Array>,
): Required<Pick<MappedNetwork, 'served' | 'demand'>> {
  const totals = range(SERVICE_SUMS).map((at) => sum(bySector.values(), (own) => own[at]));
  const shares = totals.map((total) => total / totals[WEIGHT]);
  const withErrors = shares.slice(WITH_ERROR, WITH_ERROR + REPLICATES);
  const values = withErrors.map((own) => shares[SERVED] + ERROR_RATIO * (own - sum(withErrors) / REPLICATES));
  const latticeError = (at: number): number =>
    REPLICATES * (shares[LATTICE_SERVED + at] - shares[SERVED] * shares[LATTICE_WEIGHT + at]);
  const { names, probability } = targetsOf(scenario);
  return {
    served: { ...withGridError(values, latticeError), mean: shares[SERVED] },
    demand: {
      unit: scenario.demandFile?.noun ?? 'km²',
      total: totals[WEIGHT],
      served: totals[SERVED],
      probability,
      met: Object.fromEntries(names.map((name) => [name, shares[MET + TARGET_NAMES.indexOf(name)]])),
      downlinkMbps: shares[DOWNLINK],
      uplinkMbps: shares[UPLINK],
    },
  };
}

/** @param total The whole network's demand. */
export function sectorDemand(
  { demandFile, targets }: ParsedScenario,
  total: number,
  sums?: Float64Array,
): SectorDemand {
  if (!sums?.[WEIGHT]) return { total: 0, share: 0, served: 0 };
  const [weight, served, asked] = [sums[WEIGHT], sums[SERVED], demandFile && targets.downlinkBitsPerSecond];
  return {
    total: weight,
    share: weight / total,
    served,
    downlinkMbps: sums[DOWNLINK] / weight,
    uplinkMbps: sums[UPLINK] / weight,
    ...(asked && { carriedMbps: served && Math.min((served * asked) / 1e6, sums[SERVED_DOWNLINK] / served) }),
  };
}
