// Candidates run in heats on shared random numbers. One leaves when another that costs no more is clearly better, and
// rests once it is clearly ranked against all that are left.
import { differenceOf, poolEstimates, type Estimate } from '../../../math/estimate.js';
import type { Design, Rival } from './optimum.js';

/** A lead is clear at this many half-widths, about 99 %, since there are many pairs and several looks at each. */
const CLEAR = 1.5;
/** Candidates that are within this share of each other are not worth more snapshots. */
const INDIFFERENCE = 0.0025;

interface Runner extends Design {
  /** From each heat that it ran, from the first on. */
  heats: Estimate[];
}

export class Race {
  readonly runners: Runner[];
  private left: Runner[];
  private running: Runner[];
  private readonly sizes: number[] = [];

  /** @param designs By rising cost. */
  constructor(
    designs: readonly Design[],
    private readonly target?: number,
  ) {
    this.runners = this.left = this.running = designs.map((design) => ({ ...design, heats: [] }));
  }

  /** Those that another heat would tell more about. */
  get entrants(): readonly Design[] {
    return this.running;
  }

  estimateOf({ heats }: Runner, count = heats.length): Estimate {
    return poolEstimates(heats.slice(0, count), this.sizes);
  }

  /** Over the heats that both ran. */
  private lead(one: Runner, other: Runner): Estimate {
    const count = Math.min(one.heats.length, other.heats.length);
    return differenceOf(this.estimateOf(one, count), this.estimateOf(other, count));
  }

  private beats(one: Runner, other: Runner): boolean {
    const { mean, halfWidth } = this.lead(one, other);
    return mean > CLEAR * halfWidth;
  }

  private isTied(one: Runner, other: Runner): boolean {
    return one !== other && !this.beats(one, other) && !this.beats(other, one);
  }

  private isOpen(runner: Runner): boolean {
    const own = this.estimateOf(runner);
    if (this.target !== undefined && Math.abs(own.mean - this.target) < CLEAR * own.halfWidth) return true;
    return this.left.some((other) => {
      const { mean, halfWidth } = this.lead(runner, other);
      return this.isTied(runner, other) && Math.abs(mean) + halfWidth > INDIFFERENCE * own.mean;
    });
  }

  /** @param estimates In step with `entrants`. */
  record(estimates: readonly Estimate[], size: number): void {
    this.sizes.push(size);
    this.running.forEach((runner, index) => runner.heats.push(estimates[index]));
    const isBeaten = (runner: Runner) =>
      this.left.some((other) => other.cost <= runner.cost && this.beats(other, runner));
    const unbeaten = this.left.filter((runner) => !isBeaten(runner));
    // Pairs are judged on different heats, so in principle all could beat each other in a ring.
    if (unbeaten.length > 0) this.left = unbeaten;
    this.running = this.running.filter((runner) => this.left.includes(runner) && this.isOpen(runner));
  }

  /** By rising cost, those whose estimate is above that of everything that costs no more. */
  front(): Runner[] {
    const front: Runner[] = [];
    for (const runner of this.left) {
      const last = front.at(-1);
      if (last && this.lead(runner, last).mean <= 0) continue;
      if (last?.cost === runner.cost) front.pop();
      front.push(runner);
    }
    return front;
  }

  rivalsOf(runner: Runner): Rival[] {
    return this.left
      .filter((other) => this.isTied(runner, other))
      .map((other) => {
        const { mean, halfWidth } = this.lead(other, runner);
        return { at: other.at, cost: other.cost, difference: { mean, halfWidth } };
      });
  }
}
