// What every reader of paths gives, whatever its format.

/** Angles are in degrees, as in TR 38.901, and each points away from its own end. */
export interface GivenPath {
  /** Real and imaginary parts in turn: of one amplitude, or of the matrix from θ and φ sent to θ and φ received, by rows. */
  gain: number[];
  delay: number;
  aod: number;
  aoa: number;
  zod: number;
  zoa: number;
}

export const PATH_NUMBERS = ['delay', 'aod', 'aoa', 'zod', 'zoa'] as const;

export interface GivenPlace {
  /** Its x, y and z in metres. A place without a path needs none. */
  position: number[];
  /** The paths from each site. */
  links: GivenPath[][];
}

export interface PathSource {
  frequencyHz?: number;
  sitePositions: number[][];
  hasMatrices: boolean;
  notes?: string[];
  /** Only one place at a time need be in memory. */
  places(): Iterable<GivenPlace> | AsyncIterable<GivenPlace>;
  close?(): void;
}

/** A format's files at some path. */
export interface FoundPaths {
  /** All that `open` reads. */
  files: string[];
  open(): Promise<PathSource>;
}

/** Where a format has files for each site and each set of places: the names of those two. */
export interface Pair {
  site: string;
  set: string;
}

/** Each name once, in the order of the numbers in them. */
export const distinct = (names: string[]): string[] =>
  [...new Set(names)].sort(new Intl.Collator('en', { numeric: true }).compare);

/** A set of masts may receive too, and is then no set of places for users. `sender` is the number of a site's set. */
export function toUsers<Own extends Pair & { sender: string }>(pairs: Own[]): Own[] {
  const senders = new Set(pairs.map(({ sender }) => Number(sender)));
  const others = pairs.filter(({ set }) => !senders.has(Number(set)));
  return others.length > 0 ? others : pairs;
}
