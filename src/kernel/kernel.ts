/** A kernel variant, ready to instantiate. It can be posted to a worker. */
export interface Kernel {
  name: string;
  /** SHA-256 of the binary, in hexadecimal. */
  hash: string;
  /** `reference` has none. */
  module?: WebAssembly.Module;
}

export const REFERENCE_KERNEL: Kernel = { name: 'reference', hash: 'reference' };
