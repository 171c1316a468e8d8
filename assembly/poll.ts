// A thread that runs WebAssembly can be stopped from outside at any time. One that runs native code has to ask.

/** Ends the present call if its thread has been told to stop. Only the native kernel imports it. */
declare function poll(): void;


@inline export function allowStop(): void {
  if (NATIVE) poll();
}
