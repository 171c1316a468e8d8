// The doubles that hold a place's given paths, in the cache and in the kernel's memory. The kernel is compiled from this file too,
// so it holds enums alone.

/** A place begins with its position in metres. Then comes the index at which each site's link begins, and the last one's end. */
export enum PlaceValue {
  X,
  Y,
  Z,
  LinkStarts,
}

/** A link's taps follow these, from that with the most rays down. */
export enum LinkValue {
  LossDb,
  TapCount,
  Size,
}

/** A tap has the paths of one delay, as its rays. They follow these. */
export enum TapValue {
  DelaySeconds,
  RayCount,
  Size,
}

export enum PathValue {
  /** The root of its share of the link's power. */
  Amplitude,
  /** Four, in degrees: the azimuths of departure and of arrival, and then their zeniths. */
  Angles,
  /** One complex number of size 1, or the four of a polarisation matrix, whose squares add up to 2. */
  Gain = Angles + 4,
}
