// The native kernel's exports, on a memory. Only Node is ever given a kernel that has an add-on.

type AddonExports = Record<string, (memory: Uint8Array, ...words: number[]) => number>;

const loaded = new Map<string, AddonExports>();

/** It has no exports if this processor lacks its instructions. */
export function loadAddon(path: string): AddonExports {
  if (!loaded.has(path)) {
    const addon = { exports: {} };
    process.dlopen(addon, path);
    loaded.set(path, addon.exports);
  }
  return loaded.get(path)!;
}

/** A shared memory never moves when it grows, so one view of it serves for good. */
export function bindAddon(path: string, memory: WebAssembly.Memory): Record<string, (...words: number[]) => number> {
  const view = new Uint8Array(memory.buffer);
  return Object.fromEntries(Object.entries(loadAddon(path)).map(([name, call]) => [name, call.bind(null, view)]));
}
