/** A kernel variant, ready to instantiate. It can be posted to a worker. */
export interface Kernel {
  name: string;
  /** SHA-256 of the binary, in hexadecimal. */
  hash: string;
  /** `reference` has none. */
  module?: WebAssembly.Module;
  /** For `native`, the add-on that runs in place of the module, which is then that of `simd`. */
  addon?: { path: string; lanes: number; instructions: string };
  /** Why this is `simd`, where `native` was asked for or had been built. */
  remark?: string;
}

export const REFERENCE_KERNEL: Kernel = { name: 'reference', hash: 'reference' };

/** Stands in the provenance of a study that has arithmetic of its own. */
export const NO_KERNEL: Kernel = { name: 'none', hash: 'none' };
