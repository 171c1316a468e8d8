// How a round's positions are divided into independent sets.

export const REPLICATES = 10;

export const replicatesOf = (positions: number): number => Math.min(REPLICATES, positions);

/** Where positions do not divide evenly, the first replicates have one more. */
export const replicatePositions = (positions: number, replicate: number): number =>
  Math.ceil((positions - replicate) / replicatesOf(positions));
