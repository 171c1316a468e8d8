// The threads that work on one batch. The leader posts each phase's tasks in shared memory, and it and its helpers claim
// them with one counter. A helper that is late or absent only leaves more to the others. Work that is bound to a
// thread, as a policy's state is, goes out as a call instead, which every member answers.

/** The words of a team's control block. The counts of tasks run on through all phases, and wrap round. */
enum Word {
  Claimed,
  Finished,
  Posted,
  /** It changes whenever helpers should look again. */
  Signal,
  IsDismissed,
  FirstOfPhase,
  /** The calls so far, and the helpers who have answered the last. */
  Calls,
  Answers,
  /** From here on: what the phase is, in the leader's own words. */
  Order,
}

export const CONTROL_WORDS = 16;

export const controlOf = ({ buffer }: WebAssembly.Memory, offset: number) =>
  new Int32Array(buffer, offset, CONTROL_WORDS);

/** Does one task. `order` holds until it returns. */
type Perform = (order: Int32Array, task: number) => void;

/** Does one member's part of a call. `order` holds until it is done. */
type Answer = (order: Int32Array) => Promise<void>;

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

/** The leader's side of a call: resolves when it and all its helpers have done their parts. */
export async function call(control: Int32Array, order: readonly number[], helpers: number, answer: Answer) {
  control.set(order, Word.Order);
  Atomics.store(control, Word.Answers, 0);
  Atomics.add(control, Word.Calls, 1);
  wakeHelpers(control);
  await answer(control.subarray(Word.Order));
  for (let answers; (answers = Atomics.load(control, Word.Answers)) !== helpers;)
    Atomics.wait(control, Word.Answers, answers);
}

/** A helper's side: resolves only when the team is dismissed. */
export async function assist(control: Int32Array, perform: Perform, answer: Answer): Promise<void> {
  for (let answered = 0; ;) {
    const signal = Atomics.load(control, Word.Signal);
    if (Atomics.load(control, Word.IsDismissed)) return;
    work(control, perform);
    if (Atomics.load(control, Word.Calls) !== answered) {
      await answer(control.subarray(Word.Order));
      answered = (answered + 1) | 0;
      Atomics.add(control, Word.Answers, 1);
      Atomics.notify(control, Word.Answers);
    }
    Atomics.wait(control, Word.Signal, signal);
  }
}

export function dismiss(control: Int32Array): void {
  Atomics.store(control, Word.IsDismissed, 1);
  wakeHelpers(control);
}
