// How fast a search goes. Each of its sweeps waits for its threads to start, and then computes at a steady speed.

export class SearchPace {
  private readonly waits: number[] = [];
  private steady = { seconds: 0, snapshots: 0 };
  private last?: { seconds: number; done: number };

  beginSweep(): void {
    this.last = undefined;
  }

  /** Takes a report of the current sweep. */
  record({ seconds, done }: { seconds: number; done: number }): void {
    if (this.last) {
      this.steady.seconds += seconds - this.last.seconds;
      this.steady.snapshots += done - this.last.done;
    } else this.waits.push(seconds);
    this.last = { seconds, done };
  }

  /** For so many more snapshots, with so many sweeps still to start. Undefined until a speed has been seen. */
  secondsFor(snapshots: number, sweeps: number): number | undefined {
    if (this.steady.snapshots === 0) return undefined;
    return (snapshots * this.steady.seconds) / this.steady.snapshots + sweeps * Math.min(...this.waits);
  }
}
