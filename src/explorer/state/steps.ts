// The page's states as steps of the browser's history. So Back undoes a change, and a reload loses nothing.
import { range } from 'd3-array';
import { fromFragment } from './address.js';
import { LastWork } from './last-work.js';
import { advance, FIRST_STATE, type PageState } from './state.js';
import { fromRecord, toRecord } from './storage.js';
import { stepSchema, Trail, type Step } from './trail.js';
import { watchTyping } from './typing.js';

export interface Manner {
  /** Changes in quick succession that name the same drag are one step. */
  drag?: string;
  /** For a change that is not worth undoing. */
  isMinor?: boolean;
  /** What to tell the visitor of it. */
  note?: string;
  unpinned?: Step['unpinned'];
}

/** Keys that are typed into one box with shorter pauses are one step. */
const PAUSE_MILLISECONDS = 1500;
/** Browsers refuse a page that writes its history over ten times a second for long. */
const [WRITE_MILLISECONDS, BURST_MILLISECONDS] = [170, 5000];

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
  readonly lastWork = new LastWork(this.present.state.text);
  onChange?: () => void;
  /** Steps that took pins away were undone, or done again. The oldest comes first. */
  onUnpinnings?: (passed: NonNullable<Step['unpinned']>[], isUndone: boolean) => void;

  private readonly trail = new Trail(this.present);
  private readonly typedBox = watchTyping();
  private written = { number: this.present.number, hash: location.hash };
  /** The drag or the text box that made the latest change, and the scenario's text before its first. */
  private gesture?: { by: string | EventTarget; at: number; textBefore: string };
  private waiting?: { timer: ReturnType<typeof setTimeout>; write(): void };
  /** When the writes so far would be over, had they been evenly spaced. */
  private busyUntil = 0;

  constructor() {
    addEventListener('popstate', () => this.arrive());
    addEventListener('pagehide', () => (this.waiting?.write(), this.trail.save(this.present)));
  }

  get canUndo(): boolean {
    const { number } = this.present;
    return number > this.trail.oldestInHistory || this.trail.at(number - 1) !== undefined;
  }

  get canRedo(): boolean {
    return this.present.number < this.trail.lastNumber;
  }

  /** The text that a control changes. A value that is typed anew starts from the text that had the old one, with its comment. */
  get textToEdit(): string {
    return this.gesture && this.gesture.by === this.typedBox() ? this.gesture.textBefore : this.present.state.text;
  }

  undo(): void {
    this.waiting?.write();
    const { number } = this.present;
    if (number > this.trail.oldestInHistory) history.back();
    else this.moveTo(this.trail.at(number - 1) ?? this.present);
  }

  redo(): void {
    const { number } = this.present;
    if (number >= this.trail.oldestInHistory) history.forward();
    else this.moveTo(this.trail.at(number + 1) ?? this.present);
  }

  update(change: Partial<PageState>, { drag, isMinor, note, unpinned }: Manner = {}): void {
    const { state: before, number, linkFault } = this.present;
    const state = advance(before, change);
    const isSame = JSON.stringify(before) === JSON.stringify(state) && !linkFault && !unpinned;
    const [by, at] = [drag ?? this.typedBox(), performance.now()];
    const begun = this.gesture?.by === by ? this.gesture : undefined;
    if (isMinor || isSame) this.present = { ...this.present, state };
    else {
      // A step that is not yet in the history takes this change too, so that each number has its entry there.
      const goesOn = (begun && at - begun.at < PAUSE_MILLISECONDS) || number > this.written.number;
      this.trail.lastNumber = goesOn ? number : number + 1;
      this.present = { state, number: this.trail.lastNumber, unpinned };
      this.gesture = by === undefined ? undefined : { by, at, textBefore: begun?.textBefore ?? before.text };
    }
    this.tell(note);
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
      if (method === 'pushState') this.trail.noteNewEntry(step.number);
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
    if (isNewLink) {
      const step = stepOfLink(this.written.number + 1, this.present.state);
      this.trail.lastNumber = step.number;
      this.trail.noteNewEntry(step.number);
      this.lastWork.begin(step.state.text);
      return this.moveTo(step);
    }
    // The history's oldest entry may still hold a step from before its own.
    const oldest = this.trail.at(this.trail.oldestInHistory);
    this.moveTo(known && oldest && known.number < oldest.number ? oldest : (known ?? { ...this.present }));
  }

  /** Shows a step in the history's present entry. */
  private moveTo(step: Step): void {
    const from = this.present.number;
    this.cancelWrite();
    this.trail.keep((this.present = step));
    const between = range(Math.min(from, step.number) + 1, Math.max(from, step.number) + 1);
    const passed = between.flatMap((number) => this.trail.at(number)?.unpinned ?? []);
    if (passed.length > 0) this.onUnpinnings?.(passed, step.number < from);
    this.written = { number: step.number, hash: location.hash };
    this.gesture = undefined;
    this.tell();
  }

  private tell(note?: string): void {
    this.trail.keep(this.present);
    this.lastWork.follow(this.present.state);
    this.note = note;
    this.onChange?.();
  }
}
