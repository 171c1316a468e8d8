// The page's states as steps of the browser's history. So Back undoes a change, and a reload loses nothing.
import * as z from 'zod';
import { fromFragment } from './address.js';
import { advance, FIRST_STATE, stateSchema, type PageState } from './state.js';
import { fromRecord, localRecord, toRecord } from './storage.js';

const stepSchema = z.object({
  state: stateSchema,
  /** From 0, where the visitor came to the page. */
  number: z.number(),
  /** Why the link that led here cannot be read. */
  linkFault: z.string().optional(),
});
export type Step = z.infer<typeof stepSchema>;

export interface Manner {
  /** Changes in quick succession that name the same drag are one step. */
  drag?: string;
  /** For a change that is not worth undoing. */
  isMinor?: boolean;
  /** What to tell the visitor of it. */
  note?: string;
}

/** Keys that are typed with shorter pauses are one step. */
const PAUSE_MILLISECONDS = 1500;
/** Browsers refuse a page that writes its history over ten times a second for long. */
const [WRITE_MILLISECONDS, BURST_MILLISECONDS] = [170, 5000];

/** The state in which the visitor last worked on a scenario, in any tab. */
export const lastWork = localRecord('last', stateSchema);

/** Whether one text is the other with one character more. */
function isKeystroke(one: string, other: string): boolean {
  const [short, long] = one.length < other.length ? [one, other] : [other, one];
  let at = 0;
  while (at < short.length && short[at] === long[at]) at++;
  return long.length === short.length + 1 && short.slice(at) === long.slice(at + 1);
}

function stepOfLink(number: number, before = FIRST_STATE): Step {
  try {
    const state = fromFragment(location.hash.slice(1));
    const opened = Object.entries(before.opened).filter(([name]) => !Object.hasOwn(state.embedded, name));
    return { number, state: { ...state, editor: before.editor, opened: Object.fromEntries(opened) } };
  } catch (error) {
    const reason = (error as Error).message.slice(0, 400);
    const linkFault = `This link cannot be read, so the page shows the base case. ${reason}`;
    return { number, state: FIRST_STATE, linkFault };
  }
}

export class Steps {
  present = fromRecord(stepSchema, history.state) ?? stepOfLink(0);
  /** It lasts until the next change. */
  note?: string;
  /** Whether the visitor has changed the scenario, and not only looked at a link. */
  hasWorked = false;
  onChange?: () => void;

  private lastNumber = this.present.number;
  private written = { number: this.present.number, hash: location.hash };
  private latest: { at: number; drag?: string } = { at: -Infinity };
  private waiting?: { timer: ReturnType<typeof setTimeout>; write(): void };
  /** When the writes so far would be over, had they been evenly spaced. */
  private busyUntil = 0;

  constructor() {
    addEventListener('popstate', () => this.arrive());
    addEventListener('pagehide', () => this.waiting?.write());
  }

  get canUndo(): boolean {
    return this.present.number > 0;
  }

  get canRedo(): boolean {
    return this.present.number < this.lastNumber;
  }

  undo(): void {
    this.waiting?.write();
    history.back();
  }

  redo(): void {
    history.forward();
  }

  update(change: Partial<PageState>, { drag, isMinor, note }: Manner = {}): void {
    const { state: before, number, linkFault } = this.present;
    const state = advance(before, change);
    const [was, is] = [before, state].map((own) => JSON.stringify(own));
    if (isMinor || (was === is && !linkFault)) this.present = { state, number, linkFault };
    else {
      const isSoon = performance.now() - this.latest.at < PAUSE_MILLISECONDS;
      const goesOn = isSoon && (drag ? drag === this.latest.drag : isKeystroke(was, is));
      this.lastNumber = goesOn ? number : number + 1;
      this.present = { state, number: this.lastNumber };
      this.latest = { at: performance.now(), drag };
    }
    this.hasWorked ||= state.text !== before.text;
    this.note = note;
    this.onChange?.();
  }

  /** Writes the present step into the history. Without a fragment, the address stays as it is. */
  record(fragment?: string): void {
    const step = this.present;
    const write = (): void => {
      this.cancelWrite();
      this.busyUntil = Math.max(this.busyUntil, performance.now()) + WRITE_MILLISECONDS;
      // A broken address stays until something changes, so that it can be mended.
      const hash = fragment === undefined || step.linkFault ? location.hash : fragment && `#${fragment}`;
      const method = step.number > this.written.number ? 'pushState' : 'replaceState';
      history[method](toRecord(step), '', location.pathname + location.search + hash);
      this.written = { number: step.number, hash: location.hash };
      if (this.hasWorked && step.state.text) lastWork.write(step.state);
    };
    this.cancelWrite();
    const wait = this.busyUntil - BURST_MILLISECONDS - performance.now();
    if (wait > 0) this.waiting = { write, timer: setTimeout(write, wait) };
    else write();
  }

  private cancelWrite(): void {
    clearTimeout(this.waiting?.timer);
    this.waiting = undefined;
  }

  /** After Back or Forward, or a new link in the address bar. The same link again changes nothing. */
  private arrive(): void {
    const known = fromRecord(stepSchema, history.state);
    const isNewLink = !known && location.hash !== this.written.hash;
    this.cancelWrite();
    this.present = known ?? (isNewLink ? stepOfLink(this.written.number + 1, this.present.state) : { ...this.present });
    this.lastNumber = isNewLink ? this.present.number : Math.max(this.lastNumber, this.present.number);
    this.written = { number: this.present.number, hash: location.hash };
    this.latest = { at: -Infinity };
    this.note = undefined;
    this.onChange?.();
  }
}
