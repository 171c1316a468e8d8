const TURN_MILLISECONDS = 50;

/** Returns a function to await between pieces of work. It lets the event loop turn now and then, and obeys `signal`. */
export function pacer(signal?: AbortSignal): () => Promise<void> {
  let lastTurn = performance.now();
  return async () => {
    if (performance.now() - lastTurn > TURN_MILLISECONDS) {
      await new Promise((resume) => setTimeout(resume));
      lastTurn = performance.now();
    }
    signal?.throwIfAborted();
  };
}
