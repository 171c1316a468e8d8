// The threads that work on one drop. The leader posts each phase's tasks in shared memory, and it and its helpers claim
// them with one counter. A helper that is late or absent only leaves more to the others.

/** The words of a team's control block. The counts of tasks run on through all phases, and wrap round. */
enum Word {
  Claimed,
  Finished,
  Posted,
  /** It changes whenever helpers should look again. */
  Signal,
  IsDismissed,
  FirstOfPhase,
  /** From here on: what the phase is, in the leader's own words. */
  Order,
}

export const CONTROL_WORDS = 16;

export const controlOf = ({ buffer }: WebAssembly.Memory, offset: number) =>
  new Int32Array(buffer, offset, CONTROL_WORDS);

/** Does one task. `order` holds until it returns. */
type Perform = (order: Int32Array, task: number) => void;

function work(control: Int32Array, perform: Perform): void {
  const order = control.subarray(Word.Order);
  for (;;) {
    const [claimed, posted] = [Atomics.load(control, Word.Claimed), Atomics.load(control, Word.Posted)];
    if (claimed === posted) return;
    if (Atomics.compareExchange(control, Word.Claimed, claimed, claimed + 1) !== claimed) continue;
    // The phase cannot end before this task does, so its words are still in place.
    const last = (Atomics.load(control, Word.Posted) - 1) | 0;
    perform(order, (claimed - control[Word.FirstOfPhase]) | 0);
    if (Atomics.add(control, Word.Finished, 1) === last) Atomics.notify(control, Word.Finished);
  }
}

function wakeHelpers(control: Int32Array): void {
  Atomics.add(control, Word.Signal, 1);
  Atomics.notify(control, Word.Signal);
}

/** The leader's side: returns when all of a phase's tasks are done. */
export function lead(control: Int32Array, order: readonly number[], tasks: number, perform: Perform): void {
  const end = (control[Word.Posted] + tasks) | 0;
  control.set(order, Word.Order);
  control[Word.FirstOfPhase] = control[Word.Posted];
  Atomics.store(control, Word.Posted, end);
  wakeHelpers(control);
  work(control, perform);
  for (let finished; (finished = Atomics.load(control, Word.Finished)) !== end;)
    Atomics.wait(control, Word.Finished, finished);
}

/** A helper's side: returns only when the team is dismissed. */
export function assist(control: Int32Array, perform: Perform): void {
  for (;;) {
    const signal = Atomics.load(control, Word.Signal);
    if (Atomics.load(control, Word.IsDismissed)) return;
    work(control, perform);
    Atomics.wait(control, Word.Signal, signal);
  }
}

export function dismiss(control: Int32Array): void {
  Atomics.store(control, Word.IsDismissed, 1);
  wakeHelpers(control);
}
