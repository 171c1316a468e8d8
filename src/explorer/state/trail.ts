// All the steps of a visit. A browser's history keeps only some fifty, and tells a reloaded page nothing of those ahead.
import * as z from 'zod';
import { pinSchema } from './pins.js';
import { stateSchema } from './state.js';
import { localRecord } from './storage.js';

export const stepSchema = z.object({
  state: stateSchema,
  /** From 0, where the visitor came to the page. */
  number: z.number(),
  /** Why the link that led here cannot be read. */
  linkFault: z.string().optional(),
  /** The pin that this step took away, and its place among the pins. */
  unpinned: z.object({ pin: pinSchema, place: z.number() }).optional(),
});
export type Step = z.infer<typeof stepSchema>;

const MOST_STEPS = 1000;

const record = localRecord(
  'trail',
  z.object({ steps: z.array(stepSchema), lastNumber: z.number(), oldestInHistory: z.number() }),
  () => sessionStorage,
);

const isReload = (): boolean =>
  performance.getEntriesByType('navigation').some((entry) => (entry as PerformanceNavigationTiming).type === 'reload');

export class Trail {
  lastNumber: number;
  /** The oldest step that still has an entry in the browser's history. Those before it are shown in that entry. */
  oldestInHistory = 0;
  private steps = new Map<number, Step>();

  /** It goes on with the trail that this tab saved, if `present` is a step of that. */
  constructor(present: Step) {
    const saved = record.read();
    const own = saved?.steps.find(({ number }) => number === present.number);
    this.lastNumber = present.number;
    if (saved && JSON.stringify(own?.state) === JSON.stringify(present.state)) {
      this.steps = new Map(saved.steps.map((step) => [step.number, step]));
      this.oldestInHistory = saved.oldestInHistory;
      // A visit to another page has taken the place of the steps ahead.
      if (isReload()) this.lastNumber = saved.lastNumber;
    }
    this.keep(present);
  }

  at(number: number): Step | undefined {
    return this.steps.get(number);
  }

  keep(step: Step): void {
    this.steps.set(step.number, step).delete(step.number - MOST_STEPS);
    this.lastNumber = Math.max(this.lastNumber, step.number);
  }

  /** A step has just got the newest entry of the history, which may have dropped its oldest for that. */
  noteNewEntry(number: number): void {
    this.oldestInHistory = Math.max(Math.min(this.oldestInHistory, number - 1), number - (history.length - 1));
  }

  /** Steps that hold a link's files may not all fit, and then those nearest to the present one are saved. */
  save(present: Step): void {
    const { lastNumber, oldestInHistory } = this;
    for (let reach = MOST_STEPS; reach >= 0.5; reach /= 2) {
      const steps = [...this.steps.values()].filter(({ number }) => Math.abs(number - present.number) <= reach);
      if (record.write({ steps, lastNumber, oldestInHistory })) return;
    }
  }
}
