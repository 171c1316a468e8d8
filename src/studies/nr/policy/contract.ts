// What a user's own policy is given and what it returns. docs/guides/policies.md describes it.

/** In the order in which a slot takes them. */
export const POLICY_STEPS = ['report', 'weigh', 'decide', 'adapt'] as const;
export type PolicyStep = (typeof POLICY_STEPS)[number];

/** Row-major, with real and imaginary parts interleaved. */
export interface Tensor<Data = Float64Array> {
  shape: readonly number[];
  data: Data;
}

/** A sector that a user hears. */
export interface UserLink {
  sector: number;
  /** Its mean power on one resource element, from one port. */
  rsrpDbm: number;
  /** For a sector of the user's own cluster: the columns of the user's tensors that are that sector's ports. Not in `report`. */
  channel?: Tensor;
  modes?: Tensor;
}

/** What is known of a user, apart from its channel. */
export interface UserState {
  /** It stays the same through a drop. */
  id: number;
  /** Its x, y and height, in metres. */
  position: readonly number[];
  /** Its strongest sector, and then its cluster's others and the strongest other sectors. */
  links: readonly UserLink[];
  /** The slot in which the report in force was measured, or −1 while there is none. */
  reportSlot: number;
  /** In b/s, as an exponential average over `nr.fairnessWindow`. It is never 0. */
  meanRate: number;
  /** With those of failed blocks that wait to be sent again. It is infinite with full buffers. */
  queuedBits: number;
  /** That of its oldest packet. It is infinite if there is none, or if that packet is never late. */
  deadlineSlot: number;
  /** For its last 16 first attempts whose feedback has arrived, oldest first: whether each got through, and the slot in which it was sent. */
  acks: boolean[];
  ackSlots: number[];
  /** Its analogue beam, from 0. A sector sends on one beam in a slot. */
  beam: number;
}

/** What a sector knows of one of its users. The tensors are the policy's own, to keep or to change. */
export interface PolicyUser extends UserState {
  /** As reported, with the shape (sub-band, rx, tx). It is all zero while the user has no report. */
  channel: Tensor;
  /** What the built-in rule works on, in the same shape. In the downlink it has a row for each layer, whose squared length is its SINR at full power. */
  modes: Tensor;
}

/** Where in a run a policy is asked. All are numbered from 0, and slots from the start of the warm-up. */
export interface Moment {
  drop: number;
  slot: number;
  sector: number;
}

/** All that a sector will know of a user's channel, and the size of the report that told it. */
export interface Report<Data = ArrayLike<number>> {
  modes: Tensor<Data>;
  bits: number;
}

/** What a policy's `report` is given. The tensors have the shape (band, rx, tx), where a band has one precoder. */
export interface ReportInput extends Moment {
  user: UserState;
  /** The true channel of this slot, over the noise. */
  channel: Tensor;
  /** With no error. */
  modes: Tensor;
  /** The report of `nr.csi`. */
  builtIn(): Report<Float64Array>;
}

/** What a policy's `weigh` is given. It returns a weight for each user, and 0 leaves one out. */
export interface WeighInput extends Moment {
  /** There is at least one. */
  users: PolicyUser[];
  /** The weights of `nr.scheduler`. */
  builtIn(): number[];
}

/** What a policy's default export is given. */
export interface PolicyInput extends Moment {
  /** There is at least one. */
  users: PolicyUser[];
  /** Those of the cluster that it decides for, in the order of their ports. Without cooperation it is just `sector`. */
  sectors: number[];
  /** The most layers on one sub-band. */
  maxLayers: number;
  /** The first of the carrier's PRBs that carry data, and how many do. */
  prbs: [first: number, count: number];
  /** For each sub-band, the layers that the built-in scheduler would send: a user's id, and a row of its `modes`. */
  schedule(): { user: number; mode: number }[][];
  /** The grants of the built-in scheduler and precoder. */
  builtIn(): Grant<Float64Array>[];
}

/** What one user is sent, or may send. */
export interface Grant<Data = ArrayLike<number>> {
  user: number;
  /** In the downlink it has the shape (sub-band, tx, layer), and is zero where the user is not served. In the uplink it is (tx, layer). */
  precoder: Tensor<Data>;
  /** In the uplink, the user's run of PRBs. */
  prbs?: [first: number, count: number];
  /** In a cluster's downlink: the sectors that the precoder's ports belong to, in turn. By default they are all the cluster's. */
  sectors?: number[];
  /** That of a new block, in place of link adaptation's. */
  mcs?: number;
}

/** What a policy's `adapt` is given, for each new block. It returns the index of the MCS. */
export interface AdaptInput extends Moment {
  user: PolicyUser;
  /** The block's effective SINR by the report, without the outer loop's offset. */
  expectedSinrDb: number;
  /** The MCS of the built-in link adaptation. */
  builtIn(): number;
}

/** The default export of a policy's module. */
export type Policy = (input: PolicyInput) => Grant[] | Promise<Grant[]>;
