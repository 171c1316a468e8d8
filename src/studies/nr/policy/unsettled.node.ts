// Tells when a user's code waits for what never comes, on a worker thread.
import { parentPort } from 'node:worker_threads';

/** A wait that something keeps alive, such as a timer or a socket, may yet end. So after this long it is only named. */
const NOTICE_SECONDS = 10;

const isThenable = (value: unknown): value is PromiseLike<unknown> =>
  typeof (value as PromiseLike<unknown> | undefined)?.then === 'function';

/**
 * Awaits `value`. If the thread runs out of all that could settle it, this rejects with the error that `faultOf` makes
 * of a clause.
 */
export async function settled<Value>(value: Value, faultOf: (clause: string) => Error): Promise<Awaited<Value>> {
  if (!isThenable(value)) return value as Awaited<Value>;
  let giveUp!: () => void;
  const abandoned = new Promise<never>((_, reject) => {
    giveUp = () => reject(faultOf('waits for a promise that nothing can ever resolve.'));
  });
  const notify = () => console.error(faultOf(`has not answered in ${NOTICE_SECONDS} s. The run waits for it.`).message);
  const notice = setTimeout(notify, 1000 * NOTICE_SECONDS).unref();
  // The port for orders would keep an idle thread alive for good.
  parentPort?.unref();
  process.once('beforeExit', giveUp);
  try {
    return await Promise.race([value, abandoned]);
  } finally {
    process.off('beforeExit', giveUp);
    parentPort?.ref();
    clearTimeout(notice);
  }
}
