// What a user's own policy is given and what it returns. docs/guides/policies.md describes it.

/** Row-major, with real and imaginary parts interleaved. */
interface Tensor<Data> {
  shape: readonly number[];
  data: Data;
}

/** What a sector knows of one of its users. The arrays are the policy's own, to keep or to change. */
export interface PolicyUser {
  /** It stays the same through a drop. */
  id: number;
  /** As reported, with the shape (sub-band, rx, tx). It is all zero while the user has no report. */
  channel: Tensor<Float64Array>;
  /** What the built-in rule works on, in the same shape: a row for each layer, whose squared length is its SINR at full power. */
  modes: Tensor<Float64Array>;
  /** The slot in which the report was measured, or −1 while there is none. */
  reportSlot: number;
  /** In b/s, as an exponential average over 100 slots. It is never 0. */
  meanRate: number;
  /** With those of failed blocks that wait to be sent again. It is infinite with full buffers. */
  queuedBits: number;
  /** Its analogue beam, from 0. A sector sends on one beam in a slot. */
  beam: number;
}

/** What a sector knows in one slot. Drops, slots and sectors are numbered from 0, and slots from the start of the warm-up. */
export interface PolicyInput {
  drop: number;
  slot: number;
  sector: number;
  /** There is at least one. */
  users: PolicyUser[];
  /** The most layers on one sub-band. */
  maxLayers: number;
  /** For each sub-band, the layers that the built-in scheduler would send: a user's id, and a row of its `modes`. */
  schedule(): { user: number; mode: number }[][];
}

/** What one user is sent. */
export interface Grant {
  user: number;
  /** With the shape (sub-band, tx, layer), and zero where the user is not served. */
  precoder: Tensor<ArrayLike<number>>;
}

/** The default export of a policy's module. */
export type Policy = (input: PolicyInput) => Grant[] | Promise<Grant[]>;
