// Ctrl-C, the SIGTERM that Slurm, Docker and `timeout` send, and the SIGHUP of a closed terminal. All stop a command in the same way.
import { MimocellError } from '../errors.js';
import { removeTemporaryFiles } from '../runtime/storage/files.node.js';
import { isUnderNohup } from './nohup.js';

const STATUSES = { SIGHUP: 129, SIGINT: 130, SIGTERM: 143 };

export type StopSignal = keyof typeof STATUSES;

export class Interrupted extends MimocellError {
  override name = 'Interrupted';
  readonly status: number;

  constructor(signal: StopSignal, message = 'Interrupted.') {
    super(message);
    this.status = STATUSES[signal];
  }
}

function exitAtOnce(signal: StopSignal): void {
  removeTemporaryFiles();
  console.error('mimocell: Interrupted.');
  process.exit(STATUSES[signal]);
}

let handler = exitAtOnce;

/** A second signal does no more than the first, since `timeout` and npm each deliver one twice. */
export function listenForSignals(): void {
  const ignored = isUnderNohup() ? 'SIGHUP' : undefined;
  for (const signal of Object.keys(STATUSES) as StopSignal[]) {
    process.on(signal, () => signal === ignored || handler(signal));
  }
}

/** While `work` runs, a signal goes to `onSignal` and does not end the process. */
export async function withSignals<Outcome>(
  onSignal: (signal: StopSignal) => void,
  work: () => Promise<Outcome>,
): Promise<Outcome> {
  const outer = handler;
  handler = onSignal;
  try {
    const outcome = await work();
    handler = outer;
    return outcome;
  } catch (error) {
    // A command that a signal stopped is about to exit, and a second signal must not cut its last output short.
    if (!(error instanceof Interrupted)) handler = outer;
    throw error;
  }
}

/** For the writing of a finished result, which a signal would otherwise lose. */
export async function finishDespiteSignals(work: () => Promise<void>): Promise<void> {
  let received: StopSignal | undefined;
  await withSignals((signal) => (received ??= signal), work);
  if (received) throw new Interrupted(received, 'Interrupted, but the result was finished and is written.');
}
