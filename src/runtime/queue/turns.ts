/**
 * Lets the runs on one worker take turns, so that it never computes on more threads than it was given. One run's jobs
 * go together, since its pool shares them out.
 */
export class Turns {
  private holder: unknown;
  private active = 0;
  /** By run, in the order in which they asked. */
  private readonly waiting = new Map<unknown, (() => void)[]>();

  async take<Value>(run: unknown, work: () => Promise<Value>): Promise<Value> {
    if (this.active === 0 || (this.holder === run && this.waiting.size === 0)) {
      this.holder = run;
      this.active++;
    } else {
      await new Promise<void>((admit) => this.waiting.set(run, [...(this.waiting.get(run) ?? []), admit]));
    }
    try {
      return await work();
    } finally {
      if (--this.active === 0) this.pass();
    }
  }

  private pass(): void {
    const [next] = this.waiting;
    if (!next) return;
    const [run, jobs] = next;
    this.waiting.delete(run);
    [this.holder, this.active] = [run, jobs.length];
    for (const admit of jobs) admit();
  }
}
